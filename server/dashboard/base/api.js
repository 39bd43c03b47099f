/** The client of the public API. URLs are relative, so a proxy may add a prefix. */

const KEY_ITEM = 'longevityd-key';
const PAGE_LIMIT = '1000';

/** A refusal, with its problem document. */
export class ApiError extends Error {
  /** @param {Api<'Problem'>} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/** The key lasts as long as the browser's tab. */
export function storedKey() {
  return sessionStorage.getItem(KEY_ITEM);
}

/** @param {string | null} key */
export function storeKey(key) {
  if (key) sessionStorage.setItem(KEY_ITEM, key);
  else sessionStorage.removeItem(KEY_ITEM);
}

/**
 * @param {string[]} path Under /v1.
 * @param {Record<string, Cell>} query Empty values are left out.
 */
export function url(path, query = {}) {
  const target = new URL(`v1/${path.map(encodeURIComponent).join('/')}`, document.baseURI);
  for (const [name, value] of Object.entries(query)) {
    if (value || value === 0) target.searchParams.set(name, `${value}`);
  }
  return target;
}

/**
 * Sends a request with the key, and throws an ApiError where it is refused.
 * @param {URL} target
 * @param {RequestInit} options
 */
export async function send(target, options = {}) {
  const headers = new Headers(options.headers);
  if (storedKey()) headers.set('Authorization', `Bearer ${storedKey()}`);
  const reply = await fetch(target, { ...options, headers }).catch((cause) => {
    throw options.signal?.aborted ? cause : new Error('The daemon cannot be reached.', { cause });
  });
  if (reply.ok) return reply;
  if (reply.headers.get('Content-Type')?.includes('problem+json'))
    throw new ApiError(await reply.json());
  throw new Error(`The server answered ${reply.status} ${reply.statusText}.`);
}

/**
 * @param {string[]} path
 * @param {Record<string, Cell>} [query]
 * @returns {Promise<any>}
 */
export async function get(path, query) {
  return (await send(url(path, query))).json();
}

/**
 * @param {string[]} path
 * @param {Json | FormData | Blob} [body] A form or a file goes as it is, and anything else as JSON.
 * @param {Record<string, Cell>} [query]
 * @returns {Promise<any>}
 */
export async function post(path, body, query) {
  const options =
    body instanceof FormData || body instanceof Blob
      ? { body }
      : { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
  return (await send(url(path, query), { method: 'POST', ...options })).json();
}

/** @param {string[]} path */
export async function remove(path) {
  await send(url(path), { method: 'DELETE' });
}

/**
 * A whole collection, newest first.
 * @param {string} route
 * @returns {Promise<Job[]>} An input lacks the fields of a job.
 */
export async function listAll(route) {
  const items = [];
  let after = null;
  do {
    /** @type {Api<'JobPage'>} */
    const page = await get([route], { limit: PAGE_LIMIT, after });
    items.push(...page.items);
    after = page.next;
  } while (after);
  return items;
}
