# Levels, heavy trading, and how Bitcoin takes the inflation figure.
alerts:
  - name: btc_above_65k
    symbol: BTCUSDT
    price: {crosses_above: 65000}
    quiet: 4h
  - name: btc_below_60k
    symbol: BTCUSDT
    price: {crosses_below: 60000}
    quiet: 4h
  - name: heavy_selling
    symbol: BTCUSDT
    move: {down: 1.5%, within: 10m}
    volume: {above: 1000, within: 10m}
  - name: inflation
    macro: {series: CPIAUCSL}
  - name: drop_after_inflation
    symbol: BTCUSDT
    move: {down: 1%, within: 30m}
    macro: {series: CPIAUCSL, within: 1h}
    quiet: 1h
