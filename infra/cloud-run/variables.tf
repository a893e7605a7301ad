variable "project" {
  description = "The id of a Google Cloud project that has billing."
  type        = string
}

variable "region" {
  description = "Where everything runs. Binance refuses addresses in the United States and some other countries."
  type        = string
  default     = "europe-west1"
}

variable "name" {
  description = "Starts every resource's name, so that one project can hold several pipelines."
  type        = string
  default     = "tickweave"

  validation {
    condition     = can(regex("^[a-z][a-z0-9-]{0,15}$", var.name))
    error_message = "The name must be at most 16 lower-case letters, digits and hyphens, and start with a letter."
  }
}

variable "dashboard_viewers" {
  description = "Who may open the dashboard, as user:, group:, domain: or serviceAccount: members."
  type        = set(string)
  default     = []

  validation {
    condition     = alltrue([for member in var.dashboard_viewers : can(regex("^(user|group|domain|serviceAccount):", member))])
    error_message = "Each viewer must start with user:, group:, domain: or serviceAccount:. The dashboard cannot be made public."
  }
}

variable "delete_lake_on_destroy" {
  description = "Whether a destroy may delete the lake's files. It takes effect once applied."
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

  validation {
    condition     = !contains(keys(var.settings), "LAKEHOUSE_PATH")
    error_message = "On Cloud Run the lake is the bucket that is made for you, so give no LAKEHOUSE_PATH."
  }
}

variable "secrets" {
  description = "Secret variables by name. Each reaches only the services that services.yaml allows."
  type        = map(string)
  sensitive   = true

  validation {
    condition     = length(setintersection(keys(var.secrets), ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "TICKWEAVE_DASHBOARD_TOKEN"])) == 0
    error_message = "On Cloud Run the lake's key is made for you and IAM guards the dashboard, so give no AWS key or dashboard token."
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
