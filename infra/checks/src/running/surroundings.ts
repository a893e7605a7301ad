import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import type { Server } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ROOT } from "../checkout.js";
import type { Container } from "../deployments.js";
import { entryPoint } from "../images.js";
import { startBucketFront } from "./bucket-front.js";
import { freePort, java, jdkTool, LOOPBACK, Program } from "./program.js";

const STORE_PASSWORD = "loopback";
/** The variables of the simulated market that say where it is and what it lists. */
const SOURCE_VARIABLE = /^TICKWEAVE_\w+_(URLS?|SYMBOLS|SERIES)$/;

export interface Service {
  program: Program;
  url: string;
}

/** Stands in on loopback for all that a deployment reaches: Kafka, PostgreSQL, the bucket and every source. */
export class Surroundings {
  private readonly folder = mkdtempSync(join(tmpdir(), "tickweave-infra-"));
  private readonly keyStore = join(this.folder, "broker.p12");
  private readonly programs: Program[] = [];
  private front?: Server;
  /** These replace a deployment's own values. */
  private replaced: Record<string, string> = {};
  /** These replace public defaults, so every service gets them. */
  private added: Record<string, string> = {};

  async start(): Promise<void> {
    // Started by root, PostgreSQL runs as another user.
    chmodSync(this.folder, 0o755);
    const s3Url = `http://${LOOPBACK}:${await freePort()}`;
    const bucket = this.startBucket(s3Url);
    const frontPort = await freePort();
    const bucketUrl = `http://${LOOPBACK}:${frontPort}`;
    this.front = await startBucketFront(frontPort, s3Url);
    const backends = this.startBackends();
    await backends.eventually(() => assert.match(backends.output, /^ready$/m));
    await bucket.eventually(() => fetch(s3Url));

    const printed = [...backends.output.matchAll(/^(\w+)=(.*)$/gm)].map(([, name, value]) => [name!, value!] as const);
    this.replaced = {
      ...Object.fromEntries(printed.filter(([name]) => !name.startsWith("TICKWEAVE_"))),
      AWS_ACCESS_KEY_ID: "test-key",
      AWS_SECRET_ACCESS_KEY: "test-secret",
      TICKWEAVE_STATE_DIR: join(this.folder, "state"),
    };
    this.added = {
      // Sources that the examples leave off. Were one turned on, it would fail here.
      TICKWEAVE_NEWSAPI_URL: bucketUrl,
      TICKWEAVE_FRED_API_URL: bucketUrl,
      TICKWEAVE_YAHOO_WS_URL: bucketUrl.replace("http", "ws"),
      ...Object.fromEntries(printed.filter(([name]) => SOURCE_VARIABLE.test(name))),
      AWS_ENDPOINT_URL: bucketUrl,
      AWS_EC2_METADATA_DISABLED: "true",
    };
  }

  /** Where the objects under an s3:// or gs:// address are, as files. */
  folderOf(address: string): string {
    return join(this.folder, "buckets", address.replace(/^\w+:\/\//, ""));
  }

  /** Starts the service as its image would, with a heap sized by its memory limit. */
  async run({ name, environment, files, memoryMib }: Container): Promise<Service> {
    const port = await freePort();
    const own = Object.entries(environment).map(([variable, value]) => [
      variable,
      this.replaced[variable] ?? (value in files ? this.mounted(value, files[value]!) : value),
    ]);
    const variables = { ...Object.fromEntries(own), ...this.added, PORT: String(port) };
    for (const [variable, value] of Object.entries<string>(variables)) {
      const isAddress = /(_URLS?|_BOOTSTRAP|_SERVERS|_CONNECTION_STRING)$/.test(variable) && value !== "";
      assert.ok(!isAddress || value.includes(`${LOOPBACK}:`), `Nothing on loopback stands in for ${variable}`);
    }
    if (environment.LAKEHOUSE_PATH) mkdirSync(this.folderOf(environment.LAKEHOUSE_PATH), { recursive: true });

    const options = [
      `-XX:MaxRAM=${memoryMib}m`,
      // The service sees TICKWEAVE_HOST as deployed, and demands what that demands, but binds only to loopback.
      `-D%prod.quarkus.http.host=${LOOPBACK}`,
      `-Djavax.net.ssl.trustStore=${this.keyStore}`,
      `-Djavax.net.ssl.trustStorePassword=${STORE_PASSWORD}`,
    ];
    const command =
      process.env.FLAVOUR === "native"
        ? [binary(name), ...options, ...entryPoint("native").slice(1)]
        : java(...options, ...entryPoint("jvm").slice(1, -1), built(`${name}/target/quarkus-app/quarkus-run.jar`));
    return { program: this.launch(name, command, variables), url: `http://${LOOPBACK}:${port}` };
  }

  async close(): Promise<void> {
    for (const program of this.programs.toReversed()) await program.stop();
    this.front?.close().closeAllConnections();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private startBackends(): Program {
    const certificate = ["-keyalg", "EC", "-dname", "CN=broker", "-ext", `san=ip:${LOOPBACK}`];
    const store = ["-keystore", this.keyStore, "-storepass", STORE_PASSWORD];
    execFileSync(jdkTool("keytool"), ["-genkeypair", ...certificate, ...store], { stdio: "pipe" });
    const source = join(ROOT, "infra/checks/src/running/Backends.java");
    const classes = built("cli/target/tickweave.jar");
    return this.launch("Backends", java("-XX:+UseSerialGC", "-cp", classes, source, this.folder, STORE_PASSWORD));
  }

  /** S3Proxy checks no signature here, because it does not know Google's. */
  private startBucket(url: string): Program {
    const buckets = this.folderOf("");
    mkdirSync(buckets);
    const properties = [
      `s3proxy.endpoint=${url}`,
      "s3proxy.authorization=none",
      "jclouds.provider=filesystem-nio2",
      "jclouds.identity=unused",
      "jclouds.credential=unused",
      `jclouds.filesystem.basedir=${buckets}`,
    ];
    writeFileSync(join(this.folder, "s3proxy.properties"), properties.join("\n"));
    const jar = built("testing/testkit/target/s3proxy.jar");
    return this.launch("S3Proxy", java("-XX:+UseSerialGC", "-jar", jar, "--properties", "s3proxy.properties"));
  }

  /** Where a file that the platform mounts at this path is here. */
  private mounted(path: string, text: string): string {
    const file = join(this.folder, "mounts", path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  }

  private launch(name: string, command: string[], environment?: Record<string, string>): Program {
    const program = new Program(name, command, this.folder, environment);
    this.programs.push(program);
    return program;
  }
}

function binary(service: string): string {
  const target = built(`${service}/target`);
  const name = readdirSync(target).find((file) => file.endsWith("-runner"));
  assert.ok(name, `${service} has no native binary: run mvn -Dnative verify first`);
  return join(target, name);
}

function built(path: string): string {
  assert.ok(existsSync(join(ROOT, path)), `${path} is missing: run mvn verify first, or infra/check --static`);
  return join(ROOT, path);
}
