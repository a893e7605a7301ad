// @ts-check
/** Says whether what the page shows is live, stale, history, or cut off. */
/** @import { Instrument, Status } from './types.js' */
import { byId, setText } from './dom.js';
import { DAY, HOUR, MINUTE, dateMinute, duration, second } from './format.js';
import { healthOf } from './strip.js';

const STALE_AFTER = 90_000;

/** @typedef {{label: string, level: 'good' | 'plain' | 'warning' | 'bad', notice?: string}} Freshness */

/**
 * @param {Status | null} status the last one heard
 * @param {boolean} lost whether the stream is down
 * @param {Instrument | null} instrument the one on show
 * @returns {Freshness}
 */
function judge(status, lost, instrument) {
  if (lost) {
    const since = status ? ` Nothing here has changed since ${second(status.now)} UTC.` : '';
    return { label: 'Disconnected', level: 'bad', notice: `The connection to Tickweave is lost.${since} Trying again…` };
  }
  if (!status) return { label: 'Connecting', level: 'plain' };
  if (status.database !== 'ready') return { label: 'No database', level: 'bad', notice: status.detail };
  if (!instrument) return { label: 'Connected', level: 'plain' };

  const now = Date.parse(status.now);
  const last = instrument.last_trade_time
    ? Date.parse(instrument.last_trade_time)
    : Date.parse(instrument.last_window_start) + MINUTE;
  if (now - last < STALE_AFTER) {
    const down = healthOf(status).filter(({ level }) => level === 'bad');
    if (!down.length) return { label: 'Live', level: 'good' };
    return { label: `Live, but ${down.length > 1 ? `${down.length} parts are` : `${down[0].name} is`} down`, level: 'warning' };
  }

  const recording = status.sources?.some(
    (source) => source.source === instrument.venue && now - Date.parse(source.updated_at) < HOUR,
  );
  if (now - last > DAY && !recording) return { label: `History, to ${dateMinute(last)}`, level: 'plain' };
  return {
    label: 'Stale',
    level: 'warning',
    notice: `No ${instrument.symbol} trade has been stored for ${duration(now - last)}. The last was at ${dateMinute(last)} UTC.`,
  };
}

/**
 * @param {Status | null} status @param {boolean} lost @param {Instrument | null} instrument
 * @param {string | null} failure why the last request failed, if it did
 */
export function showFreshness(status, lost, instrument, failure) {
  const { label, level, notice } = judge(status, lost, instrument);
  const pill = byId('freshness');
  pill.dataset.level = level;
  setText(pill, label);

  // With nothing else on show, the empty state explains a missing database.
  const text = !lost && !byId('empty').hidden ? failure : (level !== 'bad' && failure) || notice;
  const banner = byId('notice');
  banner.hidden = !text;
  banner.dataset.level = failure ? 'bad' : level;
  setText(banner, text ?? '');
  document.body.classList.toggle('cut-off', level === 'bad');
  if (status) setText(byId('clock'), `${second(status.now)} UTC`);
}
