// A site that runs elsewhere. No key or password is offered to it until its host key has been checked.
import type { Client, ConnectConfig } from "ssh2";
import type { ConnectOptions, Credentials } from "../api.ts";
import { Driver } from "./driver.ts";
import { hostKeyProblem } from "./known-hosts.ts";
import { DriverError } from "./watcher.ts";

export class RemoteDriver extends Driver {
  private readonly options: ConnectOptions;

  constructor(options: ConnectOptions) {
    super(options.timeout);
    this.options = options;
  }

  override async connect(user: string, options: ConnectConfig = {}): Promise<Client> {
    let problem: string | undefined;
    const hostVerifier = (key: Buffer): boolean => (problem = hostKeyProblem(key, this.options)) === undefined;
    try {
      return await super.connect(user, { ...options, hostVerifier });
    } catch (error) {
      throw problem === undefined ? error : new DriverError(problem);
    }
  }

  protected address(): ConnectConfig {
    return { host: this.options.host, port: this.options.port };
  }

  protected credentialsOf(user: string): Credentials {
    return this.options.credentials(user);
  }
}
