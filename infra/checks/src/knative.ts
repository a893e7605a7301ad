// Terraform passes a manifest on unread, so the compiler checks it against the types made from Knative's schemas.
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./checkout.js";

interface Manifest {
  apiVersion: string;
  kind: string;
}

/** Each unknown kind, and each unknown, missing or mistyped field. */
export function misfits(manifests: Manifest[]): string[] {
  const name = join(ROOT, "infra/checks/manifests.ts");
  const text = manifests
    .map((manifest, i) => {
      const type = `import("@kubernetes-models/knative/${manifest.apiVersion}/${manifest.kind}").I${manifest.kind}`;
      return `export const manifest${i}: ${type} = ${JSON.stringify(manifest)};`;
    })
    .join("\n");
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [], skipLibCheck: true };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (file) => (file === name ? text : readFile(file));
  const program = ts.createProgram([name], options, host);
  return program
    .getSemanticDiagnostics(program.getSourceFile(name))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
}
