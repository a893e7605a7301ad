// @ts-check
/** The buttons on the plot: headlines below their candles and alerts above. */
/** @import { Layout } from './scene.js' */
import { element, fill, reconcile } from '../dom.js';
import { dateMinute, tone, words } from '../format.js';

/** Markers closer than this many pixels become one. */
const SPACING = 22;
const CLEARANCE = 21;
const MOST_IN_TIP = 3;

/**
 * @typedef {{onHeadline: (ids: string[], time: number) => void, onAlert: (id: string) => void,
 *   onSpotlight: (time: number | null) => void}} MarkerActions
 * @typedef {{id: string, time: number, kind: string, text: string, weight: number, count: number}} Item `count` is how many it stands for
 * @typedef {{lead: Item, items: Item[]}} Cluster the weightiest item stands for the rest
 */

/** @param {Item[]} items */
const total = (items) => items.reduce((sum, { count }) => sum + count, 0);

/** @param {Item[]} items @param {Layout} layout */
function cluster(items, layout) {
  /** @type {Cluster[]} */
  const clusters = [];
  for (const item of items.toSorted((a, b) => b.weight - a.weight)) {
    const near = clusters.find(({ lead }) => Math.abs(layout.x(lead.time) - layout.x(item.time)) < SPACING);
    if (near) near.items.push(item);
    else clusters.push({ lead: item, items: [item] });
  }
  return clusters.sort((a, b) => a.lead.time - b.lead.time);
}

/** Clear of every candle that the marker could touch. @param {Item} item @param {Layout} layout */
function heightOf({ time, kind }, layout) {
  const { candles, step } = layout.scene;
  const reach = (SPACING + layout.barWidth) / 2;
  const near = candles.filter((candle) => Math.abs(layout.x(candle.time + step / 2) - layout.x(time)) < reach);
  if (kind === 'alert') return near.length ? layout.y(Math.max(...near.map(({ high }) => high))) - CLEARANCE : CLEARANCE;
  const beside = near.length ? near : candles.filter((candle) => candle.time <= time).slice(-1);
  return beside.length
    ? layout.y(Math.min(...beside.map(({ low }) => low))) + CLEARANCE
    : layout.height - layout.volumeHeight - CLEARANCE;
}

export class Markers {
  #layer = element('div');
  #tip = element('div', { className: 'tip', hidden: true });
  /** @type {HTMLElement | null} */
  #hovered = null;
  #actions;

  /** @param {HTMLElement} surface @param {MarkerActions} actions */
  constructor(surface, actions) {
    this.#actions = actions;
    surface.append(this.#layer, this.#tip);
  }

  /** @param {Layout} layout */
  place(layout) {
    // The first headline of a story stands for the others.
    const stories = new Map(layout.scene.headlines.toReversed().map((each) => [each.story_id ?? each.news_id, each]));
    const headlines = [...stories.values()].map(({ news_id, time, sentiment, title, count = 1 }) => (
      { id: news_id, time, kind: tone(sentiment), text: title, weight: Math.abs(sentiment ?? 0), count }));
    const alerts = layout.scene.alerts.map(({ alert_id, time, alert_type, evidence }) => (
      { id: alert_id, time, kind: 'alert', text: evidence?.summary ?? words(alert_type), weight: Number(alert_type === 'price_spike'), count: 1 }));
    const clusters = [...cluster(headlines, layout), ...cluster(alerts, layout)];
    reconcile(this.#layer, clusters, (each) => this.#create(each), ({ items }) => items.map(({ id }) => id).join());
    clusters.forEach(({ lead }, i) => {
      const { style } = /** @type {HTMLElement} */ (this.#layer.children[i]);
      style.left = `${Math.round(layout.x(lead.time))}px`;
      style.top = `${Math.round(heightOf(lead, layout))}px`;
    });
    if (this.#hovered && !this.#hovered.isConnected) this.#leave();
  }

  /** The lists beside the chart offer the same to the keyboard. @param {Cluster} cluster */
  #create({ lead, items }) {
    const marker = element('button', { className: `marker ${lead.kind}`, tabIndex: -1, ariaLabel: lead.text },
      element('i', { className: `mark ${lead.kind}` }),
      total(items) > 1 && element('small', {}, total(items) < 1000 ? String(total(items)) : `${Math.round(total(items) / 1000)}k`));
    marker.onclick = () =>
      lead.kind === 'alert' ? this.#actions.onAlert(lead.id) : this.#actions.onHeadline(items.map(({ id }) => id), lead.time);
    marker.onpointerenter = () => this.#enter(marker, items);
    marker.onpointerleave = () => this.#leave();
    return marker;
  }

  /** @param {HTMLElement} marker @param {Item[]} items */
  #enter(marker, items) {
    const tip = this.#tip;
    const named = items.slice(0, MOST_IN_TIP);
    fill(tip,
      ...named.map(({ time, text }) => element('p', {}, element('b', {}, dateMinute(time)), ` ${text}`)),
      total(items) > named.length && element('p', {}, `and ${total(items) - named.length} more`));
    tip.hidden = false;
    const left = Math.min(marker.offsetLeft - tip.offsetWidth / 2, this.#layer.offsetWidth - tip.offsetWidth);
    const below = marker.offsetTop + 18;
    const fits = below + tip.offsetHeight < (tip.parentElement?.offsetHeight ?? 0);
    tip.style.left = `${Math.max(0, left)}px`;
    tip.style.top = `${fits ? below : marker.offsetTop - 18 - tip.offsetHeight}px`;
    this.#hovered = marker;
    if (items[0].kind !== 'alert') this.#actions.onSpotlight(items[0].time);
  }

  #leave() {
    this.#hovered = null;
    this.#tip.hidden = true;
    this.#actions.onSpotlight(null);
  }
}
