# For compose.yaml. The dashboard is left out: its metrics need its token, and no rule reads them.
global:
  scrape_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: tickweave
    metrics_path: /q/metrics
    static_configs:
      - targets: ["trades-ingest:8080", "news-ingest:8080", "fred-ingest:8080", "enricher:8080", "sink-writer:8080", "forecaster:8080"]
