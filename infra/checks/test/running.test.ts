import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { after, before, describe, it } from "node:test";
import { RULES, unknownIn } from "../src/alerts.js";
import { ROOT, SERVICES } from "../src/checkout.js";
import { cloudRunContainers, knativeContainers, type Container } from "../src/deployments.js";
import { instructions } from "../src/images.js";
import { Surroundings, type Service } from "../src/running/surroundings.js";
import { planExample } from "../src/terraform.js";

const REQUEST_MILLIS = 60_000;

const cloudRun = cloudRunContainers(planExample("cloud-run"));
const knative = knativeContainers(
  planExample("knative", { streams_file: join(ROOT, "examples/flights/streams.yaml") }),
);

async function request({ url }: Service, path: string, init?: RequestInit): Promise<string> {
  const reply = await fetch(url + path, { ...init, signal: AbortSignal.timeout(REQUEST_MILLIS) });
  const body = await reply.text();
  assert.equal(reply.status, 200, `${path} answered ${reply.status} ${body}`);
  return body;
}

describe("the packaged services", () => {
  const surroundings = new Surroundings();
  before(() => surroundings.start());
  after(() => surroundings.close());

  function deployed(containers: Container[], more: (services: Map<string, Service>) => void): void {
    const services = new Map<string, Service>();
    before(async () => {
      for (const container of containers) services.set(container.name, await surroundings.run(container));
    });

    for (const { name, probePaths, poll } of containers) {
      it(`${name} answers its probes${poll ? " and its scheduled call" : ""}`, async () => {
        const service = services.get(name)!;
        for (const path of probePaths) await service.program.eventually(() => request(service, path));
        // The lake has no model, so there is nothing to forecast.
        const reply = name === "forecaster" ? /"state":"up","records":0/ : /"records":[1-9]/;
        if (poll) assert.match(await request(service, poll.path, { method: "POST", ...poll }), reply);
      });
    }

    it("carries trades and articles to the bucket", async () => {
      const lake = surroundings.folderOf(containers[0]!.environment.LAKEHOUSE_PATH!);
      const writer = services.get("sink-writer")!;
      await writer.program.eventually(async () => {
        await request(writer, "/flush", { method: "POST" });
        for (const table of ["enriched_trades", "news"]) {
          const files = readdirSync(join(lake, table), { recursive: true, encoding: "utf8" });
          assert.ok(
            files.some((file) => file.endsWith(".parquet")),
            `${table} has no rows`,
          );
        }
      });
    });

    more(services);

    it("stops on SIGTERM", async () => {
      await Promise.all([...services].map(async ([name, { program }]) => assert.ok(await program.stop(), name)));
    });
  }

  describe("as Cloud Run starts them", () =>
    deployed(cloudRun, (services) => {
      it("has every metric and label that the alert rules name", () =>
        services.get("enricher")!.program.eventually(async () => {
          const scrapes = await Promise.all([...services.values()].map((service) => request(service, "/q/metrics")));
          assert.deepEqual(
            RULES.flatMap((rule) => unknownIn(rule, scrapes.join("\n"))),
            [],
          );
        }));
    }));

  describe("as Knative starts them", () =>
    deployed(knative, (services) => {
      it("shows the dashboard only for its token", async () => {
        const dashboard = services.get("dashboard")!;
        const token = knative.find(({ name }) => name === "dashboard")!.environment.TICKWEAVE_DASHBOARD_TOKEN;
        await assert.rejects(request(dashboard, "/api/status"), /answered 401/);
        await request(dashboard, "/api/status", { headers: { Authorization: `Bearer ${token}` } });
      });
    }));

  it("have every part copied by the JVM image", () => {
    const copied = instructions("jvm", "COPY").map((paths) => paths.split(" ")[0]!);
    for (const service of SERVICES) {
      const target = join(ROOT, service, "target");
      assert.deepEqual(
        copied.filter((path) => !existsSync(join(target, path))),
        [],
      );
      const parts = readdirSync(join(target, "quarkus-app")).filter((name) => !name.endsWith(".txt"));
      assert.deepEqual(copied.map((path) => basename(path)).sort(), parts.sort());
    }
  });
});
