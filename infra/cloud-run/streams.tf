# The file of declared streams is no secret, but that is the one kind of file that Cloud Run mounts by version.
resource "google_secret_manager_secret" "streams" {
  for_each = module.pipeline.streams

  secret_id = "${var.name}-${each.key}-streams"

  replication {
    auto {}
  }

  depends_on = [google_project_service.api]
}

resource "google_secret_manager_secret_version" "streams" {
  for_each = module.pipeline.streams

  secret      = google_secret_manager_secret.streams[each.key].id
  secret_data = each.value.text

  lifecycle {
    create_before_destroy = true
  }
}

resource "google_secret_manager_secret_iam_member" "streams" {
  for_each = module.pipeline.streams

  secret_id = google_secret_manager_secret.streams[each.key].id
  role      = "roles/secretmanager.secretAccessor"
  member    = google_service_account.service[each.key].member
}
