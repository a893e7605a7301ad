// @ts-check
/** The rollups page: one window of one declared rollup, as a table that the server sorts. */
/** @import { Alert, Rollup } from './types.js' */
import { address, get, page } from './api.js';
import { CLOSED } from './dialog.js';
import { byId, element, reconcile, setIdle, setText } from './dom.js';
import { NotFound, attempt } from './failure.js';
import { brief, counted, dateMinute, dateSecond, fixed, iso } from './format.js';
import { alertItem } from './market/alerts.js';
import { rove } from './roving.js';
import { cell } from './table.js';
import { go, view } from './view.js';

const REFRESH_MILLIS = 5000;
const MOST_ROWS = 500;
const MOST_ALERTS = 50;
const NUMERIC = ['long', 'double', 'decimal'];

/** @typedef {Rollup['columns'][number]} Column */
/** @typedef {Record<string, any>} Row */

/** One way of writing a whole column, so that its decimal points line up. @param {Rollup} rollup @param {Column} column @param {Row[]} rows */
function formatter(rollup, { name, type }, rows) {
  if (type === 'timestamp') return dateSecond;
  // A number in the key is a name, such as an id, and not an amount.
  if (!NUMERIC.includes(type) || rollup.key.includes(name)) return String;
  const largest = Math.max(...rows.map((row) => Math.abs(row[name] ?? 0)));
  const digits = rows.every((row) => Number.isInteger(row[name] ?? 0))
    ? 0
    : Math.min(12, Math.max(2, 3 - Math.floor(Math.log10(largest))));
  return (/** @type {number} */ value) => fixed(value, digits);
}

/** @param {Rollup} rollup @param {Column[]} columns */
function chooseSort(rollup, columns) {
  const fallback = columns.find(({ name }) => name === 'rank')
    ?? columns.find(({ name }) => !rollup.key.includes(name));
  const column = columns.find(({ name }) => name === view.sort) ?? fallback ?? rollup.columns[0];
  return { sort: column.name, order: view.order === 'asc' || view.order === 'desc' ? view.order : firstOrder(column) };
}

/** @param {Column} column */
const firstOrder = ({ name, type }) => (NUMERIC.includes(type) && name !== 'rank' ? 'desc' : 'asc');

/** Shows the window that a rollup's alert was raised at the end of. @param {string} rollup @param {number} end */
export function showWindowEndingAt(rollup, end) {
  attempt('that window', async () => {
    const [row] = await get(`rollups/${encodeURIComponent(rollup)}`, { limit: 1 });
    if (!row) throw new NotFound(`${rollup} has no stored windows.`);
    const length = Date.parse(row.window_end) - Date.parse(row.window_start);
    go({ ...CLOSED, page: 'rollups', rollup, window: iso(end - length) });
  });
}

/** Shows the last window that had started by a time. @param {string} rollup @param {number} time */
async function jump(rollup, time) {
  const [row] = await get(`rollups/${rollup}`, { to: iso(time + 1), limit: 1 });
  if (!row || Date.parse(row.window_end) <= time) throw new NotFound(`No window of ${rollup} holds ${dateMinute(time)} UTC.`);
  go({ page: 'rollups', rollup, window: row.window_start });
}

export class Rollups {
  /** How many there were when last read. */
  count = 0;
  /** What to tell someone whose address names a rollup that is not declared. @type {string | null} */
  complaint = null;
  #asked = '';
  #askedAt = 0;
  #select = byId('rollup', HTMLSelectElement);

