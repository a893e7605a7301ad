// @ts-check
/** The stored instruments: which one is chosen, its quote, and the tickers that switch between them. */
/** @import { Instrument } from '../types.js' */
import { get } from '../api.js';
import { byId, element, reconcile, setText } from '../dom.js';
import { DAY, HOUR, brief, date, direction, percent, price, words } from '../format.js';
import { go, view } from '../view.js';

/** The rest are in the menu. */
const MOST_TICKERS = 24;

/** @param {{venue: string, symbol: string}} instrument */
const keyOf = ({ venue, symbol }) => JSON.stringify([venue, symbol]);

/** @param {Instrument} instrument */
const nameOf = ({ venue, symbol }) => `${symbol} · ${words(venue)}`;

/** @param {Instrument} instrument */
const newest = (instrument) => Date.parse(instrument.last_window_start);

/** @param {Instrument} instrument */
const isNamed = ({ venue, symbol }) =>
  symbol === view.symbol?.toUpperCase() && (!view.venue || venue === view.venue.toLowerCase());

export class Instruments {
  loaded = false;
  /** @type {Map<string, Instrument>} */
  #byKey = new Map();
  /** The one shown when the address names none. It stays put while prices arrive. */
  #opening = '';
  #listed = 0;
  /** @type {Instrument[] | null} */
  #sorted = null;
  #select = byId('instrument', HTMLSelectElement);

  constructor() {
    this.#select.onchange = () => this.#choose(this.#select.value);
    byId('find').oninput = () => this.#choose(this.#keysByName().get(byId('find', HTMLInputElement).value) ?? '');
  }

  async load() {
    /** @type {Instrument[]} */
    const rows = await get('instruments');
    rows.forEach((row) => this.put(row));
    this.loaded = true;
  }

  /** @param {Instrument} instrument */
  put(instrument) {
    this.#byKey.set(keyOf(instrument), instrument);
    this.#sorted = null;
  }

  all() {
    return (this.#sorted ??= [...this.#byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, instrument]) => instrument));
  }

  /** The one in the address, or else one with the newest data, Bitcoin if it can be. */
  chosen() {
    const all = this.all();
    if (!this.#opening && all.length) {
      const latest = Math.max(...all.map(newest));
      const current = all.filter((instrument) => latest - newest(instrument) < HOUR);
      this.#opening = keyOf(current.find(({ asset }) => asset === 'BTC') ?? current[0]);
    }
    return all.find(isNamed) ?? this.#byKey.get(this.#opening) ?? null;
  }

  /** What to tell someone whose address names an instrument that is not stored. */
  complaint() {
    return view.symbol && !this.all().some(isNamed) ? `Nothing is stored for ${view.symbol}. This is another instrument.` : null;
  }

  /** @param {Instrument} chosen */
  draw(chosen) {
    const all = this.all();
    if (this.#listed !== all.length) this.#drawMenus(all);
    if (this.#select.value !== keyOf(chosen)) this.#select.value = keyOf(chosen);

    const fullDay = newest(chosen) - Date.parse(chosen.change_since) === DAY;
    const period = fullDay ? '24 h' : `since ${brief(chosen.change_since, newest(chosen))}`;
    setText(byId('price'), price(chosen.price));
    byId('change').className = direction(chosen.change);
    setText(byId('change'), percent(chosen.change));
    setText(byId('period'), period);
    setText(byId('price-time'), Date.now() - newest(chosen) < DAY ? 'Latest' : `Latest, ${date(newest(chosen))}`);
    document.title = `${chosen.symbol} ${price(chosen.price)} · Tickweave`;
    this.#drawTickers(all.filter((row, i) => i < MOST_TICKERS || row === chosen), chosen);
  }

  /** The menu groups them by asset, and with many there is a field to find one by typing. @param {Instrument[]} all */
  #drawMenus(all) {
    this.#listed = all.length;
    const assets = [...new Set(all.map(({ asset }) => asset))].sort();
    const groups = new Map(assets.map((label) => [label, element('optgroup', { label })]));
    for (const row of all) groups.get(row.asset)?.append(new Option(nameOf(row), keyOf(row)));
    this.#select.replaceChildren(...groups.values());
    byId('find').hidden = all.length <= MOST_TICKERS;
    byId('names').replaceChildren(...[...this.#keysByName().keys()].map((name) => new Option(name)));
  }

  #keysByName() {
    return new Map(this.all().map((row) => [nameOf(row), keyOf(row)]));
  }

  /** @param {Instrument[]} shown @param {Instrument} chosen */
  #drawTickers(shown, chosen) {
    const tickers = byId('tickers');
    tickers.hidden = shown.length < 2;
    reconcile(tickers, shown, (row) => element('button', { className: 'ticker', onclick: () => this.#choose(keyOf(row)) },
      element('b', {}, row.symbol), element('span'), element('span', { className: 'quiet' }, words(row.venue)), element('span')), keyOf);
    shown.forEach((row, i) => {
      const [, last, , change] = tickers.children[i].children;
      tickers.children[i].ariaCurrent = String(row === chosen);
      setText(last, price(row.price));
      setText(change, percent(row.change));
      change.className = direction(row.change);
    });
  }

  /** Keeps the time in view, if the other instrument has candles then. @param {string} key */
  #choose(key) {
    const next = this.#byKey.get(key);
    if (!next) return;
    const to = Date.parse(view.to ?? '');
    const covered = to > Date.parse(next.first_window_start) && to < newest(next);
    byId('find', HTMLInputElement).value = '';
    go({ venue: next.venue, symbol: next.symbol, ...(!covered && { to: null, at: null, bars: null }) });
  }
}
