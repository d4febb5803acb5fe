// SFTP with OpenSSH's own client. The time that it takes to connect and leave is subtracted, and every copy is compared.
import { randomBytes } from "node:crypto";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openSshOptions, runProgram, scratchFolder } from "../support/programs.ts";
import { median, percentile99, repeat, timed } from "./measure.ts";
import { compare } from "./servers/index.ts";
import { CIPHER, Typist } from "./typist.ts";

const RUNS = 5;

function makeLoads() {
  const [large, small] = [join(scratchFolder(), "large"), join(scratchFolder(), "small")];
  writeFileSync(large, randomBytes(50_000_000));
  mkdirSync(small);
  for (let index = 0; index < 500; index++) writeFileSync(join(small, `f${index}`), randomBytes(2000));
  return { "50 MB": large, "500 files of 2 kB": small };
}

async function succeed(program, words, input) {
  const { status, output, errors } = await runProgram(program, words, input);
  if (status !== 0) throw new Error(`${program}: ${output}${errors}`);
}

export function transfers() {
  const loads = makeLoads();
  const copy = join(scratchFolder(), "copy");
  return compare(async (server) => {
    const words = [...openSshOptions(server.port), "-c", CIPHER, "-b", "-", `${server.user}@127.0.0.1`];
    const sftp = (request) => timed(() => succeed("sftp", words, `${request}\n`));
    const connecting = median(await repeat(RUNS, () => sftp("pwd")));
    const figures = {};
    for (const [index, [title, source]] of Object.entries(loads).entries()) {
      const puts = await repeat(RUNS, (run) => sftp(`put -r ${source} load${index}.${run}`));
      const gets = await repeat(RUNS, async (run) => {
        const time = await sftp(`get -r load${index}.${run} ${copy}`);
        await succeed("diff", ["-rq", source, copy]);
        rmSync(copy, { recursive: true });
        return time;
      });
      figures[`put ${title}, ms`] = median(puts) - connecting;
      figures[`get ${title}, ms`] = median(gets) - connecting;
    }

    const typist = await Typist.logIn(server);
    const upAndDown = (run) => sftp(`put ${loads["50 MB"]} busy${run}\nget busy${run} ${copy}`);
    figures["echo during transfers, p99 ms"] = percentile99(await typist.echoesDuring(repeat(RUNS, upAndDown)));
    rmSync(copy);
    await typist.hangUp();
    return figures;
  });
}
