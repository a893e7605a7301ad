import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";

export const LOOPBACK = "127.0.0.1";

const PATIENCE_MILLIS = 180_000;
const POLL_MILLIS = 250;

// A signal would otherwise skip the exit handlers, which end the programs.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** A tool of the JDK that Maven would use. */
export function jdkTool(name: string): string {
  return process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", name) : name;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export function java(...options: string[]): string[] {
  return [jdkTool("java"), "-XX:TieredStopAtLevel=1", ...options];
}

/** A process that gets none of the caller's settings, and ends with the check at the latest. */
export class Program {
  output = "";
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;

  constructor(
    readonly name: string,
    [program, ...options]: string[],
    folder: string,
    environment: Record<string, string> = {},
  ) {
    const env = { PATH: process.env.PATH, ...environment };
    this.child = spawn(program!, options, { cwd: folder, env });
    for (const stream of [this.child.stdout!, this.child.stderr!]) stream.on("data", (text) => (this.output += text));
    this.ended = once(this.child, "exit");
    process.setMaxListeners(0).on("exit", () => this.child.kill());
  }

  /** Tries until the attempt stops throwing. Gives up at once if the program has ended. */
  async eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
    const giveUp = Date.now() + PATIENCE_MILLIS;
    for (;;) {
      try {
        return await attempt();
      } catch (cause) {
        const end = this.child.exitCode ?? this.child.signalCode;
        if (end !== null || Date.now() > giveUp) {
          throw new Error(`${this.name} ${end === null ? "timed out" : `ended with ${end}`}: ${cause}\n${this.output}`);
        }
        await pause(POLL_MILLIS);
      }
    }
  }

  /** Sends SIGTERM, as the platforms do, and says whether that was enough. */
  async stop(): Promise<boolean> {
    const force = setTimeout(() => this.child.kill("SIGKILL"), PATIENCE_MILLIS);
    this.child.kill();
    await this.ended;
    clearTimeout(force);
    return this.child.signalCode !== "SIGKILL";
  }
}
