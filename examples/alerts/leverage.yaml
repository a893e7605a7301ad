# Crowded positions in perpetual contracts, and their unwinding.
alerts:
  - name: crowded_longs
    funding: {above: 0.05%}
    quiet: 8h
  - name: crowded_shorts
    funding: {below: -0.03%}
    quiet: 8h
  - name: longs_flushed
    venue: binance-futures
    symbol: BTCUSDT
    move: {down: 1%, within: 5m}
    liquidations: {position: long, above: 2000000, within: 5m}
    quiet: 30m
