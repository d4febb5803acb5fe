// Kills a busy site with SIGKILL, again and again, and examines what each restart finds.
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import fc from "fast-check";
import { connect, openSftp } from "../support/client.ts";
import { ServedSite } from "../support/served-site.ts";
import { emptySharedFiles, prepareSharing, SHARED_WORKLOADS, SHARERS } from "./shared-workloads.ts";
import { OWNER, PRIVATE_WORKLOADS, type Workload } from "./workloads.ts";

const WORKLOADS = [...PRIVATE_WORKLOADS, ...SHARED_WORKLOADS];
const LONGEST_LIFE_MILLISECONDS = 1500;
/** With the fewest frames nearly every reference evicts a page. With many, changes wait in core for their commit. */
const FRAMES = ["16", "64", "4096"];

export class KillRounds {
  /** The last step of each workload that is known to be on disk. */
  readonly acknowledged = new Map<Workload, number>(WORKLOADS.map((workload) => [workload, 0]));
  /** Steps that were found done, although the kill came before their acknowledgement. */
  unacknowledgedFound = 0;
  private readonly site = new ServedSite();

  /** The seed fixes the moments of the kills. What the site is doing at each still varies from run to run. */
  async run(rounds: number, seed: number, afterRound: (round: number) => void = () => undefined) {
    const { site } = this;
    const plan = fc.tuple(fc.noBias(fc.nat(LONGEST_LIFE_MILLISECONDS)), fc.noBias(fc.constantFrom(...FRAMES)));
    try {
      for (const user of SHARERS) await site.addUser(user);
      await site.start();
      await this.as(OWNER, prepareSharing);
      await this.forEachWorkload(async (workload, client) => (await workload.open(client))(0));
      for (const [round, [life, frames]] of fc.sample(plan, { seed, numRuns: rounds }).entries()) {
        const atStart = new Map(this.acknowledged);
        await this.workAndKill(life);
        // A check recovers SQLite's log itself, so every other restart goes without one.
        if (round % 2 === 0) await this.check();
        await site.start(["--frames", frames]);
        await this.examine(atStart);
        await this.as(OWNER, emptySharedFiles);
        afterRound(round + 1);
      }
      expect(await site.stop("SIGTERM")).to.equal(0);
      await this.check();
    } finally {
      await site.stop("SIGKILL");
    }
  }

  private async workAndKill(life: number) {
    const clients = await Promise.all(WORKLOADS.map(({ user = OWNER }) => connect(this.site.port, user)));
    const closed = clients.map((client) => new Promise((resolve) => client.once("close", resolve)));
    const takers = await Promise.all(WORKLOADS.map((workload, index) => workload.open(clients[index])));
    const working = WORKLOADS.map(async (workload, index) => {
      for (let step = this.acknowledged.get(workload)! + 1; ; step++) {
        await takers[index](step);
        this.acknowledged.set(workload, step);
      }
    });
    // Until the kill, no step may fail. After it, an acknowledgement that was already on its way still counts.
    await Promise.race([sleep(life), ...working]);
    expect(await this.site.stop("SIGKILL")).to.equal("SIGKILL");
    await Promise.all(closed);
    expect(this.site.log).not.to.contain('"level":"error"');
  }

  private async check() {
    const { output, status } = await this.site.trewa(["check"]);
    expect(status, output).to.equal(0);
  }

  private async examine(atStart: Map<Workload, number>) {
    const processDirectories = await this.as(OWNER, async (client) => (await openSftp(client)).readdir("/pdd"));
    expect(processDirectories, "only the examiner's own process directory").to.have.length(1);

    await this.forEachWorkload(async (workload, client) => {
      const [found, acknowledged] = [
        await workload.observe(client, atStart.get(workload)!),
        this.acknowledged.get(workload)!,
      ];
      expect(found, workload.name).to.be.within(acknowledged, acknowledged + 1);
      this.unacknowledgedFound += found - acknowledged;
      this.acknowledged.set(workload, found);
    });
  }

  private forEachWorkload(work: (workload: Workload, client) => Promise<unknown>) {
    return Promise.all(
      WORKLOADS.map((workload) => this.as(workload.user ?? OWNER, (client) => work(workload, client))),
    );
  }

  private async as<T>(user: string, work: (client) => Promise<T>) {
    const client = await connect(this.site.port, user);
    return work(client).finally(() => client.end());
  }
}