  constructor() {
    this.#select.onchange = () =>
      go({ page: 'rollups', rollup: this.#select.value, window: null, sort: null, order: null });
    byId('latest-window').onclick = () => go({ window: null });
    const time = byId('jump-window', HTMLInputElement);
    // A year that is still being typed has fewer than four digits.
    time.onchange = () => time.valueAsNumber >= Date.UTC(1000) && attempt('that window', () => jump(this.#select.value, time.valueAsNumber));
    rove(byId('rollup-alerts'));
  }

  /** Reads again if the view has changed or the rows are a few seconds old. */
  draw() {
    const asked = JSON.stringify([view.rollup, view.window, view.sort, view.order]);
    if (asked === this.#asked && performance.now() - this.#askedAt < REFRESH_MILLIS) return;
    this.#asked = asked;
    this.#askedAt = performance.now();
    attempt('the rollup', () => this.#load(asked));
  }

  /** @param {string} asked */
  async #load(asked) {
    /** @type {Rollup[]} */
    const all = await get('rollups');
    this.count = all.length;
    const rollup = all.find(({ name }) => name === view.rollup) ?? all[0];
    if (!rollup) return;
    const columns = rollup.columns.filter(({ name }) => name !== 'window_start' && name !== 'window_end');
    const sorting = chooseSort(rollup, columns);
    const route = `rollups/${rollup.name}/window`;
    const parameters = { start: view.window, ...sorting };
    const [{ body: rows, prev, next }, alerts] = await Promise.all([
      page(address(route, { ...parameters, limit: MOST_ROWS })),
      get('alerts', { alert_type: rollup.name, limit: MOST_ALERTS }),
    ]);
    if (asked !== this.#asked) return;

    this.complaint = view.rollup && view.rollup !== rollup.name ? `No rollup is named ${view.rollup}. This is another.` : null;
    showRollupAlerts(alerts);
    reconcile(this.#select, all.map(({ name }) => name), (name) => new Option(name));
    this.#select.value = rollup.name;
    byId('rollup-download', HTMLAnchorElement).href = address(route, { ...parameters, limit: 10_000, format: 'csv' });
    showWindow(rows[0], prev, next);
    showHead(columns, sorting);
    showRows(rollup, columns, rows);
  }
}

/** @param {Alert[]} alerts oldest first */
function showRollupAlerts(alerts) {
  byId('rollup-feed').hidden = !alerts.length;
  reconcile(byId('rollup-alerts'), alerts.toReversed(),
    (alert) => alertItem(alert, alert.evidence?.summary ?? alert.symbol, dateMinute(alert.event_time)), ({ alert_id }) => alert_id);
}

/** @param {Row | undefined} row @param {URL} [prev] @param {URL} [next] */
function showWindow(row, prev, next) {
  const span = row && `${dateMinute(row.window_start)} to ${brief(row.window_end, row.window_start)} UTC`;
  setText(byId('rollup-window'), span ?? '');
  for (const [id, link] of Object.entries({ 'earlier-window': prev, 'later-window': next })) {
    setIdle(id, !link);
    byId(id).onclick = () => link && go({ window: link.searchParams.get('start') });
  }
  setIdle('latest-window', !view.window);
}

/** @param {Column[]} columns @param {{sort: string, order: string}} sorting */
function showHead(columns, { sort, order }) {
  const head = byId('rollup-head', HTMLTableRowElement);
  reconcile(head, columns, ({ name, type }) =>
    element('th', { scope: 'col', className: NUMERIC.includes(type) ? 'number' : '' }, element('button', {}, name)));
  columns.forEach((column, i) => {
    const sorted = column.name === sort;
    const reversed = order === 'asc' ? 'desc' : 'asc';
    head.cells[i].ariaSort = sorted ? `${order}ending` : null;
    head.cells[i].onclick = () => go({ sort: column.name, order: sorted ? reversed : firstOrder(column) });
  });
}

/** @param {Rollup} rollup @param {Column[]} columns @param {Row[]} rows */
function showRows(rollup, columns, rows) {
  const formats = columns.map((column) => formatter(rollup, column, rows));
  const texts = rows.map((row) => columns.map(({ name }, i) => (row[name] === null ? '–' : formats[i](row[name]))));
  reconcile(byId('rollup-rows'), texts, (cells) => element('tr', {}, ...cells.map((text, i) =>
    cell(columns[i].name, NUMERIC.includes(columns[i].type) ? 'number' : '', text))));
  const count = rows.length < MOST_ROWS ? counted(rows.length, 'row') : `The first ${MOST_ROWS} rows in this order`;
  setText(byId('rollup-count'), rows.length ? count : 'No rows in this window.');
}
