-- Forecasts of volatility, with their outcomes.

select tickweave_declare_table('forecasts', '
    venue text, symbol text, made_at timestamptz, horizon text, model text, volatility float8, return_p05 float8,
    return_p50 float8, return_p95 float8, realized_volatility float8, realized_return float8, live bool,
    trained_until timestamptz',
    key_columns => '{venue, symbol, made_at, horizon, model}', time_column => 'made_at');
