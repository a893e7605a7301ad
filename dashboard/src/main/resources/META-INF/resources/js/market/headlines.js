// @ts-check
/** The list of headlines, each with the price move measured around it. */
/** @import { Child } from '../dom.js' */
/** @import { Headline, Impact } from '../types.js' */
import { byId, element, reconcile } from '../dom.js';
import { brief, date, direction, percent, ratio, signed, tone } from '../format.js';

const MOST_LISTED = 200;

/** The address, if it is one that is safe to follow. @param {string | null} url */
function webAddress(url) {
  return url && /^https?:\/\//i.test(url) && URL.canParse(url) ? url : null;
}

/** @param {Headline} headline @param {Child} time @param {Child} [more] */
export function headlineItem({ title, url, source, sentiment }, time, more) {
  const href = webAddress(url);
  const score = sentiment === null || sentiment === undefined ? 'not scored' : `${tone(sentiment)} ${signed(sentiment)}`;
  return element('li', { className: 'headline' },
    element('i', { className: `mark ${tone(sentiment ?? null)}` }),
    href
      ? element('a', { className: 'title', href, target: '_blank', rel: 'noopener noreferrer' }, title)
      : element('span', { className: 'title' }, title),
    element('p', { className: 'byline' }, time, source && ' · ', source && element('bdi', {}, source), ` · ${score}`),
    more);
}

/** @param {Impact} impact */
function impactFigures(impact) {
  /** @param {string} label @param {string} text @param {string} className */
  const figure = (label, text, className, title = '') => element('div', { title }, element('dt', {}, label), element('dd', { className }, text));
  const move = (/** @type {string} */ label, /** @type {number | null} */ value, title = '') => figure(label, percent(value), direction(value), title);
  /** Without trades, only candles can tell, and their moves start before the headline. */
  const after = (/** @type {'1m' | '5m' | '30m'} */ span) => (impact[`after_${span}`] === null
    ? move(`${span} around`, impact[`return_${span}`], 'From the start of the candle that holds the headline')
    : move(`${span} after`, impact[`after_${span}`], 'From the last trade before the headline'));
  const { return_before_5m, return_1m, return_5m, return_30m, after_1m } = impact;
  if ([return_before_5m, return_1m, return_5m, return_30m, after_1m].every((value) => value === null)) return null;
  return element('dl', { className: 'impact' },
    move('5m before', return_before_5m), after('1m'), after('5m'), after('30m'), figure('Volume', ratio(impact.volume_ratio), ''));
}

/**
 * @param {Array<Headline & {time: number}>} headlines oldest first
 * @param {Map<string, Impact>} impacts
 * @param {number} near the time whose date goes without saying
 * @param {string | false} none what an empty list means, once it has been read
 * @param {{onLocate: (time: number) => void, onSpotlight: (time: number | null) => void}} actions
 */
export function showHeadlines(headlines, impacts, near, none, { onLocate, onSpotlight }) {
  if (!headlines.length) {
    const text = none || 'Loading…';
    return reconcile(byId('headlines'), [text], () => element('li', { className: 'none' }, text));
  }
  const today = date(near);
  reconcile(byId('headlines'), headlines.slice(-MOST_LISTED).reverse(), (headline) => {
    const impact = impacts.get(headline.news_id);
    const time = element('button', { title: 'Show on the chart', onclick: () => onLocate(headline.time) }, brief(headline.time, near));
    const item = headlineItem(headline, time, impact && impactFigures(impact));
    item.dataset.id = headline.news_id;
    for (const type of ['pointerenter', 'focusin']) item.addEventListener(type, () => onSpotlight(headline.time));
    for (const type of ['pointerleave', 'focusout']) item.addEventListener(type, () => onSpotlight(null));
    return item;
  }, ({ news_id }) => JSON.stringify([news_id, today, impacts.get(news_id)]));
}

/** Marks the headlines behind a marker, and scrolls to them. False if none is listed. @param {string[]} ids */
export function revealHeadline(ids) {
  for (const item of byId('headlines').querySelectorAll('li')) {
    item.classList.toggle('chosen', ids.includes(item.dataset.id ?? ''));
  }
  const first = byId('headlines').querySelector('.chosen');
  first?.scrollIntoView({ block: 'nearest' });
  return first !== null;
}
