// @ts-check
/** The market page: draws every part from the chosen instrument, the view in the address and the pointer. */
/** @import { Instruments } from './instruments.js' */
import { address } from '../api.js';
import { Chart } from '../chart/chart.js';
import { listenForGestures } from '../chart/gestures.js';
import { byId, element, fill, setIdle, setText } from '../dom.js';
import { NotFound, attempt } from '../failure.js';
import { DAY, date, iso } from '../format.js';
import { rove } from '../roving.js';
import { adjust, go, view } from '../view.js';
import { showAlerts } from './alerts.js';
import { revealHeadline, showHeadlines } from './headlines.js';
import { MarketHistory } from './history.js';
import { MacroPanel } from './macro.js';
import { showReadout, speakCandle } from './readout.js';
import { search, showSearch } from './search.js';
import { studyOf } from './study.js';
import { Viewport, WIDTHS, locate, widthOf, widthsOf } from './viewport.js';

const ZOOM_STEP = 1.5;
const NEWEST = { to: null, at: null };

/** Marks one button of a group as pressed. @param {string} id @param {string} value */
function press(id, value) {
  for (const button of byId(id).querySelectorAll('button')) button.ariaPressed = String(button.value === value);
}

export class Market {
  /** @type {MarketHistory | null} */
  history = null;
  #historyKey = '';
  /** Where the mouse is, as a share of the plot, so that it reads what is under it however the view moves. @type {number | null} */
  #pointer = null;
  /** When the headline under the pointer was published. @type {number | null} */
  #spotlight = null;
  #instruments;
  #redraw;
  #chart;
  #macro;

