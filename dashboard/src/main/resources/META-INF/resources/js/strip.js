// @ts-check
/** The strip along the bottom: each source's state and delay, open holes and dead letters. */
/** @import { Subject } from './dialog.js' */
/** @import { Child } from './dom.js' */
/** @import { DeadLetter, Gap, Source, Status } from './types.js' */
import { get } from './api.js';
import { byId, element, reconcile, setText } from './dom.js';
import { MINUTE, counted, dateSecond, duration, fixed, words } from './format.js';
import { locate } from './market/viewport.js';
import { table } from './table.js';
import { go } from './view.js';

/** These report every few seconds. A poller reports only when it polls. */
const SOCKETS = ['binance', 'coinbase', 'yahoo'];
/** @type {Record<string, string>} */
const NAMES = { rss: 'RSS', fred: 'FRED', newsapi: 'NewsAPI' };
/** @type {Record<string, string>} */
const LEVELS = { up: 'good', degraded: 'warning', down: 'bad' };
/** The server stops counting here. */
const MOST_COUNTED = 10_000;
const MOST_LISTED = 100;
const PAYLOAD_SHOWN = 240;

/** @param {Source} source @param {number} now */
function describe(source, now) {
  const name = NAMES[source.source] ?? words(source.source);
  const silence = Math.max(0, now - Date.parse(source.updated_at));
  const socket = SOCKETS.includes(source.source);
  if (socket && source.state !== 'stopped' && silence > MINUTE) {
    return { name, level: 'warning', text: `no report for ${duration(silence)}` };
  }
  const working = source.state === 'up' || source.state === 'degraded';
  const facts = [
    source.state === 'down' ? `down for ${duration(now - Date.parse(source.since))}` : source.state,
    working && socket && source.delay_ms !== null && `${duration(source.delay_ms)} delay`,
    working && !socket && (silence < 10_000 ? 'just polled' : `polled ${duration(silence)} ago`),
    source.open_holes > 0 && counted(source.open_holes, 'open hole'),
    source.state !== 'up' && source.detail,
  ];
  return { name, level: LEVELS[source.state] ?? 'plain', text: facts.filter(Boolean).join(' · ') };
}

/** @param {string} id @param {number} count @param {string} noun */
function showCount(id, count, noun) {
  setText(byId(id), count < MOST_COUNTED ? counted(count, noun) : `${fixed(count, 0)}+ ${noun}s`);
  byId(id).classList.toggle('caution', count > 0);
}

/** Each source and each unwell process. @param {Status} status */
export function healthOf({ sources = [], unwell, now }) {
  const parts = [
    ...(unwell ?? []).map(({ detail }) => ({ name: 'Pipeline', level: 'bad', text: detail })),
    ...sources.map((source) => describe(source, Date.parse(now))),
  ];
  return sources.length ? parts : [...parts, { name: 'No live sources', level: 'plain', text: '' }];
}

/** @param {ReturnType<typeof describe>} health */
function sourceItem({ name, level, text }) {
  const item = element('li', { className: 'source' }, element('b', {}, name), text);
  item.dataset.level = level;
  return item;
}

/** @param {Status | null} status */
export function showStrip(status) {
  byId('strip').hidden = !status?.sources;
  if (!status?.sources) return;
  reconcile(byId('sources'), healthOf(status), sourceItem);
  showCount('holes', status.open_holes ?? 0, 'open hole');
  showCount('dead-letters', status.dead_letters ?? 0, 'dead letter');
}

/** @param {string} title @param {string} about @param {Record<string, string>} columns @param {Child[][]} rows */
const list = (title, about, columns, rows) => ({
  title,
  body: [
    element('p', { className: 'quiet' }, about, rows.length === MOST_LISTED && ` These are the newest ${MOST_LISTED}.`),
    rows.length ? table(columns, rows) : element('p', { className: 'summary' }, 'None so far.'),
  ],
});

async function readHoles() {
  /** @type {Gap[][]} */
  const [open, recent] = await Promise.all(['open', null].map((status) => get('gaps', { status, limit: MOST_LISTED })));
  const gaps = [...open.reverse(), ...recent.reverse().filter((gap) => gap.status !== 'open')].slice(0, MOST_LISTED);
  return list('Holes', 'Runs of trade ids that a feed skipped, open ones first.',
    { 'From (UTC)': '', To: '', Instrument: '', Status: '', 'Trade ids': 'prose', Reason: 'prose' },
    gaps.map((gap) => [
      element('button', { className: 'link', title: 'Show on the chart', onclick: () => locate(gap, Date.parse(gap.start_time), '1m') },
        dateSecond(gap.start_time)),
      gap.end_time && dateSecond(gap.end_time),
      `${gap.symbol} · ${gap.venue}`,
      gap.missing ? `${gap.status}, ${fixed(gap.missing, 0)} missing` : gap.status,
      gap.first_id < 0 ? 'feed down' : `${gap.first_id} to ${gap.last_id}`,
      gap.reason,
    ]));
}

/** @param {string} payload */
const record = (payload) => (payload.length <= PAYLOAD_SHOWN
  ? element('code', {}, payload)
  : element('details', {},
    element('summary', {}, element('code', {}, `${payload.slice(0, PAYLOAD_SHOWN)}…`), ` All ${fixed(payload.length, 0)} characters`),
    element('code', {}, payload)));

async function readDeadLetters() {
  /** @type {DeadLetter[]} */
  const letters = await get('dead_letters', { limit: MOST_LISTED });
  return list('Dead letters', 'Records that were refused, and why.', { 'Time (UTC)': '', Topic: '', Reason: 'prose', Record: 'prose' },
    letters.reverse().map(({ kafka_timestamp, topic, reason, payload }) => [dateSecond(kafka_timestamp), topic, reason, payload && record(payload)]));
}

/** The dialog of this name, if it is one of the strip's. @param {string | null} key @param {Status} status @returns {Subject | null} */
export function stripSubject(key, status) {
  if (key === 'holes') return { key, what: 'the holes', read: readHoles };
  if (key === 'dead_letters') return { key, what: 'the dead letters', read: readDeadLetters };
  if (key !== 'sources') return null;
  return { key, what: 'the sources', read: async () => ({ title: 'Sources', body: [element('ul', {}, ...healthOf(status).map(sourceItem))] }) };
}

byId('holes').onclick = () => go({ show: 'holes' });
byId('dead-letters').onclick = () => go({ show: 'dead_letters' });
byId('health').onclick = () => go({ show: 'sources' });
