/** A look into a file before it is sent. The daemon does the real reading. */

const MOST_BYTES = 16 << 20;
const SEPARATORS = [';', '\t', ',', '|'];
const HEADER_LINES = 20;

/** @param {Uint8Array} bytes */
function decode(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  if (bytes.subarray(0, 512).includes(0)) return '';
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/**
 * The lines of a file's first megabytes. A workbook or a compressed file has none.
 * @param {File} file
 */
export async function linesOf(file) {
  const text = decode(new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer()));
  return text ? text.split(/\r\n|\r|\n/) : [];
}

/**
 * The cells of the first line that has the most, as suggestions for mapping columns.
 * @param {string[]} lines
 */
export function likelyHeadings(lines) {
  /** @param {string} cell */
  const bare = (cell) => cell.trim().replace(/^"(.*)"$/, '$1');
  return lines
    .slice(0, HEADER_LINES)
    .flatMap((line) => SEPARATORS.map((separator) => line.slice(0, 10_000).split(separator)))
    .map((cells) => cells.map(bare).filter((cell) => /\p{L}/u.test(cell)))
    .reduce((best, cells) => (cells.length > best.length ? cells : best), []);
}
