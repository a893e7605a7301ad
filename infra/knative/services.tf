locals {
  exposed = { for name, service in module.pipeline.services : name => service.kind == "web" && var.expose_dashboard }

  # An unexposed dashboard is reached by forwarding a port, which needs a running pod.
  min_scale = { for name, service in module.pipeline.services : name => service.kind == "web" && !var.expose_dashboard ? 1 : service.min_instances }

  # Knative scales a revision that is not ready within ten minutes to zero, whatever its min-scale. A service that
  # must keep running, as the lake's writer must while PostgreSQL is down, is therefore ready as soon as it is alive.
  ready_path = { for name, scale in local.min_scale : name => scale > 0 ? module.pipeline.http.live : module.pipeline.http.ready }
}

resource "kubernetes_manifest" "service" {
  for_each = module.pipeline.services

  # Knative writes defaults into these.
  computed_fields = ["metadata.annotations", "metadata.labels", "spec.template.metadata", "spec.template.spec.containers", "spec.template.spec.volumes"]

  manifest = {
    apiVersion = "serving.knative.dev/v1"
    kind       = "Service"

    metadata = {
      name      = each.key
      namespace = local.namespace
      labels = merge(
        { "app.kubernetes.io/part-of" = "tickweave" },
        local.exposed[each.key] ? {} : { "networking.knative.dev/visibility" = "cluster-local" },
      )
    }

    spec = {
      template = {
        metadata = {
          annotations = {
            "autoscaling.knative.dev/min-scale" = tostring(local.min_scale[each.key])
            "autoscaling.knative.dev/max-scale" = tostring(each.value.max_instances)
            "prometheus.io/scrape"              = tostring(each.value.kind != "web")
            "prometheus.io/port"                = tostring(module.pipeline.http.port)
            "prometheus.io/path"                = module.pipeline.http.metrics

            # A pod reads its secrets once, so a new value must make a new revision.
            "tickweave/secrets-version" = substr(nonsensitive(sha256(jsonencode(local.secrets_of[each.key]))), 0, 8)
          }
        }

        spec = {
          serviceAccountName = kubernetes_service_account_v1.service[each.key].metadata[0].name
          timeoutSeconds     = each.value.timeout_seconds
          # A neighbour named tickweave-kafka would otherwise set TICKWEAVE_KAFKA_* variables.
          enableServiceLinks = false

          volumes = [for kind, file in each.value.files : {
            name      = kind
            configMap = { name = kubernetes_config_map_v1.file[kind].metadata[0].name }
          }]

          containers = [{
            name    = each.key
            image   = each.value.image
            ports   = [{ containerPort = module.pipeline.http.port, protocol = "TCP" }]
            env     = [for name, value in each.value.environment : { name = name, value = value }]
            envFrom = [{ secretRef = { name = kubernetes_secret_v1.service[each.key].metadata[0].name } }]

            volumeMounts = [for kind, file in each.value.files : { name = kind, mountPath = file.folder, readOnly = true }]

            resources = {
              requests = { cpu = each.value.kind == "stream" ? "500m" : "100m", memory = each.value.memory }
              limits   = { memory = each.value.memory }
            }

            securityContext = {
              runAsNonRoot             = true
              allowPrivilegeEscalation = false
              capabilities             = { drop = ["ALL"] }
              seccompProfile           = { type = "RuntimeDefault" }
            }

            livenessProbe  = { httpGet = { path = module.pipeline.http.live }, initialDelaySeconds = 30, periodSeconds = 15, timeoutSeconds = 5, failureThreshold = 4 }
            readinessProbe = { httpGet = { path = local.ready_path[each.key] }, periodSeconds = 5, timeoutSeconds = 4, failureThreshold = 3 }
          }]
        }
      }
    }
  }
}

resource "kubernetes_manifest" "poll" {
  for_each = module.pipeline.schedules

  manifest = {
    apiVersion = "sources.knative.dev/v1"
    kind       = "PingSource"

    metadata = {
      name      = each.key
      namespace = local.namespace
    }

    spec = {
      schedule    = each.value
      timezone    = "UTC"
      contentType = "application/json"
      data        = "{}"

      sink = {
        ref = { apiVersion = "serving.knative.dev/v1", kind = "Service", name = each.key, namespace = local.namespace }
        uri = module.pipeline.http.poll
      }
    }
  }

  depends_on = [kubernetes_manifest.service]
}
