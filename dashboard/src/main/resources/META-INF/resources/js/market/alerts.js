// @ts-check
/** The list of alerts. */
/** @import { Alert, Gap } from '../types.js' */
import { byId, element, reconcile } from '../dom.js';
import { brief, date, words } from '../format.js';
import { go } from '../view.js';

const MOST_LISTED = 100;

/** An alert records what was true then, and its hole may have been repaired since. @param {Alert} alert @param {Gap[]} gaps */
export function summaryOf({ alert_type, venue, symbol, evidence }, gaps) {
  const summary = evidence?.summary ?? '';
  const parts = alert_type !== 'feed_gap' ? [] : gaps.filter((gap) => gap.venue === venue && gap.symbol === symbol
    && gap.last_id >= Number(evidence?.first_id) && gap.first_id <= Number(evidence?.last_id));
  const repaired = parts.length && parts.every(({ status }) => status === 'repaired');
  return repaired ? `${summary.replace(' is missing ', ' missed ')}, since repaired` : summary;
}

/** The summary, led by the symbol only where that is not obvious. @param {Alert} alert @param {Gap[]} gaps @param {boolean} named */
function gist(alert, gaps, named) {
  const summary = summaryOf(alert, gaps);
  if (!summary.startsWith(alert.symbol)) return named ? `${alert.symbol} ${summary}` : summary;
  return named ? summary : summary.slice(alert.symbol.length).replace(/^:? /, '');
}

/** @param {Alert} alert @param {string} text @param {string} time */
export const alertItem = (alert, text, time) => element('li', {},
  element('button', { className: 'alert-row', onclick: () => go({ alert: alert.alert_id }) },
    element('i', { className: 'mark alert' }),
    element('b', {}, words(alert.alert_type)),
    element('span', { className: 'quiet' }, text),
    element('time', { className: 'quiet' }, time)));

/**
 * @param {Alert[]} alerts oldest first
 * @param {Gap[]} gaps
 * @param {number} near the time whose date goes without saying
 * @param {boolean} named whether they may be about other instruments
 * @param {boolean} ready whether an empty list means that there are none
 */
export function showAlerts(alerts, gaps, near, named, ready) {
  if (!alerts.length) {
    const text = ready ? 'No alerts up to this time.' : 'Loading…';
    return reconcile(byId('alerts'), [text], () => element('li', { className: 'none' }, text));
  }
  reconcile(byId('alerts'), alerts.slice(-MOST_LISTED).reverse(),
    (alert) => alertItem(alert, gist(alert, gaps, named), brief(alert.event_time, near)),
    (alert) => `${alert.alert_id} ${gist(alert, gaps, named)} ${date(near)}`);
}
