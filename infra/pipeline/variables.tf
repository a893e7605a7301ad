variable "registry" {
  description = "What comes before a service's name in its image."
  type        = string
}

variable "image_tag" {
  description = "The tag of every image."
  type        = string
}

variable "settings" {
  description = "Variables for every service."
  type        = map(string)

  validation {
    condition     = length(setintersection(keys(var.settings), local.known_secrets)) == 0
    error_message = "Move these from settings to secrets: ${join(", ", setintersection(keys(var.settings), local.known_secrets))}."
  }

  validation {
    condition     = !anytrue([for name in keys(var.settings) : can(regex(local.webhook_secret, name))])
    error_message = "Move the address and secret of each named webhook from settings to secrets."
  }

  validation {
    condition     = length(setintersection(keys(var.settings), local.reserved)) == 0
    error_message = "These cannot be set in a deployment: ${join(", ", setintersection(keys(var.settings), local.reserved))}."
  }

  validation {
    condition     = length(setintersection(concat(keys(var.settings), var.secret_names), local.brokers)) == 1
    error_message = "Name one broker, with one of ${join(", ", local.brokers)}."
  }

  validation {
    condition     = contains(keys(var.settings), "CONFLUENT_BOOTSTRAP") ? length(setsubtract(["CONFLUENT_API_KEY", "CONFLUENT_SECRET"], var.secret_names)) == 0 : true
    error_message = "CONFLUENT_BOOTSTRAP needs CONFLUENT_API_KEY and CONFLUENT_SECRET in secrets."
  }

  validation {
    condition     = can(regex("^(s3|gs)://", lookup(var.settings, "LAKEHOUSE_PATH", "")))
    error_message = "LAKEHOUSE_PATH must start with s3:// or gs://, because a container's disk is lost when it stops."
  }
}

variable "secret_names" {
  description = "The secrets that have a value."
  type        = list(string)

  validation {
    condition     = alltrue([for name in var.secret_names : contains(local.known_secrets, name) || can(regex(local.webhook_secret, name))])
    error_message = "No service reads the secret ${join(", ", [for name in setsubtract(var.secret_names, local.known_secrets) : name if !can(regex(local.webhook_secret, name))])}. The secrets are ${join(", ", local.known_secrets)}."
  }

  validation {
    condition     = contains(var.secret_names, "DATABASE_URL")
    error_message = "DATABASE_URL is missing from secrets."
  }
}

variable "instances" {
  description = "Instances by service, where not 1."
  type        = map(number)

  validation {
    condition     = alltrue([for name, number in var.instances : number >= 1 && try(local.catalogue[name].scales_out, false)])
    error_message = "Instances must be 1 or more, and can be set only for ${join(", ", [for name, service in local.catalogue : name if service.scales_out])}."
  }
}

variable "memory_mib" {
  description = "Memory limits by service, where not those of services.yaml."
  type        = map(number)

  validation {
    condition     = alltrue([for name, mib in var.memory_mib : mib >= 512 && contains(keys(local.catalogue), name)])
    error_message = "Each memory limit must name a service and be at least 512."
  }
}

variable "schedules" {
  description = "Cron schedules by poller, where not the default."
  type        = map(string)

  validation {
    condition     = alltrue([for name in keys(var.schedules) : try(local.catalogue[name].kind == "poller", false)])
    error_message = "Only a poller has a schedule."
  }
}

variable "streams_file" {
  description = "A file of declared streams, or empty."
  type        = string
}

variable "alerts_file" {
  description = "A file of alert rules, or empty."
  type        = string
}
