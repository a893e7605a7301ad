-- What each instrument is, the venue's own trade ids, and perpetuals' funding, open interest and liquidations.

-- The view that had the name goes on under another, and the views that were built on it follow.
do $$
begin
    if (select relkind = 'v' from pg_class where oid = to_regclass('public.instruments')) then
        begin
            drop view if exists charted_instruments;
        exception when dependent_objects_still_exist then
            execute format('alter view charted_instruments rename to %I', 'charted_instruments_' || txid_current());
        end;
        alter view instruments rename to charted_instruments;
    end if;
    alter table if exists tickweave_instruments_aside rename to instruments;
end $$;

select tickweave_declare_table('instruments', '
    venue text, symbol text, asset text, base text, quote text, kind text, contract_size numeric, inverse bool,
    known_at timestamptz',
    key_columns => '{venue, symbol}', time_column => 'known_at');

-- Hops along the candles' key, so it costs one index probe per instrument. The guess from the symbol is left only for
-- rows that are older than the table.
create or replace view charted_instruments as
with recursive hop as (
    (select venue, symbol from candles order by venue, symbol limit 1)
    union all
    select following.* from hop, lateral (
        select venue, symbol from candles where (venue, symbol) > (hop.venue, hop.symbol)
        order by venue, symbol limit 1) following)
select venue, symbol, coalesce(asset, tickweave_asset(symbol)) as asset from hop left join instruments using (venue, symbol);
select tickweave_protect('charted_instruments');

-- The enricher fills in the rest of these rows when it next starts.
insert into instruments (venue, symbol, asset, known_at)
select venue, symbol, asset, 'epoch' from charted_instruments on conflict do nothing;

select tickweave_declare_table('enriched_trades', '
    symbol text, price float8, quantity float8, trade_time timestamp, news_title text, sentiment float8,
    news_time timestamp, window_start timestamp, window_end timestamp,
    venue text, trade_id int8, side text, news_id text, macro jsonb, trade_count int8,
    venue_trade_id text, id_kind text, sets_price bool',
    key_columns => '{venue, symbol, trade_id}', time_column => 'trade_time', per_record => true, adopt_with => 9);

select tickweave_declare_table('derivatives', '
    venue text, symbol text, time timestamptz, mark_price numeric, index_price numeric, funding_rate numeric,
    next_funding_time timestamptz, open_interest numeric',
    key_columns => '{venue, symbol, time}', time_column => 'time');

select tickweave_declare_table('funding', '
    venue text, symbol text, funding_time timestamptz, rate numeric',
    key_columns => '{venue, symbol, funding_time}', time_column => 'funding_time');

select tickweave_declare_table('liquidations', '
    venue text, symbol text, time timestamptz, position text, price numeric, quantity numeric, liquidation_id text',
    key_columns => '{venue, symbol, time, liquidation_id}', time_column => 'time');

-- As before, but with each trade's asset from its instrument's row.
create or replace function trades_with_news(
    within interval default '24 hours', from_time timestamptz default '-infinity', to_time timestamptz default 'infinity')
returns table (
    venue text, symbol text, trade_id int8, trade_time timestamptz, price float8, quantity float8,
    news_id text, news_title text, sentiment float8, news_time timestamptz, known boolean)
language sql stable as $$
    select t.venue, t.symbol, t.trade_id, t.trade_time at time zone 'UTC', t.price, t.quantity,
        n.news_id, n.title, n.sentiment, n.published_at, n.known_at <= t.trade_time at time zone 'UTC'
    from public.enriched_trades t
    left join public.instruments i on (i.venue, i.symbol) = (t.venue, t.symbol)
    left join lateral (select array[coalesce(i.asset, public.tickweave_asset(t.symbol)), '*'] offset 0) as own(assets) on true
    left join public.news n on n.assets && own.assets
        and n.published_at >= (t.trade_time - within) at time zone 'UTC'
        and n.published_at <= (t.trade_time + within) at time zone 'UTC'
    where t.trade_time >= from_time at time zone 'UTC' and t.trade_time < to_time at time zone 'UTC'
$$;

notify pgrst, 'reload schema';
