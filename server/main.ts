#!/usr/bin/env node
// The `trewa` command. Each subcommand loads what it needs only when it runs, so that all of them start quickly.
import { fileURLToPath } from "node:url";
import { Command, Option } from "commander";
import { MAX_FRAMES, MIN_FRAMES } from "../store/paging/pager.ts";
import { isStatus } from "../store/vocabulary/status.ts";
import { unicodeFromText } from "../store/vocabulary/text.ts";
import type { CheckFlags } from "./cli/check.ts";
import type { ScriptFlags } from "./cli/script.ts";
import type { ServeFlags } from "./cli/serve.ts";
import { dataFolder, declareSiteCommands, wholeNumber } from "./cli/site-commands.ts";
import { OperatorError } from "./host/operator-error.ts";
import { PACKAGE_ROOT, packageVersion } from "./host/package.ts";

const port = wholeNumber(0, 65_535);

const trewa = new Command("trewa")
  .description("A multi-user time-sharing server in the manner of Multics.")
  .version(packageVersion());

trewa
  .command("serve")
  .description("Serve a site, and make it first if the folder holds none.")
  .addOption(dataFolder())
  .option("--host <address>", "the address to listen on; 0.0.0.0 serves the network", "127.0.0.1")
  .option("--ssh-port <port>", "the port for ssh, sftp and scp; 0 picks a free one", port, 2222)
  .option("--web-port <port>", "the port for browsers; 0 picks a free one", port, 8080)
  .option("--web-name <name...>", "host names by which browsers may reach the site, besides this machine's own")
  .option("--tls-cert <file>", "a PEM certificate chain, to serve the page over HTTPS")
  .option("--tls-key <file>", "its private key, if that is not in the same file")
  .option("--frames <count>", "page frames of core, 1024 words each", wholeNumber(MIN_FRAMES, MAX_FRAMES))
  .option("--max-processes <count>", "processes on the whole site", wholeNumber(1, 1_000_000))
  .option("--max-per-user <count>", "processes of one user (default: 32)", wholeNumber(1, 1_000_000))
  .addOption(
    new Option(
      "--log-level <level>",
      "the least that is logged on stderr (default: warn on a terminal, else info)",
    ).choices(["debug", "info", "warn", "error", "silent"]),
  )
  .action(async (flags: ServeFlags) => (await import("./cli/serve.ts")).serve(flags));

declareSiteCommands(trewa);

trewa
  .command("check")
  .description("Verify the volume of a stopped site. The exit status is 0 if it is sound.")
  .addOption(dataFolder())
  .option("--repair", "if it is damaged, keep a copy, give up what cannot be read, and say what that was")
  .action(async (flags: CheckFlags) => (await import("./cli/check.ts")).check(flags));

const gather = (value: string, earlier: string[] = []): string[] => [...earlier, value];

trewa
  .command("script")
  .description("Play transcripts in which several users take turns. The exit status is 0 if all went as written.")
  .argument("<file...>", "transcripts, or Markdown files with trewa-script blocks; each has its own throwaway site")
  .option("--update", "rewrite the expected output to be what came")
  .option("--junit <file>", "also write a JUnit XML report")
  .option("--timeout <seconds>", "the longest wait for one answer", wholeNumber(1, 86_400), 30)
  .option("--as <role=users>", "let Person.Project play a role; with a list, run once for each", gather)
  .option("--host <address>", "use the running site at this address")
  .option("--port <port>", "its SSH port (default: 2222)", port)
  .option("--host-key <fingerprint>", "its host key, as SHA256:...")
  .option("--known-hosts <file>", "or where to find that (default: ~/.ssh/known_hosts)")
  .option("--key <[user=]file>", "a private key, for one user or for all (default: ssh-agent)", gather)
  .option("--password-file <[user=]file>", "a file whose first line is the password of one user, or of all", gather)
  .action(async (files: string[], flags: ScriptFlags) => (await import("./cli/script.ts")).script(files, flags));

// Everything that we create belongs to the site, and is for its owner only.
process.umask(0o077);

try {
  await trewa.parseAsync();
} catch (error) {
  const fromHost = error instanceof Error && "syscall" in error;
  if (isStatus(error)) console.error(`trewa: ${unicodeFromText(error.message)}`);
  else if (error instanceof OperatorError || fromHost) console.error(`trewa: ${error.message}`);
  else if (error instanceof Error && (("code" in error && error.code === "ERR_DLOPEN_FAILED") || "tries" in error)) {
    // The second is how sqlite3 says that it has no binary at all.
    console.error(
      `trewa: The sqlite3 package does not load (${error.message.split("\n")[0]}). ` +
        `To compile it, run "npm run postinstall" in ${fileURLToPath(PACKAGE_ROOT)}`,
    );
  } else throw error;
  process.exitCode = 1;
}
