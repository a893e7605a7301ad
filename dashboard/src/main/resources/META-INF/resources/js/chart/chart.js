// @ts-check
/** The chart. uPlot keeps the canvas, axes and grid; the candles and markers are drawn into its plot. */
/** @import { MarkerActions } from './markers.js' */
/** @import { Scene } from './scene.js' */
import uPlot from '/webjars/uplot/1.6.30/dist/uPlot.esm.js';
import { element, setText } from '../dom.js';
import { DAY, MINUTE, day, fixed, minute, month, price } from '../format.js';
import { onTheme, palette } from '../theme.js';
import { Markers } from './markers.js';
import { Painter } from './paint.js';
import { Layout } from './scene.js';

const TIME_AXIS_HEIGHT = 28;
const TOP_PADDING = 6;
const LEFT_PADDING = 14;
const PIXELS_PER_DIGIT = 6.8;
/** Ticks fall on multiples of one of these from the epoch, and so on round times in UTC wherever the viewer is. */
const TIME_TICKS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10_080, 20_160].map((minutes) => minutes * MINUTE);
const MONTH = 30.4 * DAY;
const PIXELS_PER_TICK = 64;

/** @param {number} from @param {number} to @param {number} pixels @returns {Array<[number, string]>} times and labels */
function timeTicks(from, to, pixels) {
  const least = ((to - from) * PIXELS_PER_TICK) / Math.max(1, pixels);
  const step = TIME_TICKS.find((each) => each >= least);
  /** @type {Array<[number, string]>} */
  const ticks = [];
  if (step) {
    for (let time = Math.ceil(from / step) * step; time < to; time += step) ticks.push([time, time % DAY ? minute(time) : day(time)]);
    return ticks;
  }
  const months = [1, 2, 3, 6].find((each) => each * MONTH >= least) ?? 12;
  const year = new Date(from).getUTCFullYear();
  for (let i = 0; Date.UTC(year, i) < to; i += months) {
    if (Date.UTC(year, i) >= from) ticks.push([Date.UTC(year, i), month(Date.UTC(year, i))]);
  }
  return ticks;
}

/** @type {uPlot.Range.Function} */
const exactly = (_, min, max) => [min, max];

export class Chart {
  /** @type {Layout | null} */
  #layout = null;
  #colours = palette();
  #priceAxisWidth = 70;
  /** @type {Array<[number, string]>} */
  #ticks = [];
  #lastPrice = element('span', { hidden: true });
  #cursorPrice = element('span', { className: 'price-label', hidden: true });
  #frame;
  #plot;
  #markers;

  /** @param {HTMLElement} frame @param {() => void} redraw @param {MarkerActions} actions */
  constructor(frame, redraw, actions) {
    this.#frame = frame;
    this.#plot = new uPlot(this.#options(), [[0, 1], [0, 1]], frame);
    /** The element that covers the plot exactly. */
    this.surface = this.#plot.over;
    this.#markers = new Markers(this.surface, actions);
    this.surface.append(this.#lastPrice, this.#cursorPrice);
    new ResizeObserver(redraw).observe(frame);
    onTheme(() => {
      this.#colours = palette();
      redraw();
    });
  }

  /** @param {Scene} scene */
  show(scene) {
    const { clientWidth: width, clientHeight: height } = this.#frame;
    const last = scene.candles.at(-1);
    if (last) this.#priceAxisWidth = Math.round(price(last.high).length * PIXELS_PER_DIGIT) + 16;
    const layout = new Layout(scene, width - LEFT_PADDING - this.#priceAxisWidth, height - TOP_PADDING - TIME_AXIS_HEIGHT);
    this.#layout = layout;
    this.#ticks = timeTicks(scene.from, scene.to, layout.width);
    this.#plot.batch(() => {
      if (width !== this.#plot.width || height !== this.#plot.height) this.#plot.setSize({ width, height });
      // Two corners are all the data that uPlot needs to set both scales.
      this.#plot.setData([[scene.from, scene.to], [layout.bottom, layout.top]]);
    });
    this.#markers.place(layout);
    this.#lastPrice.className = `price-label ${last && last.close < last.open ? 'down' : 'up'}`;
    this.#label(this.#lastPrice, last && scene.lastPrice !== null ? last.close : null);
  }

  /** @returns {uPlot.Options} */
  #options() {
    /** @type {uPlot.Axis} */
    const axis = {
      font: `11px ${getComputedStyle(document.body).fontFamily}`,
      stroke: () => this.#colours.quiet,
      grid: { stroke: () => this.#colours.grid, width: 1 },
      ticks: { show: false },
      gap: 8,
    };
    return {
      width: 600,
      height: 300,
      padding: [TOP_PADDING, 0, 0, LEFT_PADDING],
      legend: { show: false },
      cursor: { x: false, points: { show: false }, drag: { x: false, y: false }, bind: { mousedown: () => null, dblclick: () => null } },
      scales: { x: { time: false, range: exactly }, y: { range: exactly } },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [
        { ...axis, size: TIME_AXIS_HEIGHT, space: 1, incrs: [1e12], splits: () => this.#ticks.map(([time]) => time), values: () => this.#ticks.map(([, label]) => label) },
        { ...axis, side: 1, size: () => this.#priceAxisWidth, space: 48, values: (_, prices, _axis, _space, step) => this.#priceTicks(prices, step) },
      ],
      hooks: {
        draw: [(plot) => this.#paint(plot)],
        setCursor: [({ cursor: { top = -1 } }) => this.#label(this.#cursorPrice, top < 0 ? null : this.#layout?.priceAt(top) ?? null)],
      },
    };
  }

  /** Leaves out prices beside the volume bars, or under the last price's label. @param {number[]} prices @param {number} step */
  #priceTicks(prices, step) {
    const layout = this.#layout;
    if (!layout?.scene.candles.length) return prices.map(() => null);
    const digits = [...Array(19).keys()].find((places) => Math.abs(Number(step.toFixed(places)) - step) < step / 1e6) ?? 18;
    const taken = layout.scene.lastPrice === null ? -Infinity : layout.y(layout.scene.lastPrice);
    return prices.map((value) => {
      const y = layout.y(value);
      return y > layout.height - layout.volumeHeight || Math.abs(y - taken) < 14 ? null : fixed(value, digits);
    });
  }

  /** @param {uPlot} plot */
  #paint({ ctx, bbox }) {
    if (!this.#layout) return;
    ctx.save();
    ctx.translate(Math.round(bbox.left), Math.round(bbox.top));
    ctx.beginPath();
    ctx.rect(0, 0, bbox.width, bbox.height);
    ctx.clip();
    new Painter(ctx, this.#colours, uPlot.pxRatio).paint(this.#layout);
    ctx.restore();
  }

  /** @param {HTMLElement} label @param {number | null} value */
  #label(label, value) {
    const layout = this.#layout;
    label.hidden = value === null || !layout?.scene.candles.length;
    if (value === null || !layout) return;
    setText(label, price(value));
    label.style.top = `${layout.y(value)}px`;
  }
}
