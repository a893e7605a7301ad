// @ts-check
/** Makes a long list one stop for the Tab key. The arrow keys move among its links and buttons. */

const STOPS = 'a[href], button';
/** @type {Record<string, number>} */
const STEPS = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };

/** @param {HTMLElement} list */
export function rove(list) {
  const stops = () => /** @type {HTMLElement[]} */ ([...list.querySelectorAll(STOPS)]);
  /** @type {EventTarget | null} */
  let current = null;
  const settle = () => {
    const all = stops();
    const entry = all.find((stop) => stop === current) ?? all[0];
    for (const stop of all) stop.tabIndex = stop === entry ? 0 : -1;
  };
  new MutationObserver(settle).observe(list, { childList: true });
  list.addEventListener('focusin', (event) => {
    current = event.target;
    settle();
  });
  list.addEventListener('keydown', (event) => {
    if (!Object.hasOwn(STEPS, event.key) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const all = stops();
    all[all.findIndex((stop) => stop === current) + STEPS[event.key]]?.focus();
  });
}
