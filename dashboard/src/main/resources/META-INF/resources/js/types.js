// @ts-check
/**
 * The rows of the API, as far as the page reads them. Times are ISO 8601 text.
 *
 * @typedef {{venue: string, symbol: string, asset: string, price: number, change: number | null,
 *   change_since: string, first_window_start: string, last_window_start: string,
 *   last_trade_time: string | null, width: string}} Instrument
 * @typedef {{venue: string, symbol: string, width: string, window_start: string, open: number, high: number,
 *   low: number, close: number, volume: number | null, trade_count: number | null, status: string}} Candle
 * @typedef {{news_id: string, title: string, source: string | null, url: string | null, published_at: string,
 *   sentiment: number | null, assets?: string[] | null, story_id?: string | null, count?: number}} Headline
 * @typedef {{news_id: string, published_at: string, return_before_5m: number | null, return_1m: number | null,
 *   return_5m: number | null, return_30m: number | null, volume_ratio: number | null,
 *   after_1m: number | null, after_5m: number | null, after_30m: number | null}} Impact
 * @typedef {{summary?: string, headlines?: Headline[]} & Record<string, unknown>} Evidence
 * @typedef {{alert_id: string, alert_type: string, venue: string | null, symbol: string, price: number | null,
 *   threshold: number, value: number, event_time: string, evidence: Evidence | null, live: boolean}} Alert
 * @typedef {{indicator: string, date: string, value: number, frequency: string | null, known_at: string,
 *   estimated: boolean | null}} MacroValue
 * @typedef {{venue: string, symbol: string, first_id: number, last_id: number, status: string, missing: number | null,
 *   start_time: string, end_time: string | null, reason: string | null}} Gap
 * @typedef {{topic: string, reason: string, payload: string | null, kafka_timestamp: string}} DeadLetter
 * @typedef {{source: string, state: string, since: string, detail: string | null, delay_ms: number | null,
 *   updated_at: string, open_holes: number}} Source
 * @typedef {{database: 'ready' | 'unset' | 'unreachable' | 'not_migrated' | 'busy' | 'failed', detail?: string,
 *   now: string, simulated: boolean, sources?: Source[], open_holes?: number, dead_letters?: number,
 *   rollups?: number, unwell: {process: string, detail: string}[]}} Status
 * @typedef {{name: string, columns: {name: string, type: string}[], key: string[]}} Rollup
 * @typedef {{from: number, to: number}} Range epoch milliseconds, `to` excluded
 */
export {};
