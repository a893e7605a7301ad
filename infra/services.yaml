# The services, as every way of deploying them sees them.
#
# kind         stream: always running, with CPU between requests. poller: called on a schedule. web: runs when visited
# memory_mib   the container's limit, for the native and the JVM image alike
# scales_out   whether several instances share the work
# kafka        whether it gets the broker's secrets
# secrets      the other secrets that it may read
trades-ingest:
  kind: stream
  memory_mib: 512
  scales_out: false
  kafka: true
  secrets: []
news-ingest:
  kind: poller
  memory_mib: 512
  scales_out: false
  kafka: true
  secrets: [NEWS_API_KEY, TICKWEAVE_RSS_URLS]
fred-ingest:
  kind: poller
  memory_mib: 512
  scales_out: false
  kafka: true
  secrets: [FRED_API_KEY]
enricher:
  kind: stream
  memory_mib: 1024
  scales_out: true
  kafka: true
  secrets: []
sink-writer:
  kind: stream
  memory_mib: 1024
  scales_out: true
  kafka: true
  secrets:
    - DATABASE_URL
    - SUPABASE_KEY
    - AWS_ACCESS_KEY_ID
    - AWS_SECRET_ACCESS_KEY
    - REDIS_URL
    - TICKWEAVE_WEBHOOK_URL
    - TICKWEAVE_WEBHOOK_SECRET
forecaster:
  kind: poller
  memory_mib: 1024
  scales_out: false
  kafka: true
  secrets: [AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY]
dashboard:
  kind: web
  memory_mib: 512
  scales_out: true
  kafka: false
  secrets: [DATABASE_URL, TICKWEAVE_DASHBOARD_TOKEN]
