// The peer: a private OpenSSH sshd without PAM, which gives whoever runs the benchmark a plain bash.
// It uses none of the host's SSH configuration or keys, and changes nothing outside its scratch folder.
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import { generateKeyPair } from "../../../server/host/host-key.ts";
import { TEST_KEY } from "../../support/client.ts";
import { runProgram, scratchFolder } from "../../support/programs.ts";
import { launch, LISTED_FILES, type Server } from "./server.ts";

const SSHD = "/usr/sbin/sshd";
/** As root, sshd needs /run/sshd and records logins in /run and /var/log. It gets empty ones that only it sees. */
const IN_PRIVATE_MOUNTS = 'mount -t tmpfs none /run && mount -t tmpfs none /var/log && mkdir /run/sshd && exec "$@"';

/** Why the peer cannot be run here, if it cannot. */
export async function sshdProblem() {
  const { uid, shell } = userInfo();
  if (!existsSync(SSHD)) return `there is no ${SSHD}`;
  if (!shell?.endsWith("/bash")) return "your login shell is not bash";
  if (uid === 0 && (await runProgram("unshare", ["--mount", "true"])).status !== 0)
    return "root may not have private mounts here; run as another user";
  return undefined;
}

/** sshd cannot be asked to pick one. */
async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

export async function startSshd(): Promise<Server> {
  const { uid, username } = userInfo();
  const [folder, home] = [scratchFolder(), scratchFolder()];
  const put = (name, text) => (writeFileSync(join(folder, name), text, { mode: 0o600 }), join(folder, name));
  for (const name of LISTED_FILES) writeFileSync(join(home, name), "");
  writeFileSync(join(home, ".bash_profile"), "cd; unset HISTFILE; PS1='ready> '\n");
  const settings = {
    ListenAddress: `127.0.0.1:${await freePort()}`,
    HostKey: put("host_key", generateKeyPair().private),
    AuthorizedKeysFile: put("authorized_keys", TEST_KEY.public),
    AuthenticationMethods: "publickey",
    AllowUsers: username,
    SetEnv: `HOME=${home}`,
    Subsystem: `sftp internal-sftp -d ${home}`,
    DisableForwarding: "yes",
    MaxStartups: 100,
    PidFile: "none",
    ...Object.fromEntries(["UsePAM", "StrictModes", "PermitUserRC", "PrintMotd", "PrintLastLog"].map((n) => [n, "no"])),
  };
  const lines = Object.entries(settings).map(([name, value]) => `${name} ${value}\n`);
  const wrapper = uid === 0 ? ["unshare", "--mount", "sh", "-c", IN_PRIVATE_MOUNTS, "sh"] : [];
  const [program, ...words] = [...wrapper, SSHD, "-D", "-e", "-f", put("sshd_config", lines.join(""))];
  const started = await launch(program, words, /^Server listening on .* port (\d+)/, "stderr");
  const spin = "SECONDS=0; while ((SECONDS < 120)); do :; done";
  return { ...started, user: username, prompt: /ready> $/, list: "ls", spin };
}
