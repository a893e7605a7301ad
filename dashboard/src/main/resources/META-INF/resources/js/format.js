// @ts-check
/** Numbers and times as the page writes them. Times are always UTC. */

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const ABSENT = '–';
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const EXACT = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 15 });
const SIGNIFICANT = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 8 });
/** @type {Intl.NumberFormat[]} */
const FIXED = [];

/** @param {number | null} value @param {number} digits */
export function fixed(value, digits) {
  if (value === null) return ABSENT;
  FIXED[digits] ??= new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return FIXED[digits].format(value).replace('-', '−');
}

/** Decimal places by magnitude, so that a live price keeps its width. @param {number} value */
export function priceDigits(value) {
  const magnitude = Math.floor(Math.log10(Math.abs(value) || 1));
  return Math.min(18, Math.max(2, (magnitude < -2 ? 5 : 4) - magnitude));
}

/** @param {number | null} value */
export const price = (value) => fixed(value, priceDigits(value ?? 1));

/** @param {number | null} value */
export const number = (value) => (value === null ? ABSENT : SIGNIFICANT.format(value).replace('-', '−'));

/** @param {number | null} value */
export const exact = (value) => (value === null ? ABSENT : EXACT.format(value));

/** @param {number | null} value */
export function signed(value) {
  if (value === null) return ABSENT;
  const size = fixed(Math.abs(value), 2);
  return size === '0.00' ? size : (value > 0 ? '+' : '−') + size;
}

/** @param {number | null} fraction */
export const percent = (fraction) => (fraction === null ? ABSENT : `${signed(fraction * 100)}%`);

/** @param {number | null} value */
export const ratio = (value) => (value === null ? ABSENT : `${fixed(value, 1)}×`);

/** The class that colours a change, or none for one that rounds to zero. @param {number | null} fraction */
export function direction(fraction) {
  if (fraction === null || Math.abs(fraction) < 0.00005) return '';
  return fraction > 0 ? 'up' : 'down';
}

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${fixed(count, 0)} ${noun}${count === 1 ? '' : 's'}`;

/** `price_spike` as `Price spike`. @param {string} name */
export const words = (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');

/** @typedef {number | string} Time epoch milliseconds or ISO text */

/** @param {Time} time */
export const iso = (time) => new Date(time).toISOString().replace('.000', '');

/** @param {Time} time */
export const minute = (time) => iso(time).slice(11, 16);

/** @param {Time} time */
export const second = (time) => iso(time).slice(11, 19);

/** @param {Time} time */
export const month = (time) => `${MONTHS[new Date(time).getUTCMonth()]} ${new Date(time).getUTCFullYear()}`;

/** @param {Time} time */
export const day = (time) => `${new Date(time).getUTCDate()} ${MONTHS[new Date(time).getUTCMonth()]}`;

/** @param {Time} time */
export const date = (time) => `${day(time)} ${new Date(time).getUTCFullYear()}`;

/** @param {Time} time */
export const dateMinute = (time) => `${date(time)} ${minute(time)}`;

/** @param {Time} time */
export const dateSecond = (time) => `${date(time)} ${second(time)}`;

/** A time with only as much of its date as differs from that of `near`. @param {Time} time @param {Time} near */
export function brief(time, near) {
  if (date(time) === date(near)) return minute(time);
  return iso(time).slice(0, 4) === iso(near).slice(0, 4) ? `${day(time)} ${minute(time)}` : dateMinute(time);
}

/** @param {number} millis */
export function duration(millis) {
  const size = Math.abs(millis);
  if (size < 1000) return `${fixed(millis, 0)} ms`;
  if (size < 2 * MINUTE) return `${fixed(millis / 1000, size < 10_000 ? 1 : 0)} s`;
  if (size < 2 * HOUR) return `${fixed(millis / MINUTE, 0)} min`;
  return size < 2 * DAY ? `${fixed(millis / HOUR, 0)} h` : `${fixed(millis / DAY, 0)} days`;
}

/** The same three classes as `tickweave score`. @param {number | null} sentiment */
export function tone(sentiment) {
  if (sentiment === null || Math.abs(sentiment) < 0.15) return 'neutral';
  return sentiment > 0 ? 'positive' : 'negative';
}
