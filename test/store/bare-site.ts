// A store and processes on real SQLite, without a server, for tests of the mechanisms themselves.
import { join } from "node:path";
import { expect } from "chai";
import { NULL_CONSOLE } from "../../process/io/console.ts";
import { System } from "../../process/system.ts";
import { Registry } from "../../services/accounts/registry.ts";
import { checkVolume } from "../../store/check.ts";
import { createDirectory } from "../../store/operations/creation.ts";
import { Store } from "../../store/store.ts";
import { EVERYONE, parseAccessName } from "../../store/vocabulary/acl.ts";
import { parseMode } from "../../store/vocabulary/modes.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { scratchFolder } from "../support/programs.ts";

/** A directory in which everyone may do anything. */
export const COMMON = ">user_dir_dir>common";

export class BareSite {
  readonly volume = join(scratchFolder(), "volume");
  store!: Store;
  system!: System;
  frames = 16;

  static async open({ frames = 16, quota = 100_000 } = {}) {
    const site = new BareSite();
    site.frames = frames;
    await site.start();
    const acl = [{ ...EVERYONE, mode: parseMode("sma", "directory") }];
    await site.store.asSupervisor((supervisor) => createDirectory(supervisor, COMMON, { acl, quota }));
    return site;
  }

  async start() {
    this.store = await Store.open(this.volume, { frames: this.frames });
    // As with the few frames, every test then meets directories that have left memory.
    this.store.hierarchy.residents.limit = 0;
    this.registry = new Registry(this.store);
    this.system = await System.start(this.store, { procedures: [], files: [] });
  }

  process(user = "Alice.Demo", ring = 4) {
    return this.system.createProcess({
      user: parseAccessName(`${user}.a`),
      ring,
      console: NULL_CONSOLE,
      channel: "test",
    });
  }

  /** Fails unless the volume is sound. */
  async close() {
    for (const process of this.system.processes) process.end();
    await this.store.close();
    const report = await checkVolume(this.volume);
    expect(report.problems).to.deep.equal([]);
    return report;
  }

  async restart() {
    await this.close();
    await this.start();
  }
}

/** The status with which `work` fails, or its result. */
export async function outcome(work) {
  try {
    return await work;
  } catch (error) {
    if (isStatus(error)) return error.status;
    throw error;
  }
}

export function term(modes, name, kind: "segment" | "directory" = "segment") {
  return { ...parseAccessName(name), mode: parseMode(modes, kind) };
}
