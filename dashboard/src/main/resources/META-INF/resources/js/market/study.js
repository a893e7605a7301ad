// @ts-check
/** The dialog that shows what the price did around the headlines found. The server runs the command's own study. */
/** @import { Subject } from '../dialog.js' */
/** @import { Parameters } from '../api.js' */
import { address, page } from '../api.js';
import { element } from '../dom.js';
import { fixed } from '../format.js';

const PATIENCE_MILLIS = 60_000;
const PLOT = { height: 150, left: 54, right: 14, top: 8, bottom: 22 };
const PIXELS_PER_LABEL = 38;

/**
 * @typedef {{count: number, mean: number | null, baseline: number, low: number | null, high: number | null}} Estimate
 * @typedef {{returns: Estimate, sizes: Estimate}} Reaction
 * @typedef {{horizon: string, before: Reaction, after: Reaction}} Step
 * @typedef {{place: number, mean: number, usual: number, band: number[], sure: boolean}} Point in per cent
 */

/** @param {string} tag @param {Record<string, string | number>} attributes @param {Array<Node | string>} children */
function shape(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** @param {number} place @param {Estimate} estimate @param {(value: number) => number} scale @returns {Point[]} */
function point(place, { mean, baseline, low, high }, scale) {
  if (mean === null || !Number.isFinite(scale(mean))) return [];
  const bounded = low !== null && high !== null;
  const band = bounded ? [scale(baseline + low), scale(baseline + high)] : [];
  return [{ place, mean: scale(mean), usual: scale(baseline), band, sure: bounded && (low > 0 || high < 0) }];
}

/** A rise before the headline means that the price was lower then, so that side is turned over. @param {Step[]} path */
const prices = (path) => [-1, 1].map((side) => [
  { place: 0, mean: 0, usual: 0, band: [0, 0], sure: false },
  ...path.flatMap((step, i) => point(side * (i + 1), step[side < 0 ? 'before' : 'after'].returns, (value) => 100 * side * value)),
]);

/** @param {Step[]} path */
const sizes = (path) => [-1, 1].map((side) => path.flatMap((step, i) => {
  const estimate = step[side < 0 ? 'before' : 'after'].sizes;
  return point(side * (i + 1), estimate, (value) => 100 * (value / estimate.baseline - 1));
}));

/** @param {string} title @param {Point[][]} sides @param {Step[]} path @param {number} width */
function plot(title, sides, path, width) {
  const values = [0, ...sides.flat().flatMap(({ mean, usual, band }) => [mean, usual, ...band])];
  const spread = Math.max(...values) - Math.min(...values) || 1;
  const power = 10 ** Math.floor(Math.log10(spread / 4));
  const tick = power * ([1, 2, 5].find((digit) => digit * power >= spread / 4) ?? 10);
  const [first, last] = [Math.floor(Math.min(...values) / tick), Math.max(1, Math.ceil(Math.max(...values) / tick))];
  const half = (width - PLOT.left - PLOT.right) / 2;
  const x = (/** @type {number} */ place) => PLOT.left + half + (half * place) / path.length;
  const y = (/** @type {number} */ value) => PLOT.top + (PLOT.height * (last - value / tick)) / (last - first);
  const line = (/** @type {Point[]} */ points, /** @type {(point: Point) => number} */ value) =>
    points.map((each) => `${x(each.place)},${y(value(each))}`).join(' ');

  const height = PLOT.top + PLOT.height + PLOT.bottom;
  const svg = shape('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': title });
  for (let i = first; i <= last; i++) {
    const label = i ? `${i > 0 ? '+' : ''}${fixed(i * tick, Math.max(0, -Math.floor(Math.log10(tick))))}%` : '0';
    svg.append(
      shape('path', { class: 'grid', d: `M${PLOT.left} ${y(i * tick)}h${2 * half}` }),
      shape('text', { x: PLOT.left - 8, y: y(i * tick) + 4, 'text-anchor': 'end' }, label));
  }
  svg.append(shape('path', { class: 'event', d: `M${x(0)} ${PLOT.top}v${PLOT.height}` }));
  for (let place = path.length; place > 0; place -= Math.ceil((PIXELS_PER_LABEL * path.length) / half)) {
    for (const side of [-1, 1]) {
      const label = (side < 0 ? '−' : '') + path[place - 1].horizon;
      svg.append(shape('text', { x: x(side * place), y: height - 4, 'text-anchor': 'middle' }, label));
    }
  }
  for (const points of sides) {
    const bounded = points.filter(({ band }) => band.length);
    svg.append(
      shape('polygon', { class: 'band', points: `${line(bounded, ({ band }) => band[0])} ${line(bounded.toReversed(), ({ band }) => band[1])}` }),
      shape('polyline', { class: 'usual', points: line(points, ({ usual }) => usual) }),
      shape('polyline', { class: 'mean', points: line(points, ({ mean }) => mean) }),
      ...points.filter(({ place }) => place).map(({ place, mean, sure }) =>
        shape('circle', { class: sure ? 'sure' : '', cx: x(place), cy: y(mean), r: 3 })));
  }
  return element('figure', { className: 'study' }, element('figcaption', {}, title), svg);
}

/** @param {Parameters} question @returns {Subject} */
export function studyOf(question) {
  const path = address('study', question);
  return {
    key: path,
    what: 'the study',
    waiting: 'Study',
    async read() {
      /** @type {{heading: string, findings: string[], path: Step[]}} */
      const study = (await page(path, PATIENCE_MILLIS)).body;
      const width = Math.min(760, innerWidth - 60);
      return {
        title: 'Study',
        body: [
          element('p', { className: 'quiet' }, study.heading),
          plot('Average price, against the price at the headline', prices(study.path), study.path, width),
          plot('Size of the move up to the headline and from it, against usual', sizes(study.path), study.path, width),
          element('p', { className: 'quiet' }, 'The band is the 95% interval, and the dashed line is usual. A filled dot is unlikely to be chance.'),
          ...study.findings.map((finding) => element('p', { className: 'finding' }, finding)),
        ],
      };
    },
  };
}
