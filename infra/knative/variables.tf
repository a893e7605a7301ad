variable "kubeconfig" {
  description = "The file that says how to reach the cluster."
  type        = string
  default     = "~/.kube/config"
}

variable "context" {
  description = "The cluster's context in that file. It needs Knative Serving and Eventing."
  type        = string
}

variable "namespace" {
  description = "A new namespace for the pipeline."
  type        = string
  default     = "tickweave"
}

variable "registry" {
  description = "The registry that infra/images/push was given."
  type        = string
}

variable "image_pull_secrets" {
  description = "Secrets in the namespace that open the registry, if the cluster cannot read it by itself."
  type        = list(string)
  default     = []
}

variable "expose_dashboard" {
  description = "Whether the cluster's ingress serves the dashboard. Turn on TLS there first: the token is sent with each request."
  type        = bool
  default     = false
}

variable "image_tag" {
  description = "The tag that infra/images/push was given. Use a new one for each release: an unchanged tag deploys nothing."
  type        = string
}

variable "settings" {
  description = "Variables for every service, by the names in docs/settings.md. Nothing secret belongs here."
  type        = map(string)
  default     = {}
}

variable "secrets" {
  description = "Secret variables by name. Each reaches only the services that services.yaml allows."
  type        = map(string)
  sensitive   = true

  validation {
    condition     = length(lookup(var.secrets, "TICKWEAVE_DASHBOARD_TOKEN", "")) >= 16
    error_message = "Knative authenticates nobody, so secrets needs a TICKWEAVE_DASHBOARD_TOKEN of 16 or more characters."
  }
}

variable "instances" {
  description = "Instances by service, where not 1. For the dashboard it is the most that may run."
  type        = map(number)
  default     = {}
}

variable "memory_mib" {
  description = "Memory limits by service, where not those of services.yaml."
  type        = map(number)
  default     = {}
}

variable "schedules" {
  description = "Cron schedules in UTC by poller, where not the default."
  type        = map(string)
  default     = {}
}

variable "streams_file" {
  description = "A file of declared streams on this machine, for the enricher. See docs/streams.md."
  type        = string
  default     = ""
}

variable "alerts_file" {
  description = "A file of alert rules on this machine, for the enricher. See docs/alerts.md."
  type        = string
  default     = ""
}
