// @ts-check
/** The candles, headlines and alerts of one chart: read around the range in view, and kept current by the stream. */
/** @import { Alert, Candle, Gap, Headline, Impact, Instrument, Range } from '../types.js' */
import { backTo, get } from '../api.js';
import { attempt } from '../failure.js';
import { iso } from '../format.js';
import { Outlook } from './outlook.js';
import { isSearching, search } from './search.js';
import { WIDTHS } from './viewport.js';

const PAGE = 200;
const WHOLE = ['complete', 'repaired'];
/** The stream carries no wider candles than these. */
const STREAMED = ['1m', '5m'];

/**
 * Rows by key. A reply may be older than an event that arrived while it was on its way, so events outlive one reply.
 *
 * @template T
 */
class LiveRows {
  /** @type {Map<string, T>} */
  #rows = new Map();
  /** @type {Map<string, T>} */
  #sinceAsked = new Map();
  /** @type {Array<T & {time: number}> | null} */
  #sorted = null;
  #keyOf;
  #timeOf;

  /** @param {(row: T) => string} keyOf @param {(row: T) => string} timeOf */
  constructor(keyOf, timeOf) {
    this.#keyOf = keyOf;
    this.#timeOf = timeOf;
  }

  /** @param {T} row */
  put(row) {
    this.#rows.set(this.#keyOf(row), row);
    this.#sinceAsked.set(this.#keyOf(row), row);
    this.#sorted = null;
  }

  /** @param {Promise<T[]>} reply */
  async replace(reply) {
    this.#sinceAsked.clear();
    const rows = await reply;
    this.#rows = new Map([...new Map(rows.map((row) => [this.#keyOf(row), row])), ...this.#sinceAsked]);
    this.#sorted = null;
  }

