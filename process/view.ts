// A process as the floors above the services see it. Nothing here leads to the store except through a gate or a checked
// reference to memory, and nothing changes ring except a call. test/process/view.test.ts holds the compiler to that.
import type { CommandCaller } from "./calls/command-calls.ts";
import type { Gates } from "./gates/gates.ts";
import type { OnOwnChange } from "./gates/own-changes.ts";
import type { Reporter } from "./io/command-errors.ts";
import type { Expectation } from "./io/console.ts";
import type { FileUser } from "./io/devices.ts";
import type { ConsoleUser } from "./io/switches.ts";
import type { LinkerView } from "./linker/linker.ts";

/** What a built-in command tells Tab completion about its arguments. */
export interface Completable {
  /** Gives what could follow these arguments. */
  readonly expects?: (typed: readonly string[]) => Expectation;
  /** Gives other names that may stand where a command's is expected, such as help's topics. */
  readonly otherNames?: (gates: Gates, prefix: string) => Promise<string[]>;
}

export interface ProcessView extends CommandCaller, Reporter, ConsoleUser, FileUser {
  readonly id: number;
  readonly loggedInAt: number;
  /** How the user came in: "ssh", "sftp", "web" and so on. */
  readonly channel: string;
  /** Whether its link has dropped, and it is being kept for its user to come back to. */
  readonly disconnected: boolean;
  readonly homeDirectory: string;
  readonly workingDirectory: string;
  /** The process directory. */
  readonly directory: { readonly path: string };
  /** For the process's own line of execution, at whichever ring it is in. Each call is also a checkpoint. */
  readonly gates: Gates;
  readonly linker: LinkerView;
  /** By primary name. All the processes of one system have the same map. */
  readonly builtIns: ReadonlyMap<string, Completable>;
  /** Resolves when every lasting change of this process is on disk. Call it before telling the user "done". */
  sync(): Promise<void>;
  /** Runs `work`, and reports each change that this process makes meanwhile to what one of `paths` leads to. */
  watchingOwnChanges(paths: readonly string[], changed: OnOwnChange, work: () => Promise<void>): Promise<void>;
  /** Runs `work`, and then gives the working directory its earlier pathname, even if that now leads nowhere. */
  keepingWorkingDirectory(work: () => Promise<void>): Promise<void>;
  /** Logs a broken invariant. */
  reportInternalError(error: unknown): void;
}
