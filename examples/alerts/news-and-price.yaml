# A move that follows news, and the stories worth hearing of at once. The demo runs these.
alerts:
  - name: bad_news_then_drop
    move: {down: 1%, within: 15m}
    headline: {sentiment: negative, within: 30m}
    quiet: 1h
  - name: good_news_then_rise
    move: {up: 1%, within: 15m}
    headline: {sentiment: positive, within: 30m}
    quiet: 1h
  - name: hacks
    headline: {words: [hack, exploit, breach]}
