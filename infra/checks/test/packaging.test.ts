import { validateWorkflow } from "@action-validator/core";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { unknownIn } from "../src/alerts.js";
import { CATALOGUE, read, readYaml, ROOT, SERVICES } from "../src/checkout.js";
import { entryPoint, instructions } from "../src/images.js";

function push(...words: string[]) {
  return spawnSync(join(ROOT, "infra/images/push"), ["--dry-run", ...words], { encoding: "utf8" });
}

describe("the list of services", () => {
  it("has every module that builds a service", () => {
    const modules = readdirSync(ROOT).filter(
      (name) => existsSync(join(ROOT, name, "pom.xml")) && read(`${name}/pom.xml`).includes("quarkus-maven-plugin"),
    );
    assert.deepEqual(modules.sort(), SERVICES);
  });
});

describe("the images", () => {
  for (const flavour of ["jvm", "native"] as const) {
    it(`${flavour}: runs as a numbered user other than root, with no shell between it and SIGTERM`, () => {
      assert.match(instructions(flavour, "USER").join(), /^[1-9]\d*:\d+$/);
      assert.match(entryPoint(flavour)[0]!, /\/(java|tickweave-service)$/);
    });

    it(`${flavour}: are all built, and then pushed under the names that Terraform pulls`, () => {
      const commands = push(...(flavour === "jvm" ? ["--jvm"] : []), "example.com/team/", "v2")
        .stdout.trim()
        .split("\n");
      const builds = commands.filter((command) => command.startsWith("docker build"));
      assert.equal(builds.filter((command) => command.includes(`/${flavour}.Dockerfile`)).length, SERVICES.length);
      assert.equal(commands.find((command) => command.startsWith("mvn"))!.includes("-Dnative"), flavour === "native");
      assert.deepEqual(
        commands.slice(-SERVICES.length).sort(),
        SERVICES.map((service) => `docker push example.com/team/${service}:v2`),
      );
    });
  }

  it("are not built for a wrong command line", () => {
    for (const words of [[], ["example.com"], ["https://example.com", "v1"], ["example.com", "v 1"], ["--fast"]]) {
      const { status, stdout } = push(...words);
      assert.deepEqual({ words, status, stdout }, { words, status: 2, stdout: "" });
    }
  });
});

describe("the Compose file", () => {
  const { services, volumes } = readYaml<{ services: Record<string, any>; volumes: object }>("infra/compose.yaml");

  it("builds the listed services from their own modules, with their memory limits", () => {
    assert.deepEqual(
      Object.keys(services)
        .filter((name) => services[name].build)
        .sort(),
      SERVICES,
    );
    for (const name of SERVICES) {
      const { build, mem_limit } = services[name];
      assert.equal(build.context, `../${name}/target`);
      assert.ok(existsSync(join(ROOT, "infra", build.context, build.dockerfile.replace("${FLAVOUR:-jvm}", "jvm"))));
      assert.equal(mem_limit, `${CATALOGUE[name]!.memory_mib}m`);
    }
  });

  it("publishes on loopback only, and mounts only what exists", () => {
    for (const service of Object.values(services)) {
      for (const port of service.ports ?? []) assert.match(port, /^127\.0\.0\.1:/);
      for (const [source] of (service.volumes ?? []).map((mount: string) => mount.split(":"))) {
        assert.ok(source in volumes || existsSync(join(ROOT, "infra", source)), source);
      }
    }
  });

  it("has Prometheus scrape every service but the dashboard", () => {
    const { targets } = readYaml<any>("infra/prometheus/prometheus.yml").scrape_configs[0].static_configs[0];
    assert.deepEqual(
      targets.sort(),
      SERVICES.filter((name) => name !== "dashboard").map((name) => `${name}:8080`),
    );
  });
});

describe("the check of alert rules", () => {
  const check = (expr: string, summary = "") =>
    unknownIn({ alert: "A", expr, annotations: { summary } }, 'lag{reader="lake"} 1\nlag_seconds{store="lake"} 1');

  it("passes a sound rule", () => assert.deepEqual(check("max by (reader) (lag) > 0", "{{ $labels.reader }}"), []));
  it("catches an unknown metric", () => assert.deepEqual(check("lags > 0"), ["A: no metric lags"]));
  it("catches another metric's label", () => assert.deepEqual(check('lag{store="lake"}'), ["A: no label store"]));
  it("catches a label in the text", () => assert.deepEqual(check("lag", "{{ $labels.venue }}"), ["A: no label venue"]));
  it("catches broken syntax", () => assert.match(check("max(lag > 0").join(), /syntax error/));
});

describe("the workflow", () => {
  const workflow = read(".github/workflows/ci.yml");

  it("fits GitHub's schema", () => assert.deepEqual(validateWorkflow(workflow).errors, []));
  it("would not with a misspelt key", () =>
    assert.notDeepEqual(validateWorkflow(workflow.replace("runs-on", "run-on")).errors, []));
});
