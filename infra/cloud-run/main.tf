terraform {
  required_version = ">= 1.9"

  required_providers {
    google = {
      source  = "hashicorp/google"
      version = "~> 6.49"
    }
  }
}

provider "google" {
  project = var.project
  region  = var.region
}

locals {
  registry = "${var.region}-docker.pkg.dev/${var.project}/${google_artifact_registry_repository.images.repository_id}"
}

module "pipeline" {
  source = "../pipeline"

  registry     = local.registry
  image_tag    = var.image_tag
  settings     = merge(var.settings, { LAKEHOUSE_PATH = local.lake })
  secret_names = local.secret_names
  instances    = var.instances
  memory_mib   = var.memory_mib
  schedules    = var.schedules
  streams_file = var.streams_file
  alerts_file  = var.alerts_file
}

resource "google_project_service" "api" {
  for_each = toset(["artifactregistry", "cloudscheduler", "iam", "run", "secretmanager", "storage"])

  service = "${each.key}.googleapis.com"
  # The project may have other users of it.
  disable_on_destroy = false
}

resource "google_artifact_registry_repository" "images" {
  repository_id = var.name
  location      = var.region
  format        = "DOCKER"
  description   = "Tickweave's images"

  depends_on = [google_project_service.api]
}
