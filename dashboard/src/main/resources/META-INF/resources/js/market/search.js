// @ts-check
/** The form that narrows the headlines by words, sentiment and source. Its values live in the address. */
import { byId } from '../dom.js';
import { adjust, go, view } from '../view.js';

const FIELDS = /** @type {const} */ (['match', 'sentiment', 'source']);
const TYPING_MILLIS = 300;

const field = (/** @type {string} */ name) => /** @type {HTMLInputElement} */ (byId(name));
let typing = 0;

/** The API's parameters for the search in the address. */
export const search = () => Object.fromEntries(FIELDS.map((name) => [name, view[name]]));

export const isSearching = () => FIELDS.some((name) => view[name]);

function submit() {
  clearTimeout(typing);
  typing = 0;
  adjust(Object.fromEntries(FIELDS.map((name) => [name, field(name).value.trim() || null])));
}

export function showSearch() {
  if (typing) return;
  for (const name of FIELDS) {
    if (field(name).value.trim() !== (view[name] ?? '')) field(name).value = view[name] ?? '';
  }
}

byId('search').oninput = () => {
  clearTimeout(typing);
  typing = setTimeout(submit, TYPING_MILLIS);
};
byId('study').onclick = () => {
  submit();
  go({ show: 'study' });
};
