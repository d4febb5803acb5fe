// `trewa serve`: starts a site, says how to reach it, and stops it cleanly on a signal.
import { userId } from "../../store/vocabulary/acl.ts";
import { hostAndPort } from "../site/listen.ts";
import { openLog } from "../site/log.ts";
import { Site, type SiteOptions } from "../site/site.ts";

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

export async function serve(flags: ServeFlags): Promise<void> {
  const stopped = stopSignal();
  const log = openLog(flags.logLevel ?? (process.stderr.isTTY ? "warn" : "info"), stopped);
  // Whoever started us may stop reading, and one process's forgotten promise is no reason to end all the others.
  process.stdout.on("error", () => undefined);
  process.on("unhandledRejection", (error) => log.error({ err: error }, "unhandled rejection"));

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
  const administrator = site.system.registry.accounts().find((account) => account.administrator);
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
