// The built server in a process of its own, with a small heap, so that a limit that does not hold kills it.
import { expect } from "chai";
import { Driver } from "../../server/script/driver/driver.ts";
import { TEST_KEY } from "../support/client.ts";
import { ServedSite } from "../support/served-site.ts";

export class CappedSite extends Driver {
  readonly server: ServedSite;

  /** `data` is the data folder, by default a new one. */
  constructor(timeout?: number, data?: string) {
    super(timeout);
    this.server = new ServedSite(data);
  }

  start(heapMegabytes: number, ...flags: string[]) {
    this.server.environment = { NODE_OPTIONS: `--max-old-space-size=${heapMegabytes}` };
    return this.server.start(flags);
  }

  /** Fails unless the server was still well. Log lines that `expected` matches are not held against it. */
  async stop(expected?: RegExp) {
    this.dropAll();
    expect(await this.server.stop("SIGTERM"), this.server.log.slice(-3000)).to.equal(0);
    const lines = this.server.log.split("\n").filter((line) => !expected?.test(line));
    expect(lines.join("\n")).not.to.match(/"level":[56]0/);
  }

  protected address() {
    return { host: "127.0.0.1", port: this.server.port };
  }

  protected credentialsOf() {
    return { privateKey: TEST_KEY.private };
  }
}
