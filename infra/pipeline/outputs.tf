output "services" {
  description = "Each service's kind, image, limits, variables and the names of its secrets."
  value       = local.services
}

output "schedules" {
  description = "Each poller's cron schedule, in UTC."
  value       = merge(local.default_schedules, var.schedules)
}

output "files" {
  description = "The files of declared streams and of alert rules, each with its place and the service that reads it."
  value       = local.files
}

output "http" {
  description = "Where every service listens and answers."
  value = {
    port    = 8080
    live    = "/q/health/live"
    ready   = "/q/health/ready"
    poll    = "/poll"
    metrics = "/q/metrics"
  }
}
