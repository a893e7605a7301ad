// @ts-check
/** Macro values as they were known at the time under the cursor. */
/** @import { MacroValue } from '../types.js' */
import { get } from '../api.js';
import { byId, element, reconcile, setText } from '../dom.js';
import { attempt } from '../failure.js';
import { date, dateMinute, iso, month, number } from '../format.js';

/** Plain names and units of well-known FRED series. @type {Record<string, [string, string]>} */
const SERIES = {
  CPIAUCSL: ['Consumer prices', ''],
  DFF: ['Fed funds, daily', '%'],
  DGS2: ['2-year Treasury', '%'],
  DGS10: ['10-year Treasury', '%'],
  DTWEXBGS: ['Dollar index', ''],
  FEDFUNDS: ['Fed funds rate', '%'],
  GDP: ['US GDP, $ billion', ''],
  M2SL: ['M2, $ billion', ''],
  MORTGAGE30US: ['30-year mortgage', '%'],
  T10Y2Y: ['10y less 2y', '%'],
  UNRATE: ['Unemployment', '%'],
  VIXCLS: ['VIX', ''],
};
const MOST_REMEMBERED = 200;

/** @param {MacroValue} row */
function period(row) {
  if (row.frequency === 'quarterly') return `Q${Math.ceil(Number(row.date.slice(5, 7)) / 3)} ${row.date.slice(0, 4)}`;
  return row.frequency === 'monthly' ? month(row.date) : date(row.date);
}

/** @param {MacroValue} row */
function tile(row) {
  const [name, unit] = Object.hasOwn(SERIES, row.indicator) ? SERIES[row.indicator] : [row.indicator, ''];
  const title = `${row.indicator}: known ${row.estimated ? 'by an estimated' : 'since'} ${dateMinute(row.known_at)} UTC`;
  return element('div', { className: 'indicator', title },
    element('dt', {}, name),
    element('dd', {}, element('b', {}, number(row.value) + unit)),
    element('dd', { className: 'quiet' }, `for ${period(row)}`));
}

export class MacroPanel {
  /** A reply holds from its newest release to the time asked, so few moves of the cursor need a request.
   * @type {Array<{from: number, to: number, rows: MacroValue[]}>} */
  #replies = [];
  #asking = false;
  #failed = false;

  expire() {
    this.#replies = [];
    this.#failed = false;
  }

  /** @param {number} time @param {boolean} readable */
  show(time, readable) {
    const known = this.#replies.find(({ from, to }) => from <= time && time <= to);
    byId('macro').ariaBusy = String(!known);
    if (!known) {
      if (readable && !this.#asking && !this.#failed) this.#ask(time);
      return;
    }
    setText(byId('macro-time'), `${dateMinute(time)} UTC`);
    if (known.rows.length) reconcile(byId('macro'), known.rows.toSorted((a, b) => a.indicator.localeCompare(b.indicator)), tile);
    else reconcile(byId('macro'), ['No macro value was known yet.'], (text) => element('dd', { className: 'quiet' }, text));
  }

  /** @param {number} time */
  async #ask(time) {
    this.#asking = true;
    this.#failed = !(await attempt('the macro values', async () => {
      /** @type {MacroValue[]} */
      const rows = await get('macro', { as_of: iso(time) }).finally(() => (this.#asking = false));
      const from = Math.max(...rows.map((row) => Date.parse(row.known_at)));
      this.#replies = [{ from, to: time, rows }, ...this.#replies.slice(0, MOST_REMEMBERED)];
    }));
  }
}
