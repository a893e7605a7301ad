// @ts-check
/** Paints candles, volume and the bands that show a candle's status. */
/** @import { Palette } from '../theme.js' */
/** @import { Layout } from './scene.js' */
import { MINUTE } from '../format.js';

/** The longest horizon over which a headline's impact is measured. */
const IMPACT_SPAN = 30 * MINUTE;

export class Painter {
  #context;
  #colours;
  #ratio;
  /** One device pixel, or as many as look like one. */
  #line;

  /** @param {CanvasRenderingContext2D} context with its origin at the plot's corner @param {Palette} colours @param {number} ratio */
  constructor(context, colours, ratio) {
    this.#context = context;
    this.#colours = colours;
    this.#ratio = ratio;
    this.#line = Math.max(1, Math.floor(ratio));
  }

  /** @param {Layout} layout */
  paint(layout) {
    const { scene, height } = layout;
    if (scene.cursor !== null) this.#fill(this.#colours.quiet, 0.13, layout.x(scene.cursor), 0, layout.barWidth, height);
    if (scene.spotlight !== null) {
      const x = layout.x(scene.spotlight);
      this.#fill(this.#colours.accent, 0.08, x, 0, layout.x(scene.spotlight + IMPACT_SPAN) - x, height);
      this.#fill(this.#colours.accent, 0.8, x, 0, 0, height);
    }
    this.#statusBands(layout);
    for (const cone of scene.cones) this.#cone(cone, layout);
    if (scene.lastPrice !== null) {
      for (let x = 0; x < layout.width; x += 5) this.#fill(this.#colours.quiet, 0.45, x, layout.y(scene.lastPrice), 2, 0);
    }
    this.#candles(layout);
  }

  /** Each status has a texture of its own, so that none depends on colour. @param {Layout} layout */
  #statusBands(layout) {
    const { caution, quiet, repair } = this.#colours;
    const hatch = this.#texture(caution, (x, y) => (x + y) % 6 === 0);
    const dashes = this.#texture(caution, (x) => x < 3);
    const dots = this.#texture(quiet, (x, y) => x % 6 === y % 6 && x % 3 === 0);
    const { candles, holes, step } = layout.scene;
    const touched = candles.filter(({ status }) => status === 'incomplete').map(({ time }) => ({ from: time, to: time + step }));
    let reached = layout.scene.from;
    for (const { from, to } of [...holes, ...touched].sort((a, b) => a.from - b.from)) {
      const [left, right] = [layout.x(Math.max(from, reached)), layout.x(Math.min(to, layout.scene.to))];
      reached = Math.max(reached, to);
      if (left >= right) continue;
      this.#fill(caution, 0.08, left, 0, right - left, layout.height);
      this.#fill(hatch, 0.6, left, 0, right - left, layout.height);
    }
    for (const { time, status } of candles) {
      const band = /** @type {const} */ ([layout.x(time), 0, layout.barWidth, layout.height]);
      if (status === 'reported') {
        this.#fill(quiet, 0.45, layout.x(time), 0, layout.barWidth, 3);
      } else if (status === 'unverified') {
        this.#fill(dashes, 0.9, layout.x(time), 0, layout.barWidth, 3);
      } else if (status === 'partial') {
        this.#fill(dots, 0.65, ...band);
      } else if (status === 'repaired') {
        this.#fill(repair, 0.13, ...band);
        this.#fill(repair, 1, layout.x(time), 0, layout.barWidth, 3);
      }
    }
  }

  /** A band widens with the root of the time. @param {Layout['scene']['cones'][number]} cone @param {Layout} layout */
  #cone({ from, to, price, low, high }, layout) {
    const end = layout.x(to);
    for (let x = Math.max(0, Math.round(layout.x(from))); x < Math.min(end, layout.width); x++) {
      const reach = Math.sqrt(Math.max(0, x - layout.x(from)) / (end - layout.x(from)));
      const [top, bottom] = [high, low].map((edge) => layout.y(price + (edge - price) * reach));
      this.#fill(this.#colours.accent, 0.1, x, top, 1, bottom - top);
    }
  }

  /** Rising candles are hollow and falling ones solid. @param {Layout} layout */
  #candles(layout) {
    const context = this.#context;
    const line = this.#line;
    const pixel = (/** @type {number} */ position) => Math.round(position * this.#ratio);
    // The same whole number of pixels on each side of the wick keeps every candle sharp and alike.
    const side = Math.max(0, Math.floor((Math.min(layout.barWidth * 0.76, 22) * this.#ratio - line) / 2));
    const width = 2 * side + line;
    for (const candle of layout.scene.candles) {
      const rising = candle.close >= candle.open;
      const wick = pixel(layout.x(candle.time + layout.scene.step / 2));
      const [high, low] = [pixel(layout.y(candle.high)), pixel(layout.y(candle.low))];
      const top = pixel(layout.y(Math.max(candle.open, candle.close)));
      const body = Math.max(line, pixel(layout.y(Math.min(candle.open, candle.close))) - top);
      context.fillStyle = rising ? this.#colours.up : this.#colours.down;
      if (candle.volume) {
        const bar = Math.max(line, pixel((layout.volumeHeight * candle.volume) / layout.largestVolume));
        context.globalAlpha = 0.3;
        context.fillRect(wick - side, pixel(layout.height) - bar, width, bar);
      }
      context.globalAlpha = 1;
      context.fillRect(wick, high, line, Math.max(line, low - high));
      context.fillRect(wick - side, top, width, body);
      if (rising && side >= line && body > 2 * line) {
        context.fillStyle = this.#colours.card;
        context.fillRect(wick - side + line, top + line, width - 2 * line, body - 2 * line);
      }
    }
  }

  /** @param {string} colour @param {(x: number, y: number) => boolean} inked */
  #texture(colour, inked) {
    const size = 6;
    const tile = new OffscreenCanvas(size * this.#line, size * this.#line).getContext('2d');
    if (!tile) return colour;
    tile.fillStyle = colour;
    for (let i = 0; i < size * size; i++) {
      const [x, y] = [i % size, Math.floor(i / size)];
      if (inked(x, y)) tile.fillRect(x * this.#line, y * this.#line, this.#line, this.#line);
    }
    return this.#context.createPattern(tile.canvas, 'repeat') ?? colour;
  }

  /**
   * A rectangle given in CSS pixels, on whole device pixels and at least a line thick.
   *
   * @param {string | CanvasPattern} style @param {number} alpha
   * @param {number} x @param {number} y @param {number} width @param {number} height
   */
  #fill(style, alpha, x, y, width, height) {
    const [left, top, right, bottom] = [x, y, x + width, y + height].map((edge) => Math.round(edge * this.#ratio));
    this.#context.fillStyle = style;
    this.#context.globalAlpha = alpha;
    this.#context.fillRect(left, top, Math.max(this.#line, right - left), Math.max(this.#line, bottom - top));
  }
}
