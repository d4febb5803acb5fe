// I/O switches. Programs read and write named switches, and what a switch is attached to can change beneath them.
// The four standard switches serve every ring. Any other belongs to the ring that made it, so that the user can neither
// read what an inner ring has opened nor put something else in its place.
import { StatusError } from "../../store/vocabulary/status.ts";
import type { ExecutionView } from "../execution/execution.ts";
import type { Console, ConsoleStream, ReadOptions } from "./console.ts";

export const MAX_SWITCHES = 64;
const MAX_ATTACHMENTS = 64;

/** What switches need of their process. */
export interface ConsoleUser extends ExecutionView {
  readonly console: Console;
}

export interface Device {
  /** As Multics would describe the attachment: `vfile_ >udd>Demo>Alice>log`. */
  readonly description: string;
  write?(text: string): Promise<void>;
  /** Writes out an unfinished line that is being held back. Whoever detaches or closes the device calls it. */
  flush?(): Promise<void>;
  /** The next line without its ending, or undefined at the end. */
  readLine?(options?: ReadOptions): Promise<string | undefined>;
  /** Only a file has this: the next line exactly as it is stored, with its ending if it has one. */
  readThroughNewline?(): Promise<string | undefined>;
}

export class Switch {
  readonly name: string;
  /** The last one is in force. The others return as those after them are detached. */
  attachments: Device[];

  constructor(name: string, device?: Device) {
    this.name = name;
    this.attachments = device ? [device] : [];
  }

  get device(): Device {
    const device = this.attachments.at(-1);
    if (!device) throw new StatusError("not_attached", this.name);
    return device;
  }

  attach(device: Device): void {
    if (this.attachments.length >= MAX_ATTACHMENTS) {
      throw new StatusError("action_not_performed", `${this.name} already has ${MAX_ATTACHMENTS} attachments.`);
    }
    this.attachments.push(device);
  }

  detach(device: Device): void {
    this.attachments = this.attachments.filter((attached) => attached !== device);
  }

  /** Attaches a device for as long as `body` runs. */
  async while<T>(device: Device, body: () => Promise<T>): Promise<T> {
    this.attach(device);
    try {
      const result = await body();
      await device.flush?.();
      return result;
    } finally {
      this.detach(device);
    }
  }

  async write(text: string): Promise<void> {
    const { device } = this;
    if (!device.write) throw new StatusError("no_operation", `${this.name} is not attached for output.`);
    await device.write(text);
  }

  async readLine(options?: ReadOptions): Promise<string | undefined> {
    const { device } = this;
    if (!device.readLine) throw new StatusError("no_operation", `${this.name} is not attached for input.`);
    return device.readLine(options);
  }
}

export class Switches {
  /** The console itself. The other three start as synonyms for it. */
  readonly userIo: Switch;
  readonly userInput: Switch;
  readonly userOutput: Switch;
  readonly errorOutput: Switch;
  readonly standard: readonly Switch[];
  private readonly process: ConsoleUser;
  private readonly byRing = new Map<number, Map<string, Switch>>();

  constructor(process: ConsoleUser) {
    const standard = (name: string, description: string, stream: ConsoleStream): Switch => {
      const console = consoleDevice(process, description, stream);
      return new Switch(name, name === "user_i/o" ? console : following(this.userIo, console));
    };
    this.process = process;
    this.userIo = standard("user_i/o", "tty_ -login_channel", "output");
    this.userInput = standard("user_input", "syn_ user_i/o", "output");
    this.userOutput = standard("user_output", "syn_ user_i/o", "output");
    this.errorOutput = standard("error_output", "syn_ user_i/o", "error");
    this.standard = [this.userIo, this.userInput, this.userOutput, this.errorOutput];
  }

  private get byName(): Map<string, Switch> {
    const { ring } = this.process;
    let own = this.byRing.get(ring);
    if (!own) this.byRing.set(ring, (own = new Map(this.standard.map((each) => [each.name, each]))));
    return own;
  }

  all(): Switch[] {
    return [...this.byName.values()];
  }

  named(name: string): Switch {
    const found = this.byName.get(name);
    if (!found) throw new StatusError("no_iocb", name);
    return found;
  }

  findOrMake(name: string): Switch {
    if (!this.byName.has(name)) {
      if (this.byName.size >= MAX_SWITCHES)
        throw new StatusError("noalloc", `A process has at most ${MAX_SWITCHES} switches.`);
      this.byName.set(name, new Switch(name));
    }
    return this.named(name);
  }

  remove(target: Switch): void {
    if (target.attachments.length > 0) throw new StatusError("not_detached", target.name);
    this.byName.delete(target.name);
  }

  /** Returns the standard switches to the console while `body` runs, as a new command level needs. */
  async whileStandard<T>(body: () => Promise<T>): Promise<T> {
    const saved = this.standard.map((each) => [each, each.attachments] as const);
    for (const [each, attachments] of saved) each.attachments = attachments.slice(0, 1);
    try {
      return await body();
    } finally {
      for (const [each, attachments] of saved) each.attachments = attachments;
    }
  }
}

/** Output goes where user_i/o has been redirected, if it has. What comes round again from there goes to the console. */
function following(userIo: Switch, console: Device): Device {
  let isForwarding = false;
  return {
    ...console,
    async write(text) {
      if (isForwarding || userIo.attachments.length <= 1) return console.write?.(text);
      isForwarding = true;
      await userIo.write(text).finally(() => (isForwarding = false));
    },
  };
}

/** Long text goes out in pieces, so that a quit, a slow reader and other processes all get their turn. */
const CONSOLE_PIECE = 8192;

function consoleDevice(process: ConsoleUser, description: string, stream: ConsoleStream): Device {
  return {
    description,
    async write(text) {
      for (let at = 0; at < text.length; at += CONSOLE_PIECE) {
        await process.checkpoint();
        const taken = process.console.write(text.slice(at, at + CONSOLE_PIECE), stream);
        if (taken) await process.block(() => taken);
      }
    },
    readLine: (options) => process.block((signal) => process.console.readLine({ ...options, signal }), true),
  };
}
