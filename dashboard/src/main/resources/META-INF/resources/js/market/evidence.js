// @ts-check
/** The dialog that shows why an alert was raised. */
/** @import { Subject } from '../dialog.js' */
/** @import { Alert, Gap } from '../types.js' */
import { get } from '../api.js';
import { element } from '../dom.js';
import { NotFound } from '../failure.js';
import { date, dateSecond, duration, number, percent, price, ratio, second, words } from '../format.js';
import { showWindowEndingAt } from '../rollups.js';
import { summaryOf } from './alerts.js';
import { headlineItem } from './headlines.js';
import { locate } from './viewport.js';

/** How each kind of alert writes its value and threshold. @type {Record<string, (value: number) => string>} */
const UNITS = { price_spike: percent, volume_surge: ratio, feed_silent: (seconds) => duration(seconds * 1000) };
const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;

/** @param {Alert} alert @param {number} value */
const measure = ({ alert_type }, value) => (Object.hasOwn(UNITS, alert_type) ? UNITS[alert_type] : number)(value);

/** Evidence of any shape, as labelled figures. @param {string} name @param {unknown} value @param {Alert} alert @returns {string[][]} */
function figures(name, value, alert) {
  if (value === null || value === undefined) return [];
  if (typeof value === 'object') {
    return Object.entries(value).sort(([a], [b]) => a.localeCompare(b)).flatMap(([inner, part]) => figures(`${name} ${inner}`.trim(), part, alert));
  }
  let text = String(value);
  if (typeof value === 'number' && !name.endsWith('id')) text = name.endsWith('price') ? price(value) : number(value);
  if (ISO_TIME.test(text) && Date.parse(text)) text = date(text) === date(alert.event_time) ? second(text) : dateSecond(text);
  return [[words(name), text]];
}

/** @param {Alert} alert @param {Gap[]} gaps */
function describe(alert, gaps) {
  const { summary, headlines, ...compared } = alert.evidence ?? {};
  // A feed's alert has no trade of its own, and its price is the close of the last minute that had ended.
  const priced = { [alert.alert_type.startsWith('feed_') ? 'earlier_closing_price' : 'price']: alert.price };
  const rows = [
    ['Measured', measure(alert, alert.value)],
    ['Threshold', measure(alert, alert.threshold).replace('+', '±')],
    ...figures('', 'to_price' in compared ? compared : { ...priced, ...compared }, alert),
  ];
  const lead = (/** @type {string} */ published) => `${duration(Date.parse(alert.event_time) - Date.parse(published))} before`;
  const about = [alert.venue && words(alert.venue), `${dateSecond(alert.event_time)} UTC`, !alert.live && 'from history, so no one was notified'];
  const time = Date.parse(alert.event_time);
  const body = [
    element('p', { className: 'quiet' }, about.filter(Boolean).join(' · ')),
    summary && element('p', { className: 'summary' }, summaryOf(alert, gaps)),
    element('dl', { className: 'figures' }, ...rows.map(([label, text]) => element('div', {}, element('dt', {}, label), element('dd', {}, text)))),
    alert.venue
      ? element('button', { className: 'locate', onclick: () => locate(alert, time, '1m') }, 'Show on the chart')
      : element('button', { className: 'locate', onclick: () => showWindowEndingAt(alert.alert_type, time) }, 'Show its window'),
    alert.venue && headlines && element('h3', {}, 'Headlines known in the half hour before'),
    alert.venue && headlines && (headlines.length
      ? element('ol', {}, ...headlines.map((headline) => headlineItem(headline, lead(headline.published_at))))
      : element('p', { className: 'quiet' }, 'None.')),
  ];
  return { title: `${words(alert.alert_type)} · ${alert.symbol}`, body };
}

/** @param {string} id @returns {Subject} */
export const evidenceOf = (id) => ({
  key: `alert ${id}`,
  what: 'the alert',
  async read() {
    /** @type {Alert[]} */
    const [alert] = await get('alerts', { alert_id: id });
    if (!alert) throw new NotFound('No alert with that id is stored.');
    const from = alert.alert_type === 'feed_gap' && alert.evidence?.from_time;
    return describe(alert, from ? await get('gaps', { venue: alert.venue, symbol: alert.symbol, from: String(from) }) : []);
  },
});
