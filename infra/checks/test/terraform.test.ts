import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "node:test";
import { read, ROOT, SERVICES } from "../src/checkout.js";
import { cloudRunContainers, instancesOf, knativeContainers, type Container } from "../src/deployments.js";
import { misfits } from "../src/knative.js";
import { planExample, type Changes, type Plan, type Platform } from "../src/terraform.js";

const STREAMS = ["enricher", "sink-writer", "trades-ingest"];
const POLLERS = ["forecaster", "fred-ingest", "news-ingest"];
const LAKE_USERS = ["forecaster", "sink-writer"];

const cloudRun = planExample("cloud-run");
const knative = planExample("knative");

function namesWhere(instances: Record<string, any>, holds: (instance: any) => boolean): string[] {
  return Object.keys(instances)
    .filter((name) => holds(instances[name]))
    .sort();
}

function manifestsOf(plan: Plan): any[] {
  return ["service", "poll"]
    .flatMap((name) => Object.values(instancesOf(plan, `kubernetes_manifest.${name}`)))
    .map(({ manifest }) => manifest);
}

function holdersOf(variable: string, containers: Container[]): string[] {
  return containers.filter(({ environment }) => variable in environment).map(({ name }) => name);
}

describe("Cloud Run", () => {
  const services = instancesOf(cloudRun, "google_cloud_run_v2_service.service");

  it("keeps CPU and an instance for the streams, and scales the rest to zero", () => {
    assert.deepEqual(
      namesWhere(services, (each) => !each.template[0].containers[0].resources[0].cpu_idle),
      STREAMS,
    );
    assert.deepEqual(
      namesWhere(services, (each) => each.template[0].scaling[0].min_instance_count > 0),
      STREAMS,
    );
  });

  it("lets only the scheduler call the pollers, with a token made for each", () => {
    const { email, member } = instancesOf(cloudRun, "google_service_account.scheduler");
    const invokers = instancesOf(cloudRun, "google_cloud_run_v2_service_iam_member.scheduler");
    assert.deepEqual(
      namesWhere(invokers, (invoker) => invoker.member === member),
      POLLERS,
    );
    for (const name of POLLERS) {
      const [target] = instancesOf(cloudRun, "google_cloud_scheduler_job.poll")[name].http_target;
      assert.equal(target.http_method, "POST");
      assert.deepEqual(target.oidc_token, [{ service_account_email: email, audience: services[name].uri }]);
    }
  });

  it("makes nothing public", () => {
    assert.deepEqual(
      namesWhere(services, (each) => each.ingress !== "INGRESS_TRAFFIC_INTERNAL_ONLY"),
      ["dashboard"],
    );
    assert.deepEqual(
      namesWhere(services, (each) => each.invoker_iam_disabled === true),
      [],
    );
    assert.doesNotMatch(JSON.stringify([...cloudRun]), /allUsers|allAuthenticatedUsers/);
    assert.equal(instancesOf(cloudRun, "google_storage_bucket.lake").public_access_prevention, "enforced");
  });

  it("gives each service its own account, and no role on the project", () => {
    const accounts = Object.values(services).map((each) => each.template[0].service_account);
    assert.equal(new Set(accounts).size, SERVICES.length);
    assert.deepEqual(
      [...cloudRun.keys()].filter((address) => address.startsWith("google_project_iam")),
      [],
    );
  });

  it("puts no secret in a service's definition", () => {
    assert.doesNotMatch(JSON.stringify(services), /example-secret|password|hmac_key/);
  });

  it("keeps the lake on a destroy unless asked", () => {
    const asked = planExample("cloud-run", { delete_lake_on_destroy: true });
    assert.equal(instancesOf(cloudRun, "google_storage_bucket.lake").force_destroy, false);
    assert.equal(instancesOf(asked, "google_storage_bucket.lake").force_destroy, true);
  });

  it("polls hourly once a NewsAPI key has a quota to keep", () => {
    const keyed = planExample("cloud-run", { secrets: { NEWS_API_KEY: "key" } });
    assert.equal(instancesOf(keyed, "google_cloud_scheduler_job.poll")["news-ingest"].schedule, "0 * * * *");
    assert.deepEqual(holdersOf("NEWS_API_KEY", cloudRunContainers(keyed)), ["news-ingest"]);
  });
});

describe("Knative", () => {
  const services = instancesOf(knative, "kubernetes_manifest.service");
  const annotation = (service: any, name: string) => service.manifest.spec.template.metadata.annotations[name];
  const isExposed = (service: any) =>
    service.manifest.metadata.labels["networking.knative.dev/visibility"] !== "cluster-local";

  it("sends only manifests that fit Knative's schemas", () => assert.deepEqual(misfits(manifestsOf(knative)), []));

  it("scales only the pollers to zero, and pings them", () => {
    assert.deepEqual(
      namesWhere(services, (each) => annotation(each, "autoscaling.knative.dev/min-scale") === "0"),
      POLLERS,
    );
    const pings = Object.values(instancesOf(knative, "kubernetes_manifest.poll"));
    assert.deepEqual(pings.map(({ manifest }) => manifest.spec.sink.ref.name).sort(), POLLERS);
  });

  it("exposes nothing but the dashboard, and that only when asked", () => {
    const asked = planExample("knative", { expose_dashboard: true });
    assert.deepEqual(namesWhere(services, isExposed), []);
    assert.deepEqual(namesWhere(instancesOf(asked, "kubernetes_manifest.service"), isExposed), ["dashboard"]);
  });

  it("makes a new revision of just the services whose secret changed", () => {
    const rotated = planExample("knative", { secrets: { AWS_SECRET_ACCESS_KEY: "new" } });
    const version = (service: any) => annotation(service, "tickweave/secrets-version");
    const changed = (service: any) => version(service) !== version(services[service.manifest.metadata.name]);
    assert.deepEqual(namesWhere(instancesOf(rotated, "kubernetes_manifest.service"), changed), LAKE_USERS);
  });
});

