// `trewa serve`: starts a site, says how to reach it, and stops it cleanly on a signal.
import { closeSync } from "node:fs";
import { isatty } from "node:tty";
import { userId } from "../../store/vocabulary/acl.ts";
import { hostAndPort } from "../host/listen.ts";
import { openLog } from "../host/log.ts";
import type { Site, SiteOptions } from "../site/site.ts";

export type ServeFlags = Omit<SiteOptions, "log"> & { logLevel?: string };

const EVERY_ADDRESS = ["0.0.0.0", "::"];
const CLEAR_TEXT_WARNING =
  "Warning: passwords typed in a browser will cross the network in clear. Give --tls-cert and --tls-key to encrypt them.";

/** Resolves at the first signal. The handlers stay, because npm and a terminal may each deliver the same Ctrl-C. */
function stopSignal(): Promise<string> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, resolve);
  });
}

/** Whoever started us may stop reading, or close the terminal. The site goes on. */
function outliveTerminal(): void {
  // Node.js undoes what nohup does, so the signal must be ignored here.
  process.on("SIGHUP", () => undefined);
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  // At exit Node.js restores the modes of each terminal that is still open, and aborts if that one has hung up.
  const terminals = [0, 1, 2].filter(isatty);
  process.on("exit", () => terminals.filter((descriptor) => !isatty(descriptor)).forEach(closeSync));
}

export async function serve(flags: ServeFlags): Promise<void> {
  outliveTerminal();
  const stopped = stopSignal();
  const log = openLog(flags.logLevel ?? (process.stderr.isTTY ? "warn" : "info"), stopped);
  // One process's forgotten promise is no reason to end all the others.
  process.on("unhandledRejection", (error) => log.error({ err: error }, "unhandled rejection"));

  // Loading takes most of a start, and signals must be handled meanwhile.
  const { Site } = await import("../site/site.ts");
  const site = await Site.start({ ...flags, log });
  try {
    await announce(site, flags.host);
    log.info({ signal: await stopped }, "stopping");
  } finally {
    await site.stop();
  }
  console.log("Trewa has stopped, and everything is saved.");
}

async function announce(site: Site, host: string): Promise<void> {
  // Only now, so that a start that fails has not used up the one showing of the password.
  const first = await site.ensureAdministrator();
  const administrator = site.registry.accounts().find((account) => account.administrator);
  const reachable = EVERY_ADDRESS.includes(host) ? "localhost" : host;
  const lines = [
    ...(first ? [`A new site is in ${site.folder.path}.`] : []),
    ...(first ? [`The password of ${first.name}, shown only now: ${first.password}`, ""] : []),
    ...(site.web ? [`web listening on ${site.web.url(host)}`] : []),
    `ssh listening on ${hostAndPort(host, site.sshPort)}`,
    "",
    `Log in with: ssh -p ${site.sshPort} ${administrator ? userId(administrator) : "Person.Project"}@${reachable}`,
    ...(site.web ? [`or open: ${site.web.url(reachable)}`] : []),
    ...(site.web?.exposesPasswords ? ["", CLEAR_TEXT_WARNING] : []),
  ];
  console.log(lines.join("\n"));
}
