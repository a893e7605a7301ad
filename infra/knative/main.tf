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

resource "kubernetes_config_map_v1" "streams" {
  for_each = module.pipeline.streams

  metadata {
    # A pod reads the file once, so a new text must make a new revision.
    name      = "${each.key}-streams-${substr(sha256(each.value.text), 0, 8)}"
    namespace = local.namespace
  }

  data = { (each.value.name) = each.value.text }

  lifecycle {
    create_before_destroy = true
  }
}
