// @ts-check
/** Joins the parts: chooses the page, and hands each event to whatever shows it. */
/** @import { Status } from './types.js' */
import { address, get } from './api.js';
import { showDialog } from './dialog.js';
import { byId, oncePerFrame, setText } from './dom.js';
import { attempt, currentFailure, onAttempt } from './failure.js';
import { showFreshness } from './freshness.js';
import { evidenceOf } from './market/evidence.js';
import { Instruments } from './market/instruments.js';
import { Market } from './market/market.js';
import { Rollups } from './rollups.js';
import { Stream } from './stream.js';
import { showStrip, stripSubject } from './strip.js';
import { startTheme } from './theme.js';
import { go, onView, spellOutWith, view } from './view.js';

/** The stream carries the newest rows. Impact and repairs further back are found by reading again. */
const REFRESH_MILLIS = 20_000;

/** @type {Status | null} */
let status = null;
let lost = false;

startTheme();
const redraw = oncePerFrame(draw);
const instruments = new Instruments();
const market = new Market(instruments, redraw);
const rollups = new Rollups();
const stream = new Stream(
  {
    status: receiveStatus,
    instrument: andRedraw((row) => instruments.put(row)),
    candle: andRedraw((row) => market.history?.putCandle(row)),
    news: andRedraw((row) => market.history?.putHeadline(row)),
    alert: andRedraw((row) => market.history?.putAlert(row)),
  },
  refresh,
  andRedraw(() => (lost = true)),
);

/** @param {(row?: any) => unknown} handle */
function andRedraw(handle) {
  return (/** @type {unknown} */ row = undefined) => {
    handle(row);
    redraw();
  };
}

/** @param {Status} next */
function receiveStatus(next) {
  const changed = status?.database !== next.database || status.open_holes !== next.open_holes;
  status = next;
  lost = false;
  if (changed) refresh();
  redraw();
}

function refresh() {
  if (status?.database !== 'ready' || lost || document.hidden) return;
  attempt('the instruments', () => instruments.load());
  market.refresh();
}

/** @returns {'market' | 'rollups' | 'empty' | null} null until enough is known to choose */
function choosePage() {
  if (!status) return null;
  if (!instruments.loaded) return status.database === 'ready' ? null : 'empty';
  const wanted = view.page ?? (instruments.all().length ? 'market' : 'rollups');
  if (wanted === 'rollups' && (status.rollups ?? rollups.count)) return 'rollups';
  return instruments.all().length ? 'market' : 'empty';
}

/** @param {Status} known */
function showEmpty({ database, detail, sources, simulated }) {
  const ready = database === 'ready';
  const expected = simulated || sources?.some((source) => source.state !== 'stopped');
  const title = expected ? 'Waiting for the first trade' : 'Nothing is recorded yet';
  const advice = expected
    ? 'The chart appears as soon as one is stored. Each source’s state is at the foot of the page.'
    : 'The chart appears as soon as a trade is stored. To get some, start Tickweave in one of these ways.';
  setText(byId('empty-title'), ready ? title : 'Waiting for the database');
  setText(byId('empty-detail'), ready ? advice : `${detail} The page carries on by itself once that changes.`);
  byId('next-steps').hidden = ready ? Boolean(expected) : database !== 'unset';
}

/** @param {string} page @param {Status} known */
function chooseDialog(page, known) {
  if (view.alert) return evidenceOf(view.alert);
  return view.show === 'study' && page === 'market' ? market.study() : stripSubject(view.show, known);
}

/** What the address asks for that is not there. @param {string | null} page */
function complaint(page) {
  if (page === 'rollups') return rollups.complaint;
  if (page && view.page === 'rollups' && status?.database === 'ready') return 'No rollup is declared.';
  return page === 'market' ? instruments.complaint() : null;
}

function draw() {
  const page = choosePage();
  for (const id of ['market', 'rollups', 'empty']) byId(id).hidden = id !== page;
  byId('pages').hidden = !(status?.rollups ?? rollups.count);
  byId('to-market').ariaCurrent = String(page !== 'rollups');
  byId('to-rollups').ariaCurrent = String(page === 'rollups');
  byId('simulated').hidden = !status?.simulated;

  const readable = status?.database === 'ready' && !lost;
  if (page === 'market') market.draw(readable);
  else document.title = 'Tickweave';
  if (page === 'rollups' && readable) rollups.draw();
  if (page === 'empty' && status) showEmpty(status);
  if (readable && status && page) showDialog(chooseDialog(page, status));

  const instrument = page === 'market' ? instruments.chosen() : null;
  showFreshness(status, lost, instrument, currentFailure() ?? complaint(page));
  showStrip(status);
  if (status || lost) stream.follow(address('stream', market.history?.streamed));
}

byId('to-market').onclick = () => go({ page: 'market' });
byId('to-rollups').onclick = () => go({ page: 'rollups' });
spellOutWith(() => (choosePage() === 'market' && !byId('market').hidden ? market.spelledOut() : {}));
onView(redraw);
onAttempt(redraw);
setInterval(refresh, REFRESH_MILLIS);
get('status').then(receiveStatus, andRedraw(() => (lost = true)));
