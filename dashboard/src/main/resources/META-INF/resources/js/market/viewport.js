// @ts-check
/** The range of time in view, and the ways to move it. It lives in the page's address. */
/** @import { Instrument, Range } from '../types.js' */
import { get } from '../api.js';
import { CLOSED } from '../dialog.js';
import { NotFound } from '../failure.js';
import { DAY, HOUR, MINUTE, date, iso } from '../format.js';
import { adjust, go, view } from '../view.js';

/** The widths on offer, narrowest first. @type {Record<string, number>} */
export const WIDTHS = { '1m': MINUTE, '5m': 5 * MINUTE, '15m': 15 * MINUTE, '1h': HOUR, '4h': 4 * HOUR, '1d': DAY };
/** @type {Record<string, number>} */
const UNITS = { m: MINUTE, h: HOUR, d: DAY };
const FEWEST_BARS = 20;
const MOST_BARS = 1500;
const PIXELS_PER_BAR = 7;
/** The share of the view left empty after the newest candle. */
const HEADROOM = 0.03;

/** @param {number} value @param {number} low @param {number} high */
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** The widths that an instrument's narrowest candles add up to. @param {Instrument} instrument */
export function widthsOf({ width }) {
  const narrowest = parseInt(width) * UNITS[width.slice(-1)];
  return Object.keys(WIDTHS).filter((name) => WIDTHS[name] % narrowest === 0);
}

/** @param {Instrument} instrument */
export const widthOf = (instrument) => widthsOf(instrument).find((name) => name === view.width) ?? widthsOf(instrument)[0];

export class Viewport {
  #instrument;

  /**
   * @param {Instrument} instrument
   * @param {Range | null} starts of its first and last candle of this width, which can lie beyond its narrowest ones
   * @param {number} pixels the chart's width
   */
  constructor(instrument, starts, pixels) {
    this.#instrument = instrument;
    this.width = widthOf(instrument);
    this.step = WIDTHS[this.width];
    this.first = this.floor(Math.min(Date.parse(instrument.first_window_start), starts?.from ?? Infinity));
    this.end = this.floor(Math.max(Date.parse(instrument.last_window_start), starts?.to ?? 0)) + this.step;

    const stored = (this.end - this.first) / this.step;
    const fitting = Math.min(pixels / PIXELS_PER_BAR, Math.max(40, stored * 1.06));
    this.bars = Math.round(clamp(Number(view.bars) || fitting, FEWEST_BARS, MOST_BARS));
    this.span = this.bars * this.step;
    const asked = Date.parse(view.to ?? '');
    this.following = !(asked < this.#rightmost(this.span));
    this.to = this.following ? this.#rightmost(this.span) : Math.max(asked, this.first + this.step);
    this.live = Date.now() - this.end < DAY;
    this.from = this.to - this.span;
    /** Where the lists end. A live market's headlines and alerts go on while its trades pause; a recording's do not. */
    this.horizon = this.following && this.live ? Infinity : this.to;
    const at = this.floor(Date.parse(view.at ?? ''));
    /** The start of the chosen candle, while it is in view. */
    this.at = at + this.step > this.from && at < this.to ? at : null;
  }

  /** All that a link needs. Only a live chart with no candle chosen is left to follow the newest one. */
  spelledOut() {
    const { venue, symbol } = this.#instrument;
    const to = this.following && this.live && this.at === null ? null : iso(this.to);
    return { venue, symbol, width: this.width, bars: String(this.bars), to, at: this.at === null ? null : iso(this.at) };
  }

  /** Chooses a candle, and pans as far as it takes to show it. @param {number} time */
  choose(time) {
    const at = this.floor(clamp(time, this.first, this.end - this.step));
    const to = at < this.from ? at - this.step + this.span : at + this.step > this.to ? at + 2 * this.step : this.to;
    adjust({ at: iso(at), to: iso(to) });
  }

  /** The start of the candle that holds a time. @param {number} time */
  floor(time) {
    return Math.floor(time / this.step) * this.step;
  }

  /** @param {number} share of the view; more than zero is later */
  pan(share) {
    adjust({ to: this.#endingAt(this.to + share * this.span, this.span) });
  }

  /** @param {number} factor more than one shows more @param {number} anchor the share of the view that stays put */
  zoom(factor, anchor) {
    const wanted = factor > 1 ? Math.ceil(this.bars * factor) : Math.floor(this.bars * factor);
    const bars = clamp(wanted, FEWEST_BARS, MOST_BARS);
    const span = bars * this.step;
    const to = this.following && anchor === 1 ? null : this.#endingAt(this.to + (span - this.span) * (1 - anchor), span);
    adjust({ bars: String(bars), to });
  }

  /** @param {number} time @param {number} share where in the view to put it */
  moveTo(time, share) {
    go({ to: this.#endingAt(time + (1 - share) * this.span, this.span), at: null });
  }

  /** @param {number} day its midnight */
  async jumpTo(day) {
    if (day + DAY <= this.first || day >= this.end) {
      throw new NotFound(`${date(day)} is outside what is stored, which is ${date(this.first)} to ${date(this.end - 1)}.`);
    }
    await this.seekForward(day);
  }

  /** Shows the first candle at or after a time, or else the newest. @param {number} time */
  async seekForward(time) {
    const [candle] = await this.#nearest({ from: iso(time) });
    this.moveTo(candle ? Date.parse(candle.window_start) : this.end, HEADROOM);
  }

  /** Shows the last candle before a time, or else the first. @param {number} time */
  async seekBack(time) {
    const [candle] = await this.#nearest({ to: iso(time) });
    if (candle) this.moveTo(Date.parse(candle.window_start) + this.step, 1 - HEADROOM);
    else this.moveTo(this.first, HEADROOM);
  }

  /** @param {{from?: string, to?: string}} bound */
  #nearest(bound) {
    const { venue, symbol } = this.#instrument;
    return get('candles', { venue, symbol, width: this.width, ...bound, limit: 1 });
  }

  /** @param {number} span */
  #rightmost(span) {
    return this.end + Math.round((span * HEADROOM) / 1000) * 1000;
  }

  /** Null, which follows the newest candle, once the view reaches it. @param {number} to @param {number} span */
  #endingAt(to, span) {
    const bounded = Math.round(Math.max(to, this.first + span / 4) / 1000) * 1000;
    return bounded >= this.#rightmost(span) ? null : iso(bounded);
  }
}

/**
 * Shows a moment of any instrument in the middle of the chart, with its candle chosen.
 *
 * @param {{venue: string | null, symbol: string}} instrument @param {number} time @param {string} width
 */
export function locate({ venue, symbol }, time, width) {
  const bars = Math.round(clamp(innerWidth / (2 * PIXELS_PER_BAR), 3 * FEWEST_BARS, MOST_BARS));
  const to = iso(Math.round(time / 1000) * 1000 + (bars * WIDTHS[width]) / 2);
  go({ ...CLOSED, page: null, venue, symbol, width, bars: String(bars), to, at: iso(time) });
}
