import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { read, SERVICES } from "../src/checkout.js";
import { cloudRunContainers, instancesOf, knativeContainers, type Container } from "../src/deployments.js";
import { planExample, type Platform } from "../src/examples.js";
import { loadModule } from "../src/terraform/module.js";
import { providerVersion } from "../src/terraform/schema.js";
import type { Fields } from "../src/terraform/syntax.js";

const STREAMS = ["enricher", "sink-writer", "trades-ingest"];
const POLLERS = ["fred-ingest", "news-ingest"];

const cloudRun = await planExample("cloud-run");
const knative = await planExample("knative");

function namesWhere(instances: Record<string, any>, holds: (instance: any) => boolean): string[] {
  return Object.keys(instances)
    .filter((name) => holds(instances[name]))
    .sort();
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

  it("keeps the lake on a destroy unless asked", async () => {
    const asked = await planExample("cloud-run", { delete_lake_on_destroy: true });
    assert.equal(instancesOf(cloudRun, "google_storage_bucket.lake").force_destroy, false);
    assert.equal(instancesOf(asked, "google_storage_bucket.lake").force_destroy, true);
  });

  it("polls hourly once a NewsAPI key has a quota to keep", async () => {
    const keyed = await planExample("cloud-run", { secrets: { NEWS_API_KEY: "key" } });
    assert.equal(instancesOf(keyed, "google_cloud_scheduler_job.poll")["news-ingest"].schedule, "0 * * * *");
    assert.deepEqual(holdersOf("NEWS_API_KEY", cloudRunContainers(keyed)), ["news-ingest"]);
  });
});

describe("Knative", () => {
  const services = instancesOf(knative, "kubernetes_manifest.service");
  const annotation = (service: any, name: string) => service.manifest.spec.template.metadata.annotations[name];
  const isExposed = (service: any) =>
    service.manifest.metadata.labels["networking.knative.dev/visibility"] !== "cluster-local";

  it("scales only the pollers to zero, and pings them", () => {
    assert.deepEqual(
      namesWhere(services, (each) => annotation(each, "autoscaling.knative.dev/min-scale") === "0"),
      POLLERS,
    );
    const pings = Object.values(instancesOf(knative, "kubernetes_manifest.poll"));
    assert.deepEqual(pings.map(({ manifest }) => manifest.spec.sink.ref.name).sort(), POLLERS);
  });

  it("exposes nothing but the dashboard, and that only when asked", async () => {
    const asked = await planExample("knative", { expose_dashboard: true });
    assert.deepEqual(namesWhere(services, isExposed), []);
    assert.deepEqual(namesWhere(instancesOf(asked, "kubernetes_manifest.service"), isExposed), ["dashboard"]);
  });

  it("makes a new revision of just the services whose secret changed", async () => {
    const rotated = await planExample("knative", { secrets: { AWS_SECRET_ACCESS_KEY: "new" } });
    const version = (service: any) => annotation(service, "tickweave/secrets-version");
    const changed = (service: any) => version(service) !== version(services[service.manifest.metadata.name]);
    assert.deepEqual(namesWhere(instancesOf(rotated, "kubernetes_manifest.service"), changed), ["sink-writer"]);
  });
});

