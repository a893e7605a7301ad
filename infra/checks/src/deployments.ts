// Reads from a plan what each platform would hand to each container.
import { fail } from "node:assert/strict";
import type { Plan } from "./terraform.js";

export interface Container {
  name: string;
  memoryMib: number;
  /** With the secrets' values, and the port that the platform adds. */
  environment: Record<string, string>;
  /** The text of each mounted file, by its path. */
  files: Record<string, string>;
  probePaths: string[];
  /** The platform's scheduled request, for a poller. */
  poll?: { path: string; headers: Record<string, string>; body?: string };
}

export function instancesOf(plan: Plan, address: string): Record<string, any> {
  return plan.get(address) ?? fail(`The plan has no ${address}`);
}

export function cloudRunContainers(plan: Plan): Container[] {
  const all = (type: string, ...names: string[]) =>
    names.flatMap((name) => Object.values(plan.get(`${type}.${name}`) ?? {}));
  const secrets = all("google_secret_manager_secret", "secret", "file");
  const versions = all("google_secret_manager_secret_version", "secret", "file");
  const readers = all("google_secret_manager_secret_iam_member", "reader", "file");
  const accounts = all("google_service_account", "service");

  const secretValue = (reference: { secret: string; version: string }, email: string): string => {
    const { id } = secrets.find((secret) => secret.secret_id === reference.secret);
    const { member } = accounts.find((account) => account.email === email);
    if (!readers.some((reader) => reader.secret_id === id && reader.member === member)) {
      fail(`${email} may not read ${reference.secret}`);
    }
    return versions.find((version) => version.secret === id && version.version === reference.version).secret_data;
  };

  return Object.entries(instancesOf(plan, "google_cloud_run_v2_service.service")).map(([name, service]) => {
    const [{ service_account, containers, volumes }] = service.template;
    const [{ env, ports, resources, startup_probe, liveness_probe, volume_mounts }] = containers;
    const environment: Container["environment"] = { PORT: String(ports[0].container_port) };
    for (const { name, value, value_source } of env) {
      environment[name] = value ?? secretValue(value_source[0].secret_key_ref[0], service_account);
    }
    const files: Container["files"] = {};
    for (const mount of volume_mounts) {
      const [{ secret, items }] = volumes.find((volume: any) => volume.name === mount.name).secret;
      for (const { path, version } of items) {
        files[`${mount.mount_path}/${path}`] = secretValue({ secret, version }, service_account);
      }
    }
    const target = instancesOf(plan, "google_cloud_scheduler_job.poll")[name]?.http_target[0];
    return {
      name,
      memoryMib: parseInt(resources[0].limits.memory),
      environment,
      files,
      probePaths: [...startup_probe, ...liveness_probe].map((probe) => probe.http_get[0].path),
      poll: target && { path: target.uri.replace(service.uri, ""), headers: {} },
    };
  });
}

export function knativeContainers(plan: Plan): Container[] {
  const secrets = Object.values(instancesOf(plan, "kubernetes_secret_v1.service"));
  const configMaps = Object.values(plan.get("kubernetes_config_map_v1.file") ?? {});
  return Object.entries(instancesOf(plan, "kubernetes_manifest.service")).map(([name, { manifest }]) => {
    const { containers, volumes } = manifest.spec.template.spec;
    const [{ env, envFrom, ports, resources, livenessProbe, readinessProbe, volumeMounts }] = containers;
    const environment: Container["environment"] = { PORT: String(ports[0].containerPort) };
    for (const { secretRef } of envFrom) {
      Object.assign(environment, secrets.find((secret) => secret.metadata[0].name === secretRef.name).data);
    }
    for (const { name, value } of env) environment[name] = value;
    const files: Container["files"] = {};
    for (const mount of volumeMounts) {
      const { configMap } = volumes.find((volume: any) => volume.name === mount.name);
      const { data } = configMaps.find((each) => each.metadata[0].name === configMap.name);
      for (const [path, text] of Object.entries<string>(data)) files[`${mount.mountPath}/${path}`] = text;
    }
    const ping = instancesOf(plan, "kubernetes_manifest.poll")[name]?.manifest.spec;
    return {
      name,
      memoryMib: parseInt(resources.limits.memory),
      environment,
      files,
      probePaths: [livenessProbe, readinessProbe].map((probe) => probe.httpGet.path),
      poll: ping && { path: ping.sink.uri, headers: { "Content-Type": ping.contentType }, body: ping.data },
    };
  });
}
