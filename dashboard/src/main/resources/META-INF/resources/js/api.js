// @ts-check
/** Reads the API. */

/** @typedef {Record<string, string | number | null | undefined>} Parameters */

const TIMEOUT_MILLIS = 15_000;
const MOST_PAGES = 3;

/** @param {string} route @param {Parameters} parameters */
export function address(route, parameters = {}) {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== null && value !== undefined) query.set(name, String(value));
  }
  return `/api/${route}${query.size ? `?${query}` : ''}`;
}

/**
 * One reply, with the addresses of its neighbours.
 *
 * @param {string} path @param {number} patience in milliseconds
 * @returns {Promise<{body: any, prev?: URL, next?: URL}>}
 */
export async function page(path, patience = TIMEOUT_MILLIS) {
  // Not relative to the document: fetch refuses that when the page's address holds a password.
  const response = await fetch(new URL(path, location.origin), { signal: AbortSignal.timeout(patience) });
  if (!response.ok) {
    const refusal = await response.json().catch(() => ({}));
    throw new Error(refusal.error ?? `The server answered ${response.status}.`);
  }
  const links = [...(response.headers.get('Link') ?? '').matchAll(/<([^>]+)>; rel="(prev|next)"/g)];
  const neighbours = Object.fromEntries(links.map(([, target, rel]) => [rel, new URL(target, location.origin)]));
  return { body: await response.json(), ...neighbours };
}

/** @param {string} route @param {Parameters} [parameters] */
export async function get(route, parameters) {
  return (await page(address(route, parameters))).body;
}

/**
 * A list's newest rows, and older pages until one reaches back to `from`.
 *
 * @param {string} route @param {Parameters} parameters @param {string} timeColumn @param {number} from
 * @returns {Promise<any[]>}
 */
export async function backTo(route, parameters, timeColumn, from) {
  let reply = await page(address(route, parameters));
  let rows = reply.body;
  for (let pages = 1; pages < MOST_PAGES && reply.prev && Date.parse(rows[0][timeColumn]) >= from; pages++) {
    reply = await page(reply.prev.href);
    rows = reply.body.concat(rows);
  }
  return rows;
}
