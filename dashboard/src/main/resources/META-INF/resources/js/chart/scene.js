// @ts-check
/** What the chart shows, and where on the plot each part goes. */
/** @import { Alert, Candle, Headline, Range } from '../types.js' */
/** @import { Cone } from '../market/outlook.js' */

/**
 * @typedef {object} Scene
 * @property {number} from
 * @property {number} to
 * @property {number} step a candle's width in milliseconds
 * @property {Array<Candle & {time: number}>} candles
 * @property {Range[]} holes where trades or candles are known to be missing
 * @property {Cone[]} cones the forecast's bands
 * @property {Array<Headline & {time: number}>} headlines
 * @property {Array<Alert & {time: number}>} alerts
 * @property {number | null} lastPrice
 * @property {number | null} cursor the start of the candle under the cursor
 * @property {number | null} spotlight when the headline under the pointer was published
 */

/** Room for markers, above the highest price and below the lowest. */
const MARKER_ROOM = 38;
const VOLUME_SHARE = 0.16;

/** Positions in CSS pixels from the plot's top left corner. */
export class Layout {
  /** @param {Scene} scene @param {number} width @param {number} height */
  constructor(scene, width, height) {
    this.scene = scene;
    this.width = width;
    this.height = height;
    this.barWidth = (width * scene.step) / (scene.to - scene.from);
    this.largestVolume = Math.max(0, ...scene.candles.map((candle) => candle.volume ?? 0));
    this.volumeHeight = this.largestVolume > 0 ? height * VOLUME_SHARE : 0;

    let low = scene.candles.length ? Math.min(...scene.candles.map((candle) => candle.low)) : 0;
    let high = scene.candles.length ? Math.max(...scene.candles.map((candle) => candle.high)) : 1;
    if (low === high) [low, high] = [low * 0.999, high * 1.001];
    const perPixel = (high - low) / Math.max(1, height - this.volumeHeight - 2 * MARKER_ROOM);
    /** The prices at the plot's very top and bottom. */
    this.top = high + MARKER_ROOM * perPixel;
    this.bottom = this.top - height * perPixel;
  }

  /** @param {number} time */
  x(time) {
    return (this.width * (time - this.scene.from)) / (this.scene.to - this.scene.from);
  }

  /** @param {number} price */
  y(price) {
    return (this.height * (this.top - price)) / (this.top - this.bottom);
  }

  /** @param {number} y */
  priceAt(y) {
    return this.top - (y / this.height) * (this.top - this.bottom);
  }
}
