# Run by infra/check-terraform, with terraform.tfvars.example. The mock reaches no cluster.
mock_provider "kubernetes" {}

run "the_example_applies" {
  assert {
    condition     = length(kubernetes_manifest.service) == 7 && keys(kubernetes_manifest.poll) == ["forecaster", "fred-ingest", "news-ingest"]
    error_message = "There must be seven services, and a PingSource for each poller."
  }

  assert {
    condition     = toset(keys(kubernetes_secret_v1.service["dashboard"].data)) == toset(["DATABASE_URL", "TICKWEAVE_DASHBOARD_TOKEN"])
    error_message = "The dashboard must have its own two secrets and no other."
  }

  assert {
    condition     = kubernetes_manifest.service["sink-writer"].manifest.spec.template.spec.containers[0].readinessProbe.httpGet.path == "/q/health/live"
    error_message = "The lake's writer must keep running while PostgreSQL is down."
  }
}

run "a_dashboard_with_no_token_is_refused" {
  command = plan

  variables {
    secrets = { DATABASE_URL = "postgresql://database.example.com/tickweave" }
  }

  expect_failures = [var.secrets]
}

run "declared_streams_are_mounted" {
  variables {
    streams_file = "../../examples/flights/streams.yaml"
  }

  assert {
    condition     = [for name, service in kubernetes_manifest.service : name if length(service.manifest.spec.template.spec.volumes) > 0] == ["enricher"]
    error_message = "The enricher alone must have the file."
  }
}

run "a_named_webhook_reaches_sink_writer_alone" {
  variables {
    secrets = {
      DATABASE_URL                = "postgresql://user:password@database/tickweave"
      TICKWEAVE_DASHBOARD_TOKEN   = "sixteen-or-more-characters"
      TICKWEAVE_WEBHOOK_PHONE_URL = "https://example.com/hook"
    }
  }

  assert {
    condition     = [for name, service in module.pipeline.services : name if contains(service.secrets, "TICKWEAVE_WEBHOOK_PHONE_URL")] == ["sink-writer"]
    error_message = "sink-writer alone must have the address."
  }
}
