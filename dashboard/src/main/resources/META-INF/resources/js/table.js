// @ts-check
/** Tables whose rows stack on a phone, with each cell under its column's name. */
/** @import { Child } from './dom.js' */
import { element } from './dom.js';

/** @param {string} label @param {string} className @param {Child} content */
export function cell(label, className, content) {
  const node = element('td', { className }, content);
  node.dataset.label = label;
  return node;
}

/** @param {Record<string, string>} columns each one's class, by its name @param {Child[][]} rows */
export function table(columns, rows) {
  const heads = Object.entries(columns);
  return element('div', { className: 'scroller' }, element('table', {},
    element('thead', {}, element('tr', {}, ...heads.map(([name, className]) => element('th', { className }, name)))),
    element('tbody', {}, ...rows.map((row) => element('tr', {}, ...row.map((content, i) => cell(...heads[i], content)))))));
}
