// @ts-check
/** The strip along the bottom: each source's state and delay, open holes and dead letters. */
/** @import { Child } from './dom.js' */
/** @import { DeadLetter, Gap, Source, Status } from './types.js' */
import { get } from './api.js';
import { openDialog } from './dialog.js';
import { byId, element, reconcile, setText } from './dom.js';
import { attempt } from './failure.js';
import { MINUTE, counted, dateSecond, duration, fixed, words } from './format.js';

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

/** @param {Status | null} status */
export function showStrip(status) {
  byId('strip').hidden = !status?.sources;
  if (!status?.sources) return;
  const sources = status.sources.map((source) => describe(source, Date.parse(status.now)));
  const unwell = status.unwell.map(({ detail }) => ({ name: 'Pipeline', level: 'bad', text: detail }));
  const shown = [...unwell, ...(sources.length ? sources : [{ name: 'No live sources', level: 'plain', text: '' }])];
  reconcile(byId('sources'), shown, ({ name, level, text }) => {
    const item = element('li', { className: 'source' }, element('b', {}, name), text);
    item.dataset.level = level;
    return item;
  });
  showCount('holes', status.open_holes ?? 0, 'open hole');
  showCount('dead-letters', status.dead_letters ?? 0, 'dead letter');
}

/** The last two columns hold prose. @param {string} title @param {string} about @param {string[]} heads @param {Child[][]} rows */
function openList(title, about, heads, rows) {
  const cells = (/** @type {Child[]} */ row) =>
    row.map((cell, i) => element('td', { className: i < heads.length - 2 ? '' : 'prose' }, cell));
  const table = element('table', {},
    element('thead', {}, element('tr', {}, ...heads.map((head) => element('th', {}, head)))),
    element('tbody', {}, ...rows.map((row) => element('tr', {}, ...cells(row)))));
  openDialog(title, [
    element('p', { className: 'quiet' }, about, rows.length === MOST_LISTED && ` These are the newest ${MOST_LISTED}.`),
    rows.length ? element('div', { className: 'scroller' }, table) : element('p', { className: 'summary' }, 'None so far.'),
  ]);
}

async function openHoles() {
  /** @type {Gap[][]} */
  const [open, recent] = await Promise.all(['open', null].map((status) => get('gaps', { status, limit: MOST_LISTED })));
  const gaps = [...open.reverse(), ...recent.reverse().filter((gap) => gap.status !== 'open')].slice(0, MOST_LISTED);
  openList('Holes', 'Runs of trade ids that a feed skipped, open ones first.',
    ['From (UTC)', 'Instrument', 'Status', 'Trade ids', 'Reason'],
    gaps.map((gap) => [
      dateSecond(gap.start_time),
      `${gap.symbol} · ${gap.venue}`,
      gap.missing ? `${gap.status}, ${fixed(gap.missing, 0)} missing` : gap.status,
      gap.first_id < 0 ? 'feed down' : `${gap.first_id} to ${gap.last_id}`,
      gap.reason,
    ]));
}

async function openDeadLetters() {
  /** @type {DeadLetter[]} */
  const letters = await get('dead_letters', { limit: MOST_LISTED });
  openList('Dead letters', 'Records that were refused, and why.', ['Time (UTC)', 'Topic', 'Reason', 'Record'],
    letters.reverse().map(({ kafka_timestamp, topic, reason, payload }) => [
      dateSecond(kafka_timestamp),
      topic,
      reason,
      payload && element('code', {}, payload.slice(0, PAYLOAD_SHOWN), payload.length > PAYLOAD_SHOWN && '…'),
    ]));
}

byId('holes').onclick = () => attempt('the holes', openHoles);
byId('dead-letters').onclick = () => attempt('the dead letters', openDeadLetters);
