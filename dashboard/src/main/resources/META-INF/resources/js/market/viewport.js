// @ts-check
/** The range of time in view, and the ways to move it. It lives in the page's address. */
/** @import { Instrument } from '../types.js' */
import { get } from '../api.js';
import { DAY, MINUTE, iso } from '../format.js';
import { adjust, go, view } from '../view.js';

const FEWEST_BARS = 20;
const MOST_BARS = 1500;
const PIXELS_PER_BAR = 7;
/** The share of the view left empty after the newest candle. */
const HEADROOM = 0.03;

/** @param {number} value @param {number} low @param {number} high */
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

export class Viewport {
  #instrument;

  /** @param {Instrument} instrument @param {number} pixels the chart's width */
  constructor(instrument, pixels) {
    this.#instrument = instrument;
    this.width = view.width === '5m' || instrument.width === '5m' ? '5m' : '1m';
    this.step = this.width === '5m' ? 5 * MINUTE : MINUTE;
    this.first = this.floor(Date.parse(instrument.first_window_start));
    this.end = this.floor(Date.parse(instrument.last_window_start)) + this.step;

    const stored = (this.end - this.first) / this.step;
    const fitting = Math.min(pixels / PIXELS_PER_BAR, Math.max(40, stored * 1.06));
    this.bars = Math.round(clamp(Number(view.bars) || fitting, FEWEST_BARS, MOST_BARS));
    this.span = this.bars * this.step;
    const asked = Date.parse(view.to ?? '');
    this.following = !(asked < this.#rightmost(this.span));
    this.to = this.following ? this.#rightmost(this.span) : Math.max(asked, this.first + this.step);
    this.from = this.to - this.span;
    /** Where the lists end. A live market's headlines and alerts go on while its trades pause; a recording's do not. */
    this.horizon = this.following && Date.now() - this.end < DAY ? Infinity : this.to;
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
    go({ to: this.#endingAt(time + (1 - share) * this.span, this.span) });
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
