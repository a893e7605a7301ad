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

  # Only the enricher reads these. Each has a folder of its own, since Cloud Run mounts one file in a folder.
  files = {
    for kind, source in { streams = var.streams_file, alerts = var.alerts_file } : kind => {
      reader                      = "enricher"
      folder                      = "/etc/tickweave-${kind}"
      name                        = "${kind}.yaml"
      text                        = file(source)
    } if source != ""
  }
  files_of          = { for name in keys(local.catalogue) : name => { for kind, file in local.files : kind => file if file.reader == name } }
  files_environment = { for name, files in local.files_of : name => { for kind, file in files : "TICKWEAVE_${upper(kind)}" => "${file.folder}/${file.name}" } }

  # The webhooks that alert rules name.
  webhook_secret  = "^TICKWEAVE_WEBHOOK_[A-Z][A-Z0-9_]*_(URL|SECRET)$"
  webhook_secrets = [for secret in var.secret_names : secret if can(regex(local.webhook_secret, secret))]

  services = {
    for name, service in local.catalogue : name => {
      kind          = service.kind
      image         = "${var.registry}/${name}:${var.image_tag}"
      memory        = "${lookup(var.memory_mib, name, service.memory_mib)}Mi"
      min_instances = service.kind == "stream" ? lookup(var.instances, name, 1) : 0
      max_instances = lookup(var.instances, name, 1)
      environment   = merge(var.settings, local.environment_of_kind[service.kind], local.files_environment[name], { TICKWEAVE_HOST = "0.0.0.0" })
      secrets       = concat([for secret in local.readable[name] : secret if contains(var.secret_names, secret)], name == "sink-writer" ? local.webhook_secrets : [])
      files         = local.files_of[name]

      # The dashboard's live stream is one long request.
      timeout_seconds = service.kind == "web" ? 600 : 300
    }
  }
}