  /** @param {Instruments} instruments @param {() => void} redraw */
  constructor(instruments, redraw) {
    this.#instruments = instruments;
    this.#redraw = redraw;
    this.#macro = new MacroPanel();
    this.#chart = new Chart(byId('chart'), redraw, {
      onHeadline: (ids, time) => revealHeadline(ids) || this.#zoomInOn(time),
      onAlert: (alert) => go({ alert }),
      onSpotlight: (time) => this.#setSpotlight(time),
    });
    listenForGestures(byId('chart'), this.#chart.surface, {
      pan: (share) => this.#viewport().pan(share),
      zoom: (factor, anchor) => this.#zoom(factor, anchor),
      point: (share) => this.#point(share),
      choose: (share) => this.#choose(share),
      step: (candles) => this.#step(candles),
      home: () => this.#viewport().moveTo(this.#viewport().first, 0.03),
      end: () => go(NEWEST),
    });
    this.#listenToTools();
    for (const id of ['tickers', 'alerts', 'headlines']) rove(byId(id));
  }

  /** The view with nothing left to the page's choice. */
  spelledOut() {
    return this.#viewport().spelledOut();
  }

  /** The study of the headlines that the list shows. */
  study() {
    const { venue, symbol, asset } = this.#instrument();
    return studyOf({ venue, symbol, asset: view.scope === 'all' ? null : asset, ...search() });
  }

  refresh() {
    this.history?.expire();
    this.#macro.expire();
    this.#redraw();
  }

  /** @param {boolean} readable whether the API can be asked for more */
  draw(readable) {
    const instrument = this.#instrument();
    this.#instruments.draw(instrument);
    const history = this.#history();
    const viewport = this.#viewport();
    if (readable) history.ensure(viewport, viewport.horizon === Infinity);

    const candles = history.candles.all().filter(({ time }) => time + viewport.step > viewport.from && time < viewport.to);
    const headlines = history.headlines.all().filter(({ time }) => history.searching || time < viewport.horizon);
    const alerts = history.alerts.all().filter(({ time }) => time < viewport.horizon);
    const pointed = this.#pointer === null ? Infinity : viewport.floor(viewport.from + this.#pointer * viewport.span);
    const cursor = pointed < viewport.end ? pointed : viewport.at;
    const reading = history.read(cursor ?? candles.at(-1)?.time ?? viewport.floor(Math.min(viewport.to, viewport.end) - 1));
    const inView = (/** @type {{time: number}} */ { time }) => time >= viewport.from && time < viewport.to;
    const ready = history.covers(viewport);

    const span = { from: reading.time, to: reading.time + viewport.step };
    showReadout(reading);
    history.outlook.show(span);
    if (cursor !== null && cursor !== pointed) speakCandle(reading);
    this.#chart.show({
      from: viewport.from,
      to: viewport.to,
      step: viewport.step,
      candles,
      holes: history.holes(),
      cones: history.outlook.cones(span, history.candles.all()),
      headlines: (history.clusters ?? headlines).filter(inView),
      alerts: alerts.filter((alert) => inView(alert) && history.owns(alert)),
      lastPrice: viewport.following ? instrument.price : null,
      cursor,
      spotlight: this.#spotlight,
    });
    byId('no-candles').hidden = !ready || candles.length > 0;
    showAlerts(alerts, history.gaps, viewport.to, history.everything, ready);
    showSearch();
    showHeadlines(headlines, history.impacts, viewport.to, ready && (history.searching ? 'No headline matches.' : 'No headlines up to this time.'), {
      onLocate: (time) => this.#locate(time, this.#viewport().width),
      onSpotlight: (time) => this.#setSpotlight(time),
    });
    this.#macro.show(reading.time, readable);
    this.#drawTools(viewport, history);
  }

  /** @param {Viewport} viewport @param {MarketHistory} history */
  #drawTools(viewport, history) {
    press('widths', viewport.width);
    for (const button of byId('widths').querySelectorAll('button')) button.disabled = !widthsOf(this.#instrument()).includes(button.value);
    press('scopes', history.everything ? 'all' : 'asset');
    setText(byId('own-scope'), this.#instrument().asset);
    setIdle('latest', viewport.following && viewport.at === null);
    byId('download', HTMLAnchorElement).href = address('candles', {
      ...history.series, from: iso(viewport.floor(viewport.from)), to: iso(viewport.to), limit: 10_000, format: 'csv',
    });
    const jump = byId('jump', HTMLInputElement);
    if (document.activeElement === jump) return;
    const dayOf = (/** @type {number} */ time) => iso(time).slice(0, 10);
    const wanted = { min: dayOf(viewport.first), max: dayOf(viewport.end - 1), value: dayOf(Math.min(viewport.to, viewport.end) - 1) };
    Object.assign(jump, wanted);
  }

  #listenToTools() {
    fill(byId('widths'), ...Object.keys(WIDTHS).map((width) => element('button', {
      value: width,
      onclick: () => go({ width, bars: null, at: null, to: this.#viewport().following ? null : view.to }),
    }, width)));
    for (const button of byId('scopes').querySelectorAll('button')) {
      button.onclick = () => go({ scope: button.value === 'all' ? 'all' : null });
    }
    byId('zoom-in').onclick = () => this.#zoom(1 / ZOOM_STEP, null);
    byId('zoom-out').onclick = () => this.#zoom(ZOOM_STEP, null);
    byId('latest').onclick = () => go(NEWEST);
    byId('earlier-candles').onclick = () => attempt('that date', () => this.#viewport().seekBack(this.#viewport().from));
    byId('later-candles').onclick = () => attempt('that date', () => this.#viewport().seekForward(this.#viewport().to));
    const jump = byId('jump', HTMLInputElement);
    jump.onchange = () => {
      // A year that is still being typed has fewer than four digits.
      if (jump.valueAsNumber >= Date.UTC(1000)) attempt('that date', () => this.#viewport().jumpTo(jump.valueAsNumber));
    };
  }

  /** @param {number} factor @param {number | null} anchor */
  #zoom(factor, anchor) {
    const viewport = this.#viewport();
    viewport.zoom(factor, anchor ?? (viewport.following ? 1 : 0.5));
  }

  /** @param {number | null} share */
  #point(share) {
    this.#pointer = share;
    this.#redraw();
  }

  /** @param {number | null} share null lets go of the chosen candle */
  #choose(share) {
    const viewport = this.#viewport();
    if (share === null) adjust({ at: null });
    else viewport.choose(viewport.from + share * viewport.span);
  }

  /** @param {number} candles */
  #step(candles) {
    const viewport = this.#viewport();
    this.#pointer = null;
    viewport.choose(viewport.at === null ? viewport.to - viewport.step : viewport.at + candles * viewport.step);
  }

  /** For a marker whose headlines are too many or too old to be in the list. @param {number} time */
  #zoomInOn(time) {
    const widths = widthsOf(this.#instrument());
    this.#locate(time, widths[Math.max(0, widths.indexOf(this.#viewport().width) - 2)]);
  }

  /** @param {number} time @param {string} width */
  #locate(time, width) {
    const { first, end } = this.#viewport();
    attempt('that date', async () => {
      if (time < first - DAY || time > end + DAY) throw new NotFound(`No candles are stored near ${date(time)}.`);
      locate(this.#instrument(), time, width);
      byId('chart').scrollIntoView({ block: 'nearest' });
    });
  }

  /** @param {number | null} time */
  #setSpotlight(time) {
    this.#spotlight = time;
    this.#redraw();
  }

  /** What has been read for the instrument, width and headlines in the address. */
  #history() {
    const instrument = this.#instrument();
    const width = widthOf(instrument);
    const key = JSON.stringify([instrument.venue, instrument.symbol, width, view.scope, search()]);
    if (!this.history || key !== this.#historyKey) {
      const before = this.history;
      this.history = new MarketHistory(instrument, width, view.scope === 'all');
      if (before?.owns(instrument)) this.history.inherit(before);
      this.#historyKey = key;
    }
    return this.history;
  }

  #viewport() {
    return new Viewport(this.#instrument(), this.#history().starts, byId('chart').clientWidth);
  }

  #instrument() {
    const instrument = this.#instruments.chosen();
    if (!instrument) throw new Error('The market page is shown only when there is an instrument');
    return instrument;
  }
}