describe("both platforms", () => {
  it("run every service, each with only the secrets that it needs", () => {
    for (const containers of [cloudRunContainers(cloudRun), knativeContainers(knative)]) {
      assert.deepEqual(holdersOf("TICKWEAVE_HOST", containers), SERVICES);
      assert.deepEqual(holdersOf("DATABASE_URL", containers), ["dashboard", "sink-writer"]);
      assert.deepEqual(holdersOf("AWS_SECRET_ACCESS_KEY", containers), LAKE_USERS);
      assert.deepEqual(holdersOf("TICKWEAVE_POLL_ON_REQUEST", containers), POLLERS);
      assert.ok(!holdersOf("CONFLUENT_SECRET", containers).includes("dashboard"));
    }
  });

  it("mount the streams and alert rules for the enricher alone, where its variables say", () => {
    const streams = "examples/flights/streams.yaml";
    const alerts = "examples/alerts/bitcoin.yaml";
    const both = { streams_file: join(ROOT, streams), alerts_file: join(ROOT, alerts) };
    for (const containers of [
      cloudRunContainers(planExample("cloud-run", both)),
      knativeContainers(planExample("knative", both)),
    ]) {
      assert.deepEqual(holdersOf("TICKWEAVE_STREAMS", containers), ["enricher"]);
      for (const { name, environment, files } of containers) {
        const mounted = {
          [environment.TICKWEAVE_STREAMS!]: read(streams),
          [environment.TICKWEAVE_ALERTS!]: read(alerts),
        };
        assert.deepEqual(files, name === "enricher" ? mounted : {});
      }
    }
    assert.deepEqual(
      holdersOf("TICKWEAVE_STREAMS", [...cloudRunContainers(cloudRun), ...knativeContainers(knative)]),
      [],
    );
  });
});

describe("a plan is refused for", () => {
  const inputs: [string, Platform, Changes, RegExp][] = [
    ["a public dashboard", "cloud-run", { dashboard_viewers: ["allUsers"] }, /cannot be made public/],
    ["a secret among the settings", "cloud-run", { settings: { REDIS_URL: "redis://x" } }, /to secrets: REDIS_URL/],
    ["a misspelt secret", "cloud-run", { secrets: { FRED_KEY: "x" } }, /No service reads the secret FRED_KEY/],
    ["a shared instance id", "cloud-run", { settings: { TICKWEAVE_INSTANCE_ID: "a" } }, /cannot be set.*INSTANCE_ID/],
    ["no broker", "cloud-run", { settings: { CONFLUENT_BOOTSTRAP: null } }, /Name one broker/],
    ["two brokers", "cloud-run", { secrets: { EVENTHUBS_CONNECTION_STRING: "x" } }, /Name one broker/],
    ["half of a Confluent key", "cloud-run", { secrets: { CONFLUENT_SECRET: null } }, /needs CONFLUENT_API_KEY and/],
    ["no database", "cloud-run", { secrets: { DATABASE_URL: null } }, /DATABASE_URL is missing/],
    ["a second lake", "cloud-run", { settings: { LAKEHOUSE_PATH: "s3://other" } }, /give no LAKEHOUSE_PATH/],
    ["two recorders of one socket", "cloud-run", { instances: { "trades-ingest": 2 } }, /only for dashboard, enricher/],
    ["a schedule for a stream", "cloud-run", { schedules: { enricher: "* * * * *" } }, /Only a poller/],
    ["a limit for an unknown service", "knative", { memory_mib: { enrichr: 2048 } }, /must name a service/],
    ["a lake on a container's disk", "knative", { settings: { LAKEHOUSE_PATH: "/data" } }, /must start with s3/],
    ["a dashboard with no token", "knative", { secrets: { TICKWEAVE_DASHBOARD_TOKEN: null } }, /authenticates nobody/],
  ];
  for (const [what, platform, changes, message] of inputs) {
    it(what, () => assert.throws(() => planExample(platform, changes), message));
  }
});

describe("the check catches", () => {
  it("a misspelt attribute", () =>
    assert.throws(
      () => planExample("cloud-run", {}, (text) => text.replace("cpu_idle ", "cpu_idel ")),
      /Unsupported argument.*cpu_idel/,
    ));

  it("a misspelt field and an unknown kind of a manifest", () => {
    const edit = (text: string) =>
      text.replace("livenessProbe", "livelinessProbe").replace('"PingSource"', '"PongSource"');
    const found = misfits(manifestsOf(planExample("knative", {}, edit))).join("\n");
    assert.match(found, /livelinessProbe/);
    assert.match(found, /Cannot find module .*PongSource/);
  });
});
