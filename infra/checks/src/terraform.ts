// Has Terraform apply a platform's example against a mocked provider, which reaches no cloud or cluster.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { read, ROOT, SERVICES } from "./checkout.js";

export type Platform = "cloud-run" | "knative";

/** Each resource by address: its values, or with `for_each` those of each key. */
export type Plan = Map<string, Record<string, any>>;

/** Variables that differ from the example's. A map adds to the example's, and its null removes an entry. */
export type Changes = Record<string, unknown>;

const scratch = mkdtempSync(join(tmpdir(), "tickweave-terraform-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** What would be made. `edit` sees each file's text first, so that a test can plant a fault. Throws Terraform's errors. */
export function planExample(platform: Platform, changes: Changes = {}, edit = (text: string) => text): Plan {
  const folder = copy(platform, edit);
  const variables = Object.entries(changes).map(([name, change]) => {
    const json = JSON.stringify(change);
    const isMap = json.startsWith("{") && new RegExp(`^${name} *=`, "m").test(example(platform));
    return `${name} = ${isMap ? `{ for key, value in merge(var.${name}, ${json}) : key => value if value != null }` : json}`;
  });
  mkdirSync(join(folder, "tests"));
  writeFileSync(
    join(folder, "tests/example.tftest.hcl"),
    `${MOCKS[platform]}\nrun "example" {\nvariables {\n${variables.join("\n")}\n}\n}\n`,
  );
  terraform(folder, "init", "-backend=false");
  const { test_state } = terraform(folder, "test", "-verbose").find(({ type }) => type === "test_state");

  const plan: Plan = new Map();
  for (const { type, name, index, values } of test_state.root_module.resources) {
    const address = `${type}.${name}`;
    plan.set(address, index === undefined ? values : { ...plan.get(address), [index]: values });
  }
  return plan;
}

/** A mock makes up what only an apply would tell, but the provider checks the form of an account's name. */
const MOCKS: Record<Platform, string> = {
  knative: `mock_provider "kubernetes" {}`,
  "cloud-run": [
    `mock_provider "google" {}`,
    override("google_storage_hmac_key.lake", { access_id: "hmac_key-id", secret: "hmac_key-secret" }),
    account("scheduler", "scheduler"),
    ...SERVICES.map((name) => account(`service["${name}"]`, name)),
  ].join("\n"),
};

function account(instance: string, name: string): string {
  const email = `${name}@my-project.iam.gserviceaccount.com`;
  return override(`google_service_account.${instance}`, { email, member: `serviceAccount:${email}` });
}

function override(target: string, values: object): string {
  return `override_resource {\ntarget = ${target}\nvalues = ${JSON.stringify(values)}\n}`;
}

function example(platform: Platform): string {
  return read(`infra/${platform}/terraform.tfvars.example`);
}

/** A copy keeps your own state, lock file and variables out of it. */
function copy(platform: Platform, edit: (text: string) => string): string {
  const infra = mkdtempSync(join(scratch, "infra-"));
  writeFileSync(join(infra, "services.yaml"), read("infra/services.yaml"));
  for (const module of [platform, "pipeline"]) {
    mkdirSync(join(infra, module));
    for (const name of readdirSync(join(ROOT, "infra", module)).filter((name) => name.endsWith(".tf"))) {
      writeFileSync(join(infra, module, name), edit(read(join("infra", module, name))));
    }
  }
  writeFileSync(join(infra, platform, "terraform.tfvars"), example(platform));
  return join(infra, platform);
}

function terraform(folder: string, ...command: string[]): any[] {
  const { error, status, stdout, stderr } = spawnSync("terraform", [...command, "-json"], {
    cwd: folder,
    env: { ...process.env, CHECKPOINT_DISABLE: "1", TF_IN_AUTOMATION: "1" },
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (error) throw new Error(`These checks need Terraform 1.9 or later on PATH (${error.message})`);
  const messages = stdout
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));
  if (status !== 0) {
    const faults = messages.filter(({ diagnostic }) => diagnostic?.severity === "error");
    throw new Error(faults.map(({ diagnostic }) => `${diagnostic.summary}: ${diagnostic.detail}`).join("\n") || stderr);
  }
  return messages;
}