  /** Oldest first. */
  all() {
    return (this.#sorted ??= [...this.#rows.values()]
      .map((row) => ({ ...row, time: Date.parse(this.#timeOf(row)) }))
      .sort((a, b) => a.time - b.time));
  }
}

export class MarketHistory {
  /** @type {LiveRows<Candle>} */
  candles = new LiveRows((row) => row.window_start, (row) => row.window_start);
  /** @type {LiveRows<Headline>} */
  headlines = new LiveRows((row) => row.news_id, (row) => row.published_at);
  /** @type {LiveRows<Alert>} */
  alerts = new LiveRows((row) => row.alert_id, (row) => row.event_time);
  /** @type {Map<string, Impact>} */
  impacts = new Map();
  outlook = new Outlook();
  /** @type {Gap[]} */
  gaps = [];
  /** One headline for each slice of the range, where there are too many to list. @type {Array<Headline & {time: number}> | null} */
  clusters = null;
  /** When the first and the last candle start. @type {Range | null} */
  starts = null;
  /** @type {Range | null} */
  #loaded = null;
  #loading = false;
  #outdated = false;
  #failed = false;
  #asset;

  /** @param {Instrument} instrument @param {string} width @param {boolean} everything other assets' news and alerts too */
  constructor({ venue, symbol, asset }, width, everything) {
    this.series = { venue, symbol, width };
    this.streamed = { venue, symbol, width: STREAMED.includes(width) ? width : '5m' };
    this.everything = everything;
    this.#asset = asset;
    this.searching = isSearching();
    /** Which headlines are shown. */
    this.wanted = { asset: everything ? null : asset, ...search() };
  }

  /** Keeps the chart in place while other headlines are read. @param {MarketHistory} before of the same instrument */
  inherit(before) {
    if (before.series.width !== this.series.width) return;
    this.candles = before.candles;
    this.starts = before.starts;
    this.outlook = before.outlook;
  }

  /** A wider candle is read again when a part of it changes. @param {Candle} candle */
  putCandle(candle) {
    if (!this.owns(candle) || candle.width !== this.streamed.width) return;
    if (candle.width === this.series.width) return this.candles.put(candle);
    const step = WIDTHS[this.series.width];
    const from = iso(Math.floor(Date.parse(candle.window_start) / step) * step);
    attempt('the newest candle', async () => {
      for (const wider of await get('candles', { ...this.series, from, limit: 1 })) this.candles.put(wider);
    });
  }

  /** Only the server can tell what a search finds, so its results come with the next read. @param {Headline} headline */
  putHeadline(headline) {
    if (!this.searching && (this.everything || this.concerns(headline))) this.headlines.put(headline);
  }

  /** The spans in which trades or candles are known to be missing. @returns {Range[]} */
  holes() {
    const step = WIDTHS[this.series.width];
    const candles = this.candles.all();
    const unreported = candles.slice(1)
      .map((next, i) => ({ from: candles[i].time + step, to: next.time, reported: next.status === 'reported' }))
      .filter(({ from, to, reported }) => reported && from < to);
    const unrepaired = this.gaps
      .filter(({ status, end_time }) => status !== 'repaired' && end_time)
      .map((gap) => ({ from: Date.parse(gap.start_time), to: Date.parse(gap.end_time ?? '') }));
    return [...unreported, ...unrepaired];
  }

  /** The candle that starts at a time, or why there is none. @param {number} time */
  read(time) {
    const to = time + WIDTHS[this.series.width];
    const next = this.candles.all().find((candle) => candle.time >= time);
    let absence = next && WHOLE.includes(next.status) ? 'no trades' : 'no candle is stored';
    if (this.holes().some((hole) => hole.from < to && time < hole.to)) absence = 'missing: a hole in the record';
    if (!this.covers({ from: time, to: time })) absence = 'loading…';
    return { time, candle: next?.time === time ? next : undefined, absence };
  }

  /** @param {Alert} alert */
  putAlert(alert) {
    if (this.everything || this.owns(alert)) this.alerts.put(alert);
  }

  /** @param {{venue: string | null, symbol: string}} row */
  owns({ venue, symbol }) {
    return venue === this.series.venue && symbol === this.series.symbol;
  }

  /** @param {Headline} headline */
  concerns({ assets }) {
    return Boolean(assets?.some((asset) => asset === this.#asset || asset === '*'));
  }

  /** @param {Range} range */
  covers({ from, to }) {
    return this.#loaded !== null && this.#loaded.from <= from && to <= this.#loaded.to;
  }

  /** Makes the next {@link ensure} read again. */
  expire() {
    this.#outdated = true;
    this.#failed = false;
  }

  /**
   * Reads the range, with room to pan on both sides, unless it is here or a read is under way.
   *
   * @param {Range} range @param {boolean} toDate whether the lists go on past the range, up to now
   */
  async ensure(range, toDate) {
    const margin = (range.to - range.from) / 2;
    // Clusters made for a far wider view would be too coarse for this one.
    const coarse = this.clusters && this.#loaded && this.#loaded.to - this.#loaded.from > 8 * margin;
    if (this.#loading || this.#failed || (this.covers(range) && !this.#outdated && !coarse)) return;
    this.#loading = true;
    this.#outdated = false;
    this.#failed = !(await attempt('the chart', () =>
      this.#read({ from: range.from - margin, to: range.to + margin }, toDate).finally(() => (this.#loading = false))));
  }

  /** @param {Range} range @param {boolean} toDate */
  async #read(range, toDate) {
    const { venue, symbol } = this.series;
    const newest = { to: toDate ? null : iso(range.to), limit: PAGE };
    const span = { from: iso(range.from), to: iso(range.to) };
    const edge = async (/** @type {{from?: number}} */ side) =>
      Date.parse((await get('candles', { ...this.series, ...side, limit: 1 }))[0]?.window_start);
    // A search lists what it finds in all of history.
    const headlines = backTo('news', { ...newest, ...this.wanted, ...(this.searching && { to: null }) }, 'published_at', range.from);
    const [impacts, gaps, first, last] = await Promise.all([
      get('reactions', { ...newest, venue, symbol }),
      get('gaps', { venue, symbol, to: span.to }),
      this.starts?.from ?? edge({ from: 0 }),
      this.starts?.to ?? edge({}),
      this.candles.replace(get('candles', { ...this.series, ...span, limit: 10_000 })),
      this.headlines.replace(headlines),
      this.outlook.read({ venue, symbol }, newest.to),
      this.alerts.replace(backTo('alerts', { ...newest, ...(!this.everything && { venue, symbol }) }, 'event_time', range.from)),
    ]);
    const listed = await headlines;
    const tooMany = listed.length >= PAGE && Date.parse(listed[0].published_at) >= range.from;
    /** @type {Headline[] | null} */
    const clusters = tooMany ? await get('news/clusters', { ...this.wanted, ...span }) : null;
    this.clusters = clusters && clusters.map((lead) => ({ ...lead, time: Date.parse(lead.published_at) }));
    this.impacts = new Map(impacts.map((/** @type {Impact} */ impact) => [impact.news_id, impact]));
    this.gaps = gaps;
    this.starts = first && last ? { from: first, to: last } : null;
    this.#loaded = range;
  }
}
