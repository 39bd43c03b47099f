/** Addresses. A page follows from the URL's fragment: `#/fits/ID/residuals?sex=male`. */

/**
 * @param {string[]} path
 * @param {Record<string, string> | URLSearchParams} [query]
 */
export function address(path, query) {
  const search = new URLSearchParams(query).toString();
  return `#/${path.map(encodeURIComponent).join('/')}${search && `?${search}`}`;
}

/** @returns {Omit<Visit, 'signal'>} */
export function currentAddress() {
  const [path, ...search] = location.hash.slice(1).split('?');
  return {
    path: path.split('/').filter(Boolean).map(decodeURIComponent),
    query: new URLSearchParams(search.join('?')),
  };
}

/** Draws the present page again, from fresh data. */
export function refresh() {
  dispatchEvent(new HashChangeEvent('hashchange'));
}

/** @param {string} target */
export function go(target) {
  if (location.hash === target) refresh();
  else location.hash = target;
}

/**
 * Changes one setting of the page, without a new entry in the history.
 * @param {string} name
 * @param {string} value
 */
export function setQuery(name, value) {
  const { path, query } = currentAddress();
  query.set(name, value);
  location.replace(address(path, query));
}
