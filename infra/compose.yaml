# The whole pipeline on one machine with Docker. See docs/deploy.md.
name: tickweave

x-service: &service
  restart: unless-stopped
  mem_limit: 512m
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  depends_on:
    kafka: { condition: service_healthy }
    postgres: { condition: service_healthy }

x-kafka: &kafka
  KAFKA_BOOTSTRAP_SERVERS: kafka:9092

x-database: &database
  DATABASE_URL: postgresql://tickweave:${POSTGRES_PASSWORD:?set it in infra/.env}@postgres:5432/tickweave

services:
  trades-ingest:
    <<: *service
    build: { context: ../trades-ingest/target, dockerfile: &dockerfile "../../infra/images/${FLAVOUR:-jvm}.Dockerfile" }
    environment: *kafka

  news-ingest:
    <<: *service
    build: { context: ../news-ingest/target, dockerfile: *dockerfile }
    environment: *kafka

  fred-ingest:
    <<: *service
    build: { context: ../fred-ingest/target, dockerfile: *dockerfile }
    environment: *kafka

  enricher:
    <<: *service
    build: { context: ../enricher/target, dockerfile: *dockerfile }
    mem_limit: 1024m
    environment:
      <<: *kafka
      # Compose stops a container before it starts its successor, so a lasting id is safe.
      TICKWEAVE_INSTANCE_ID: compose

  sink-writer:
    <<: *service
    build: { context: ../sink-writer/target, dockerfile: *dockerfile }
    mem_limit: 1024m
    environment:
      <<: [*kafka, *database]
      TICKWEAVE_INSTANCE_ID: compose
      LAKEHOUSE_PATH: ${LAKEHOUSE_PATH:-/data/lake}
    volumes: ["lake:/data"]

  forecaster:
    <<: *service
    build: { context: ../forecaster/target, dockerfile: *dockerfile }
    mem_limit: 1024m
    environment:
      <<: *kafka
      LAKEHOUSE_PATH: ${LAKEHOUSE_PATH:-/data/lake}
    volumes: ["lake:/data"]

  dashboard:
    <<: *service
    build: { context: ../dashboard/target, dockerfile: *dockerfile }
    environment:
      <<: *database
      TICKWEAVE_DASHBOARD_TOKEN: ${TICKWEAVE_DASHBOARD_TOKEN:?set it in infra/.env}
    ports: ["127.0.0.1:8080:8080"]

  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:9092", --list]
      start_period: 2m
      interval: 1m
      timeout: 30s

  postgres:
    image: postgres:17-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: tickweave
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in infra/.env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    ports: ["127.0.0.1:5432:5432"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, tickweave]
      interval: 5s
      retries: 24

  prometheus:
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    volumes: ["./prometheus:/etc/prometheus:ro"]
    ports: ["127.0.0.1:9090:9090"]

volumes:
  kafka:
  lake:
  postgres:
