// @ts-check
/** What the page shows, kept in its address so that a view can be shared and Back works. */

const NAMES = /** @type {const} */ ([
  'page', 'venue', 'symbol', 'width', 'to', 'bars', 'at', 'scope', 'match', 'sentiment', 'source', 'alert', 'show',
  'rollup', 'window', 'sort', 'order',
]);
/** Browsers limit how often an address may change, so a drag writes it once it pauses. */
const SETTLE_MILLIS = 250;

/** @typedef {Record<typeof NAMES[number], string | null>} View */

/** @type {Array<() => void>} */
const listeners = [];
let settling = 0;
/** @type {() => Partial<View>} */
let spellOut = () => ({});

/** @type {Readonly<View>} */
export let view = read();

function read() {
  const query = new URLSearchParams(location.search);
  return /** @type {View} */ (Object.fromEntries(NAMES.map((name) => [name, query.get(name) || null])));
}

function written() {
  const query = new URLSearchParams(NAMES.flatMap((name) => (view[name] ? [[name, view[name]]] : [])));
  return location.pathname + (query.size ? `?${query.toString().replaceAll('%3A', ':')}` : '');
}

/** @param {View} next */
function show(next) {
  clearTimeout(settling);
  view = next;
  listeners.forEach((listener) => listener());
}

/** @param {Partial<View>} change */
function apply(change) {
  view = { ...view, ...change };
  show({ ...view, ...spellOut() });
}

/**
 * Has each change also write down what the page would otherwise choose by the screen's size or by what is stored, so
 * that a link shows the same on any screen and on any day.
 *
 * @param {() => Partial<View>} choices
 */
export function spellOutWith(choices) {
  spellOut = choices;
}

/** A step that Back undoes. @param {Partial<View>} change */
export function go(change) {
  history.replaceState(null, '', written());
  apply(change);
  history.pushState(null, '', written());
}

/** A change, such as a pan, that is not worth a step of its own. @param {Partial<View>} change */
export function adjust(change) {
  apply(change);
  settling = setTimeout(() => history.replaceState(null, '', written()), SETTLE_MILLIS);
}

/** @param {() => void} listener */
export function onView(listener) {
  listeners.push(listener);
}

addEventListener('popstate', () => show(read()));
