# Works out how each service of ../services.yaml is run, whatever the platform. Creates nothing.

terraform {
  required_version = ">= 1.9"
}

locals {
  catalogue = yamldecode(file("${path.module}/../services.yaml"))

  brokers = ["KAFKA_BOOTSTRAP_SERVERS", "CONFLUENT_BOOTSTRAP", "EVENTHUBS_CONNECTION_STRING"]
  kafka_secrets = [
    "CONFLUENT_API_KEY",
    "CONFLUENT_SECRET",
    "EVENTHUBS_CONNECTION_STRING",
    "TICKWEAVE_KAFKA_SASL_JAAS_CONFIG",
    "TICKWEAVE_KAFKA_SSL_KEYSTORE_KEY",
    "TICKWEAVE_KAFKA_SSL_KEY_PASSWORD",
  ]
  readable      = { for name, service in local.catalogue : name => concat(service.secrets, service.kafka ? local.kafka_secrets : []) }
  known_secrets = sort(distinct(flatten(values(local.readable))))

  # Old and new instances overlap in a rollout, and would fence each other if they shared an instance id.
  # An idle exit would only be restarted.
  reserved = ["PORT", "TICKWEAVE_HOST", "TICKWEAVE_INSTANCE_ID", "TICKWEAVE_IDLE_EXIT", "TICKWEAVE_POLL_ON_REQUEST", "TICKWEAVE_DASHBOARD_AUTH"]

  environment_of_kind = {
    stream = { TICKWEAVE_STATE_DIR = "/tmp/tickweave" }
    poller = { TICKWEAVE_POLL_ON_REQUEST = "true" }
    web    = {}
  }

  default_schedules = {
    # Each call asks every source, and NewsAPI's free plan allows 100 requests a day.
    news-ingest = contains(var.secret_names, "NEWS_API_KEY") ? "0 * * * *" : "*/2 * * * *"
    fred-ingest = "30 22 * * *"
    # The hour's last candle must be in the lake. The second call is for when it was late.
    forecaster = "2,8 * * * *"
  }

  # By service: only the enricher reads it, and the others learn its tables through Kafka.
  streams = var.streams_file == "" ? {} : {
    enricher = { folder = "/etc/tickweave", name = "streams.yaml", text = file(var.streams_file) }
  }
  streams_environment = { for name, file in local.streams : name => { TICKWEAVE_STREAMS = "${file.folder}/${file.name}" } }

  services = {
    for name, service in local.catalogue : name => {
      kind          = service.kind
      image         = "${var.registry}/${name}:${var.image_tag}"
      memory        = "${lookup(var.memory_mib, name, service.memory_mib)}Mi"
      min_instances = service.kind == "stream" ? lookup(var.instances, name, 1) : 0
      max_instances = lookup(var.instances, name, 1)
      environment   = merge(var.settings, local.environment_of_kind[service.kind], lookup(local.streams_environment, name, {}), { TICKWEAVE_HOST = "0.0.0.0" })
      secrets       = [for secret in local.readable[name] : secret if contains(var.secret_names, secret)]
      streams_files = [for reader, file in local.streams : file if reader == name]

      # The dashboard's live stream is one long request.
      timeout_seconds = service.kind == "web" ? 600 : 300
    }
  }
}
