// @ts-check
/** What is known beside the price at the candle being read: a contract's funding and positions, and the forecast. */
/** @import { Range } from '../types.js' */
import { get } from '../api.js';
import { byId, element, reconcile } from '../dom.js';
import { DAY, HOUR, counted, fixed, number, percent } from '../format.js';

const MOST_ROWS = 2000;
/** @type {Record<string, number>} */
const HORIZONS = { '1h': HOUR, '24h': DAY };

/**
 * @typedef {{made_at: string, horizon: string, model: string, volatility: number, return_p05: number,
 *   return_p95: number, realized_volatility: number | null}} Forecast
 * @typedef {{from: number, to: number, price: number, low: number, high: number}} Cone
 */

/** QLIKE, the loss that `forecast report` gives. @param {Forecast[]} rows */
const loss = (rows) => rows
  .map(({ realized_volatility, volatility }) => (Number(realized_volatility) / volatility) ** 2)
  .reduce((sum, ratio) => sum + ratio - Math.log(ratio) - 1, 0);

export class Outlook {
  /** @type {Array<{time: string, funding_rate: number | null, open_interest: number | null}>} */
  #readings = [];
  /** @type {Array<{funding_time: string, rate: number}>} */
  #settlements = [];
  /** @type {Array<{time: string, position: string, quantity: number}>} */
  #liquidations = [];
  /** @type {Forecast[]} */
  #forecasts = [];

  /** Reads the newest rows up to a time. @param {{venue: string, symbol: string}} instrument @param {string | null} to */
  async read(instrument, to) {
    [this.#readings, this.#settlements, this.#liquidations, this.#forecasts] = await Promise.all(
      ['derivatives', 'funding', 'liquidations', 'forecasts'].map((route) => get(route, { ...instrument, to, limit: MOST_ROWS })));
  }

  /** The network's forecasts that were the newest at a time, if they were under an hour old. @param {number} time */
  #current(time) {
    return this.#forecasts.filter(({ model, made_at }) => model === 'network' && Date.parse(made_at) <= time && time < Date.parse(made_at) + HOUR);
  }

  /**
   * The 90% bands of those forecasts, from the close that they were made at.
   *
   * @param {Range} span the candle being read @param {Array<{time: number, close: number}>} candles @returns {Cone[]}
   */
  cones(span, candles) {
    return this.#current(span.to).flatMap(({ made_at, horizon, return_p05, return_p95 }) => {
      const from = Date.parse(made_at);
      const price = candles.find(({ time }) => time + span.to - span.from === from)?.close;
      return price ? [{ from, to: from + HORIZONS[horizon], price, low: price * Math.exp(return_p05), high: price * Math.exp(return_p95) }] : [];
    });
  }

  /** @param {Range} span the candle being read */
  show({ from, to }) {
    const fresh = (/** @type {string} */ time) => Date.parse(time) <= to && to - Date.parse(time) <= DAY;
    const reading = this.#readings.findLast(({ time }) => fresh(time));
    const rate = reading?.funding_rate ?? this.#settlements.findLast(({ funding_time }) => fresh(funding_time))?.rate;
    const whole = this.#liquidations.length < MOST_ROWS || Date.parse(this.#liquidations[0].time) < from;
    const closed = whole ? this.#liquidations.filter(({ time }) => Date.parse(time) >= from && Date.parse(time) < to) : [];
    const facts = [
      typeof rate === 'number' && ['Funding', `${fixed(100 * rate, 4)}%`],
      typeof reading?.open_interest === 'number' && ['Open interest', number(reading.open_interest)],
      ...['long', 'short'].map((side) => {
        const quantity = closed.filter(({ position }) => position === side).reduce((sum, each) => sum + each.quantity, 0);
        return quantity > 0 && [`Liquidated ${side}s`, number(quantity)];
      }),
      ...this.#current(to).map(({ horizon, return_p05, return_p95 }) =>
        [`${horizon} forecast, 90%`, `${percent(Math.expm1(return_p05))} to ${percent(Math.expm1(return_p95))}`]),
      this.#record(to),
    ].filter((fact) => fact !== false);
    byId('outlook').hidden = ![this.#readings, this.#settlements, this.#liquidations, this.#forecasts].some((rows) => rows.length);
    reconcile(byId('outlook'), facts, ([label, value]) => element('span', {}, label, element('b', {}, value)));
  }

  /** Over the hourly forecasts that had been scored by a time. Under 1 is better than the baseline. @param {number} time */
  #record(time) {
    const scored = (/** @type {string} */ name) => new Map(this.#forecasts
      .filter((row) => row.model === name && row.horizon === '1h' && row.realized_volatility && Date.parse(row.made_at) + HOUR <= time)
      .map((row) => [row.made_at, row]));
    const [network, har] = [scored('network'), scored('har')];
    const both = (/** @type {Forecast} */ { made_at }) => network.has(made_at) && har.has(made_at);
    const [ours, theirs] = [network, har].map((rows) => [...rows.values()].filter(both));
    return ours.length > 0 && [`Loss over HAR’s in ${counted(ours.length, 'hour')}`, fixed(loss(ours) / loss(theirs), 2)];
  }
}
