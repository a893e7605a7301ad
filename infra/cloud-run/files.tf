# The files of declared streams and of alert rules are no secrets, but that is the one kind of file that Cloud Run mounts by version.
resource "google_secret_manager_secret" "file" {
  for_each = module.pipeline.files

  secret_id = "${var.name}-${each.value.reader}-${each.key}"

  replication {
    auto {}
  }

  depends_on = [google_project_service.api]
}

resource "google_secret_manager_secret_version" "file" {
  for_each = module.pipeline.files

  secret      = google_secret_manager_secret.file[each.key].id
  secret_data = each.value.text

  lifecycle {
    create_before_destroy = true
  }
}

resource "google_secret_manager_secret_iam_member" "file" {
  for_each = module.pipeline.files

  secret_id = google_secret_manager_secret.file[each.key].id
  role      = "roles/secretmanager.secretAccessor"
  member    = google_service_account.service[each.value.reader].member
}
