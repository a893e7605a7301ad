terraform {
  required_version = ">= 1.9"

  required_providers {
    kubernetes = {
      source  = "hashicorp/kubernetes"
      version = "~> 2.38"
    }
  }
}

provider "kubernetes" {
  config_path    = var.kubeconfig
  config_context = var.context
}

module "pipeline" {
  source = "../pipeline"

  registry     = var.registry
  image_tag    = var.image_tag
  settings     = var.settings
  secret_names = nonsensitive(keys(var.secrets))
  instances    = var.instances
  memory_mib   = var.memory_mib
  schedules    = var.schedules
  streams_file = var.streams_file
  alerts_file  = var.alerts_file
}

locals {
  namespace  = kubernetes_namespace_v1.pipeline.metadata[0].name
  secrets_of = { for name, service in module.pipeline.services : name => { for secret in service.secrets : secret => var.secrets[secret] } }
}

resource "kubernetes_namespace_v1" "pipeline" {
  metadata {
    name = var.namespace
  }
}

resource "kubernetes_service_account_v1" "service" {
  for_each = module.pipeline.services

  metadata {
    name      = each.key
    namespace = local.namespace
  }

  automount_service_account_token = false

  dynamic "image_pull_secret" {
    for_each = var.image_pull_secrets

    content {
      name = image_pull_secret.value
    }
  }
}

resource "kubernetes_secret_v1" "service" {
  for_each = module.pipeline.services

  metadata {
    name      = each.key
    namespace = local.namespace
  }

  data = local.secrets_of[each.key]
}

resource "kubernetes_config_map_v1" "file" {
  for_each = module.pipeline.files

  metadata {
    # A new text makes a new revision, so that a wrong file fails the rollout.
    name      = "${each.value.reader}-${each.key}-${substr(sha256(each.value.text), 0, 8)}"
    namespace = local.namespace
  }

  data = { (each.value.name) = each.value.text }

  lifecycle {
    create_before_destroy = true
  }
}
