// @ts-check
/** The figures of one candle, above the chart and for screen readers. */
/** @import { Candle } from '../types.js' */
import { byId, element, reconcile, setText } from '../dom.js';
import { dateMinute, direction, exact, fixed, percent, price } from '../format.js';

/** @typedef {{time: number, candle: Candle | undefined, absence: string}} Reading `absence` says why there is no candle */

/** @type {Record<string, string>} */
const MEANINGS = {
  open: 'Still forming',
  complete: 'Trade ids run unbroken through this candle and across both its edges',
  repaired: 'Complete now, after late or refilled trades',
  incomplete: 'A known hole in the feed touches it',
  partial: 'At the edge of what was recorded, so nothing proves it whole',
  reported: "The venue's own candle",
  unverified: 'Built from trades whose ids cannot prove it whole',
  sampled: 'Built from quotes: prices only',
};

/** @param {Candle} candle @returns {Array<{text: string, value?: string, className?: string, title?: string}>} */
function figures(candle) {
  const change = candle.close / candle.open - 1;
  return [
    { text: 'O', value: price(candle.open) },
    { text: 'H', value: price(candle.high) },
    { text: 'L', value: price(candle.low) },
    { text: 'C', value: price(candle.close) },
    { text: percent(change), className: direction(change) },
    ...(candle.volume === null ? [] : [{ text: 'Volume', value: exact(candle.volume) }]),
    ...(candle.trade_count === null ? [] : [{ text: 'Trades', value: fixed(candle.trade_count, 0) }]),
    { text: candle.status, className: `tag ${candle.status}`, title: MEANINGS[candle.status] },
  ];
}

/** A figure that has not changed keeps its node, and so can be selected. @param {Reading} reading */
export function showReadout({ time, candle, absence }) {
  /** @type {ReturnType<typeof figures>} */
  const parts = [{ text: `${dateMinute(time)} UTC` }, ...(candle ? figures(candle) : [{ text: absence }])];
  reconcile(byId('readout'), parts, ({ text, value, className = '', title = '' }) =>
    element('span', { className, title }, text, value && element('b', {}, value)));
}

/** @param {Reading} reading */
export function speakCandle({ time, candle, absence }) {
  const spoken = candle
    && `open ${candle.open}, high ${candle.high}, low ${candle.low}, close ${candle.close}, ${candle.status}`;
  setText(byId('spoken'), `${dateMinute(time)}: ${spoken ?? absence}`);
}
