/** A job's request as a command for a POSIX shell. */
import { storedKey, url } from './api.js';

/** @param {string} text */
function quote(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * JSON with a line for each field at the top.
 * @param {Json} request
 */
export function requestText(request) {
  const lines = Object.entries(request).map(
    ([name, value]) => `  ${JSON.stringify(name)}: ${JSON.stringify(value)}`,
  );
  return `{\n${lines.join(',\n')}\n}`;
}

/**
 * The key is named and not spelt out, so the command is safe to pass on.
 * @param {string} route
 * @param {Json} request
 */
export function curlCommand(route, request) {
  return [
    `curl -sS ${quote(url([route]).href)}`,
    storedKey() && '-H "Authorization: Bearer $LONGEVITYD_KEY"',
    "-H 'Content-Type: application/json' -H 'Prefer: wait=60'",
    `-d ${quote(requestText(request))}`,
  ]
    .filter(Boolean)
    .join(' \\\n  ');
}
