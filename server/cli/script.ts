// `trewa script`: plays transcripts, on throwaway sites or on a running one.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import ssh2 from "ssh2";
import { checkNewUser } from "../../services/accounts/new-user.ts";
import { OperatorError } from "../host/operator-error.ts";
import type { ConnectOptions, Credentials } from "../script/api.ts";
import { RemoteDriver } from "../script/driver/remote.ts";
import { DriverError } from "../script/driver/watcher.ts";
import { decodeLines, readHostFile, ScriptError } from "../script/transcript/file.ts";
import { describeOutcome, junitReport, type Outcome, runFile } from "../script/transcript/run.ts";

export interface ScriptFlags {
  update?: boolean;
  junit?: string;
  timeout: number;
  as?: string[];
  host?: string;
  port?: number;
  hostKey?: string;
  knownHosts?: string;
  key?: string[];
  passwordFile?: string[];
}

const DEFAULT_PORT = 2222;
const EVERYONE = "";

/** Every way of giving each role one of its users. */
function castsOf(assignments: string[]): Map<string, string>[] {
  let casts = [new Map<string, string>()];
  for (const assignment of assignments) {
    const [, role, list] = /^([\w-]+)=(.*)$/s.exec(assignment) ?? [];
    const users = list?.split(/[\s,]+/).filter(Boolean) ?? [];
    if (!role || users.length === 0)
      throw new OperatorError(`--as needs Role=Person.Project, and not "${assignment}".`);
    for (const name of users) checkNewUser({ name });
    casts = casts.flatMap((cast) => users.map((user) => new Map(cast).set(role, user)));
  }
  return casts;
}

/** Reads each `[USER=]FILE`. */
function secretsOf(flags: string[] = [], read: (lines: string[], path: string) => string): Map<string, string> {
  const entries = flags.map((flag): [string, string] => {
    const [, user = EVERYONE, path = ""] = /^(?:([\w.-]+)=)?(.*)$/s.exec(flag)!;
    try {
      return [user, read(decodeLines(readHostFile(path)), path)];
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      throw new OperatorError(error.line ? `${path}: ${error.message}` : error.message);
    }
  });
  return new Map(entries);
}

function privateKeyOf(lines: string[], path: string): string {
  const key = ssh2.utils.parseKey(lines.join("\n"));
  if (!(key instanceof Error) && key.isPrivateKey()) return lines.join("\n");
  throw new OperatorError(`${path} is not a private key, or needs a passphrase. For such a key, use ssh-agent.`);
}

function connectOptionsOf(host: string, flags: ScriptFlags): ConnectOptions {
  const keys = secretsOf(flags.key, privateKeyOf);
  const passwords = secretsOf(flags.passwordFile, ([password = ""]) => password);
  function credentials(user: string): Credentials {
    for (const name of [user, user.split(".")[0]!, EVERYONE]) {
      if (keys.has(name) || passwords.has(name)) return { privateKey: keys.get(name), password: passwords.get(name) };
    }
    if (process.env.SSH_AUTH_SOCK) return { agent: process.env.SSH_AUTH_SOCK };
    throw new DriverError(`There is no way to log ${user} in. Give --key or --password-file, or run ssh-agent.`);
  }
  const { port = DEFAULT_PORT, hostKey, knownHosts } = flags;
  return { host, port, hostKey, knownHosts, credentials, timeout: flags.timeout * 1000 };
}

export async function script(paths: string[], flags: ScriptFlags): Promise<void> {
  const { host, update, junit } = flags;
  if (
    host === undefined &&
    (flags.port ?? flags.hostKey ?? flags.knownHosts ?? flags.key ?? flags.passwordFile) !== undefined
  ) {
    throw new OperatorError("A port, a host key, keys and passwords are for a running site. Name it with --host.");
  }
  const casts = castsOf(flags.as ?? []);
  if (update && casts.length > 1) throw new OperatorError("--update needs one user for each role.");
  const remote = host === undefined ? undefined : connectOptionsOf(host, flags);
  // Leaving by `exit` removes the throwaway site's folder.
  process.once("SIGINT", () => process.exit(130)).once("SIGTERM", () => process.exit(143));
  process.stdout.on("error", () => undefined);

  const outcomes: Outcome[] = [];
  for (const cast of casts) {
    for (const path of paths) {
      const site = remote && new RemoteDriver(remote);
      outcomes.push(await runFile(path, { site, cast, update, timeout: flags.timeout * 1000 }));
      console.log(describeOutcome(outcomes.at(-1)!));
    }
  }
  const failed = outcomes.filter(({ failures }) => failures.length > 0).length;
  if (outcomes.length > 1) console.log(`${outcomes.length - failed} passed, ${failed} failed.`);
  if (failed > 0) process.exitCode = 1;
  if (junit === undefined) return;
  // The report is for others to read, unlike the files of a site.
  process.umask(0o022);
  mkdirSync(dirname(junit), { recursive: true });
  writeFileSync(junit, junitReport(outcomes));
}
