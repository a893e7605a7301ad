# Run by infra/check-terraform, with terraform.tfvars.example. The mock reaches no cloud.
mock_provider "google" {
  mock_resource "google_service_account" {
    defaults = {
      email  = "account@my-project.iam.gserviceaccount.com"
      member = "serviceAccount:account@my-project.iam.gserviceaccount.com"
    }
  }
}

run "the_registry_can_be_made_first" {
  plan_options {
    target = [google_artifact_registry_repository.images]
  }

  assert {
    condition     = output.registry == "europe-west1-docker.pkg.dev/my-project/tickweave"
    error_message = "The registry is not where docs/deploy.md pushes to."
  }
}

run "the_rest_follows" {
  assert {
    condition     = length(google_cloud_run_v2_service.service) == 7 && keys(google_cloud_scheduler_job.poll) == ["forecaster", "fred-ingest", "news-ingest"]
    error_message = "There must be seven services, and a job for each poller."
  }

  assert {
    condition     = google_secret_manager_secret_version.secret["AWS_SECRET_ACCESS_KEY"].secret_data == google_storage_hmac_key.lake.secret
    error_message = "The lake's key does not reach Secret Manager."
  }
}

run "a_public_dashboard_is_refused" {
  command = plan

  variables {
    dashboard_viewers = ["allUsers"]
  }

  expect_failures = [var.dashboard_viewers]
}

run "declared_streams_are_mounted" {
  variables {
    streams_file = "../../examples/flights/streams.yaml"
  }

  assert {
    condition     = [for name, service in google_cloud_run_v2_service.service : name if length(service.template[0].volumes) > 0] == ["enricher"]
    error_message = "The enricher alone must have the file."
  }
}
