resource "google_service_account" "service" {
  for_each = module.pipeline.services

  account_id   = "${var.name}-${each.key}"
  display_name = "Tickweave ${each.key}"

  depends_on = [google_project_service.api]
}

resource "google_cloud_run_v2_service" "service" {
  for_each = module.pipeline.services

  name     = "${var.name}-${each.key}"
  location = var.region
  # Every service demands IAM. All but the dashboard also refuse traffic from outside the project.
  ingress = each.value.kind == "web" ? "INGRESS_TRAFFIC_ALL" : "INGRESS_TRAFFIC_INTERNAL_ONLY"
  # No service holds data.
  deletion_protection = false

  template {
    service_account = google_service_account.service[each.key].email
    timeout         = "${each.value.timeout_seconds}s"

    scaling {
      min_instance_count = each.value.min_instances
      max_instance_count = each.value.max_instances
    }

    dynamic "volumes" {
      for_each = each.value.files

      content {
        name = volumes.key

        secret {
          secret = google_secret_manager_secret.file[volumes.key].secret_id

          items {
            path    = volumes.value.name
            version = google_secret_manager_secret_version.file[volumes.key].version
          }
        }
      }
    }

    containers {
      image = each.value.image

      ports {
        container_port = module.pipeline.http.port
      }

      resources {
        limits            = { cpu = "1", memory = each.value.memory }
        cpu_idle          = each.value.kind != "stream"
        startup_cpu_boost = true
      }

      dynamic "env" {
        for_each = merge(each.value.environment, each.value.kind == "web" ? { TICKWEAVE_DASHBOARD_AUTH = "platform" } : {})

        content {
          name  = env.key
          value = env.value
        }
      }

      dynamic "env" {
        for_each = each.value.secrets

        content {
          name = env.value

          value_source {
            secret_key_ref {
              secret = google_secret_manager_secret.secret[env.value].secret_id
              # Not "latest": a new value then makes a new revision.
              version = google_secret_manager_secret_version.secret[env.value].version
            }
          }
        }
      }

      dynamic "volume_mounts" {
        for_each = each.value.files

        content {
          name       = volume_mounts.key
          mount_path = volume_mounts.value.folder
        }
      }

      # Not readiness: with PostgreSQL down, sink-writer must still start and write the lake.
      startup_probe {
        period_seconds    = 3
        timeout_seconds   = 2
        failure_threshold = 60

        http_get {
          path = module.pipeline.http.live
        }
      }

      liveness_probe {
        period_seconds    = 15
        timeout_seconds   = 5
        failure_threshold = 4

        http_get {
          path = module.pipeline.http.live
        }
      }
    }
  }

  depends_on = [
    google_secret_manager_secret_iam_member.reader,
    google_secret_manager_secret_iam_member.file,
    google_storage_bucket_iam_member.lake_writer,
  ]
}

resource "google_cloud_run_v2_service_iam_member" "viewer" {
  for_each = var.dashboard_viewers

  name     = google_cloud_run_v2_service.service["dashboard"].name
  location = var.region
  role     = "roles/run.invoker"
  member   = each.key
}