describe("both platforms", () => {
  it("run every service, each with only the secrets that it needs", () => {
    for (const containers of [cloudRunContainers(cloudRun), knativeContainers(knative)]) {
      assert.deepEqual(holdersOf("TICKWEAVE_HOST", containers), SERVICES);
      assert.deepEqual(holdersOf("DATABASE_URL", containers), ["dashboard", "sink-writer"]);
      assert.deepEqual(holdersOf("AWS_SECRET_ACCESS_KEY", containers), ["sink-writer"]);
      assert.deepEqual(holdersOf("TICKWEAVE_POLL_ON_REQUEST", containers), POLLERS);
      assert.ok(!holdersOf("CONFLUENT_SECRET", containers).includes("dashboard"));
    }
  });

  it("mount the declared streams for the enricher alone, where its variable says", async () => {
    const streams_file = "examples/flights/streams.yaml";
    for (const containers of [
      cloudRunContainers(await planExample("cloud-run", { streams_file })),
      knativeContainers(await planExample("knative", { streams_file })),
    ]) {
      assert.deepEqual(holdersOf("TICKWEAVE_STREAMS", containers), ["enricher"]);
      for (const { name, environment, files } of containers) {
        assert.deepEqual(files, name === "enricher" ? { [environment.TICKWEAVE_STREAMS!]: read(streams_file) } : {});
      }
    }
    assert.deepEqual(
      holdersOf("TICKWEAVE_STREAMS", [...cloudRunContainers(cloudRun), ...knativeContainers(knative)]),
      [],
    );
  });

  it("allow the provider version whose schema is checked", async () => {
    for (const [platform, provider] of [
      ["cloud-run", "google"],
      ["knative", "kubernetes"],
    ] as const) {
      const [{ required_providers }] = (await loadModule(`infra/${platform}`)).terraform as any;
      const [, major, leastMinor] = /^~> (\d+)\.(\d+)$/.exec(required_providers[0][provider].version)!;
      const checked = providerVersion(provider).split(".");
      assert.ok(checked[0] === major && Number(checked[1]) >= Number(leastMinor), provider);
    }
  });
});

describe("a plan is refused for", () => {
  const inputs: [string, Platform, Fields, RegExp][] = [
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
    it(what, () => assert.rejects(planExample(platform, changes), message));
  }
});

describe("the check catches", () => {
  const faults: [string, Platform, string, string, RegExp][] = [
    ["broken syntax", "cloud-run", "auto {}", "auto {", /Unclosed configuration block/],
    ["a misspelt attribute", "cloud-run", "cpu_idle ", "cpu_idel ", /resources has no attribute cpu_idel/],
    [
      "a misspelt attribute of a block that the example leaves out",
      "knative",
      "name = image_pull",
      "nome = image_pull",
      /no attribute nome/,
    ],
    ["a misspelt field of a manifest", "knative", "livenessProbe", "livelinessProbe", /no attribute livelinessProbe/],
    ["a missing attribute", "cloud-run", 'format        = "DOCKER"', "", /images needs format/],
    ["a value of the wrong type", "cloud-run", "retry_count          = 3", "retry_count = true", /must be a number/],
    [
      "an unknown resource",
      "cloud-run",
      '"google_cloud_scheduler_job"',
      '"google_cloud_cron_job"',
      /Unknown resource type google_cloud_cron_job/,
    ],
    ["an unknown kind", "knative", '"PingSource"', '"PongSource"', /Unknown kind .* PongSource/],
    [
      "a dangling reference",
      "cloud-run",
      "account.scheduler.email",
      "account.cron.email",
      /account.cron.email refers to nothing/,
    ],
    [
      "a dangling depends_on",
      "knative",
      "[kubernetes_manifest.service]",
      "[kubernetes_manifest.app]",
      /manifest.app refers to nothing/,
    ],
    [
      "a dangling reference in a branch not taken",
      "knative",
      "? 1 : service.min",
      "? 1 : local.min",
      /local.min_instances refers to nothing/,
    ],
    [
      "an attribute that a resource does not export",
      "cloud-run",
      "lake.access_id",
      "lake.access_key",
      /access_key refers to nothing/,
    ],
    ["a misspelt field of a local", "cloud-run", "each.value.memory", "each.value.memroy", /Nothing is named memroy/],
    [
      "a secret in for_each",
      "cloud-run",
      "nonsensitive(keys(var.secrets))",
      "keys(var.secrets)",
      /for_each is sensitive/,
    ],
    [
      "a for_each that waits for the apply",
      "cloud-run",
      "= var.dashboard_viewers",
      "= toset([google_service_account.scheduler.member])",
      /unknown until the apply/,
    ],
    ["a secret in an output", "cloud-run", "value       = local.lake", "value = var.secrets", /would print a secret/],
  ];
  for (const [what, platform, right, wrong, message] of faults) {
    it(what, () =>
      assert.rejects(
        planExample(platform, {}, (text) => text.replace(right, wrong)),
        message,
      ),
    );
  }
});
