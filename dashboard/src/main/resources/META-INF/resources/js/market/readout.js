// @ts-check
/** The figures of one candle, above the chart and for screen readers. */
/** @import { Candle } from '../types.js' */
import { byId, element, fill, setText } from '../dom.js';
import { amount, dateMinute, direction, fixed, percent, price } from '../format.js';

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

/** @param {Candle | undefined} candle @param {number | null} cursor */
export function showReadout(candle, cursor) {
  if (!candle) return fill(byId('readout'), cursor !== null && `${dateMinute(cursor)} UTC · no trades`);
  const figure = (/** @type {string} */ label, /** @type {string} */ value) => element('span', {}, label, element('b', {}, value));
  const change = candle.close / candle.open - 1;
  fill(byId('readout'),
    element('span', {}, `${dateMinute(candle.window_start)} UTC`),
    figure('O', price(candle.open)),
    figure('H', price(candle.high)),
    figure('L', price(candle.low)),
    figure('C', price(candle.close)),
    element('span', { className: direction(change) }, percent(change)),
    candle.volume !== null && figure('Volume', amount(candle.volume)),
    candle.trade_count !== null && figure('Trades', fixed(candle.trade_count, 0)),
    element('span', { className: `tag ${candle.status}`, title: MEANINGS[candle.status] ?? '' }, candle.status));
}

/** @param {Candle | undefined} candle @param {number} cursor */
export function speakCandle(candle, cursor) {
  const figures = candle
    && `open ${candle.open}, high ${candle.high}, low ${candle.low}, close ${candle.close}, ${candle.status}`;
  setText(byId('spoken'), `${dateMinute(cursor)}: ${figures ?? 'no trades'}`);
}
