// Work for a site that is about to be killed. Each workload takes numbered steps, one at a time, and can say from
// what a restarted site holds which step was the last to happen. Anything that no step would have left is a failure.
import { createCipheriv } from "node:crypto";
import { expect } from "chai";
import type ssh2 from "ssh2";
import { converse, openExec, openSftp } from "../support/client.ts";

export const OWNER = "Alice.Demo";

export interface Workload {
  readonly name: string;
  /** By default, the owner. */
  readonly user?: string;
  /** Gives the function that takes a step, and resolves only when the site has acknowledged it. */
  open(client: ssh2.Client): Promise<(step: number) => Promise<unknown>>;
  /** The last step that the site holds. `atStart` was the last when the site was started. */
  observe(client: ssh2.Client, atStart: number): Promise<number>;
}

/** Up to 1.5 MB, so that some are multisegment files, and some take several commits. They differ in every page. */
function versionOf(step: number, scale: number) {
  const number = Buffer.alloc(16, "v");
  number.writeUInt32BE(step);
  const length = Math.floor((((step * 0.618034) % 1) ** 2 * 1_500_000 + 1) * scale);
  return Buffer.concat([number, createCipheriv("aes-128-ctr", number, number).update(Buffer.alloc(length))]);
}

function stepOf(contents: Buffer, scale: number) {
  const step = contents.readUInt32BE();
  expect(contents.equals(versionOf(step, scale)), `version ${step} is whole`).to.equal(true);
  return step;
}

export async function run(client: ssh2.Client, line: string, input = "") {
  const { output, errors, status } = await converse(await openExec(client, line), input);
  expect({ errors, status }, line).to.deep.equal({ errors: "", status: 0 });
  return output;
}

export async function download(client: ssh2.Client, name: string): Promise<Buffer> {
  return (await openSftp(client)).readFile(name);
}

const upload = (name: string, scale: number): Workload => ({
  name: `${name} uploads`,
  async open(client) {
    const sftp = await openSftp(client);
    return (step) => sftp.writeFile(name, versionOf(step, scale));
  },
  observe: async (client) => stepOf(await download(client, name), scale),
});

const copy: Workload = {
  name: "copies",
  async open(client) {
    const sftp = await openSftp(client);
    return async (step) => {
      await sftp.writeFile("original", versionOf(step, 0.2));
      await run(client, "answer yes -brief copy original duplicate");
    };
  },
  observe: async (client) => stepOf(await download(client, "duplicate"), 0.2),
};

const EDITED_LINES = 2000;
const editedText = (step: number) =>
  Array.from({ length: EDITED_LINES }, (_, line) => `${line} of <${step}>\n`).join("");

const edit: Workload = {
  name: "edits",
  open: async (client) => async (step) =>
    step === 0
      ? (await openSftp(client)).writeFile("essay", editedText(0))
      : run(client, "qedx", `r essay\n1,$s/<.*>/<${step}>/\nw\nq\n`),
  async observe(client) {
    const text = String(await download(client, "essay"));
    const step = Number(/<(\d+)>/.exec(text)?.[1]);
    expect(text === editedText(step), `edit ${step} is whole`).to.equal(true);
    return step;
  },
};

/** One entry goes back and forth between two directories, and must always be in just one. */
const rename: Workload = {
  name: "renames",
  async open(client) {
    const sftp = await openSftp(client);
    const pathAt = (step: number) => `side${step % 2}/ball${step}`;
    return (step) =>
      step === 0
        ? run(client, "create_dir side(0 1); create side0>ball0")
        : sftp.rename(pathAt(step - 1), pathAt(step));
  },
  async observe(client) {
    const sftp = await openSftp(client);
    const entries = [...(await sftp.readdir("side0")), ...(await sftp.readdir("side1"))];
    expect(entries).to.have.length(1);
    return Number(entries[0].filename.slice("ball".length));
  },
};

const append: Workload = {
  name: "appends",
  async open(client) {
    const sftp = await openSftp(client);
    return (step) => sftp.appendFile("journal", `${step}\n`);
  },
  async observe(client) {
    const steps = String(await download(client, "journal"))
      .trimEnd()
      .split("\n")
      .map(Number);
    expect(
      steps.findIndex((step, index) => step !== index),
      "the first wrong line",
    ).to.equal(-1);
    return steps.length - 1;
  },
};

/** The program's array is larger than core, so running it pushes a process directory out to the volume. */
const sourceOf = (step: number) => `tally: proc;
  dcl ioa_ entry options (variable), cells (100000) fixed bin (35), i fixed bin (35);
  do i = 1 to 100000 by 500; cells (i) = ${step}; end;
  do i = 1 to 100000 by 500; if cells (i) ^= ${step} then return; end;
  call ioa_ ("^d", cells (1));
end tally;
`;

const compile: Workload = {
  name: "compilations",
  async open(client) {
    const sftp = await openSftp(client);
    return async (step) => {
      await sftp.writeFile("tally.pl1", sourceOf(step));
      expect(await run(client, "pl1 tally; tally")).to.match(new RegExp(`^${step}$`, "m"));
    };
  },
  observe: async (client) => Number(await run(client, "tally")),
};

export const PRIVATE_WORKLOADS = [upload("large", 1), upload("small", 0.01), copy, edit, rename, append, compile];
