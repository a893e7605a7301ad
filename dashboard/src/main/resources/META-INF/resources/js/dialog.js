// @ts-check
/** The page's one dialog. The address says what it shows, so a link opens it and Back closes it. */
/** @import { Child } from './dom.js' */
import { byId, element, fill, setText } from './dom.js';
import { attempt } from './failure.js';
import { adjust } from './view.js';

/**
 * @typedef {{title: string, body: Child[]}} Content
 * @typedef {{key: string, what: string, read: () => Promise<Content>, waiting?: string}} Subject
 */

/** The change to the view that leaves no dialog open. */
export const CLOSED = { alert: null, show: null };

const dialog = byId('details', HTMLDialogElement);
/** @type {string | null} */
let shown = null;

dialog.addEventListener('click', (event) => {
  if (event.target === dialog) dialog.close();
});
dialog.onclose = () => shown !== null && !dialog.open && adjust(CLOSED);

/** @param {Content} content */
function open({ title, body }) {
  setText(byId('details-title'), title);
  fill(byId('details-body'), ...body);
  if (!dialog.open) dialog.showModal();
}

/** Opens a subject unless it is already open, or closes the dialog if there is none. @param {Subject | null} subject */
export function showDialog(subject) {
  if ((subject?.key ?? null) === shown) return;
  shown = subject?.key ?? null;
  if (!subject) return dialog.close();
  if (subject.waiting) open({ title: subject.waiting, body: [element('p', { className: 'quiet' }, 'Working…')] });
  attempt(subject.what, async () => {
    const content = await subject.read();
    if (subject.key === shown) open(content);
  }).then((opened) => opened || subject.key !== shown || adjust(CLOSED));
}
