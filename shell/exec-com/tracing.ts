// Tracing: which lines of an exec_com are printed as it runs, in what form, and where.
import type { Switch } from "../../process/io/switches.ts";
import type { ProcessView } from "../../process/view.ts";

export const LINE_TYPES = ["command", "comment", "control", "input"] as const;
export type LineType = (typeof LINE_TYPES)[number];

export interface TraceSetting {
  on?: boolean;
  form?: "expanded" | "unexpanded" | "both";
  prefix?: string;
  output?: Switch;
}

export type TraceSettings = Partial<Record<LineType, TraceSetting>>;

export class Tracing {
  private readonly process: ProcessView;
  private readonly settings: Record<LineType, TraceSetting>;
  /** From the exec_com command's control arguments. The script cannot change these. */
  private readonly overrides: TraceSettings;

  constructor(process: ProcessView, tracesLines: boolean, overrides: TraceSettings = {}, output?: Switch) {
    this.process = process;
    this.overrides = overrides;
    const common = output ? { output } : {};
    const lines = { ...common, on: tracesLines };
    this.settings = { command: lines, input: lines, comment: common, control: { ...common, form: "unexpanded" } };
  }

  set(type: LineType, change: TraceSetting): void {
    this.settings[type] = { ...this.settings[type], ...change };
  }

  /** Prints a line whose one form serves for all. */
  async line(type: LineType, text: string): Promise<void> {
    const { on, prefix = "", output = this.process.switches.userOutput } = this.settingFor(type);
    if (on) await output.write(`${prefix}${text}\n`);
  }

  /** Prints a line before or after its expansion, if that form is wanted. */
  async stage(type: LineType, stage: "unexpanded" | "expanded", text: string): Promise<void> {
    const { form = "expanded" } = this.settingFor(type);
    if (form === stage || form === "both") await this.line(type, text);
  }

  private settingFor(type: LineType): TraceSetting {
    return { ...this.settings[type], ...this.overrides[type] };
  }
}

const SWITCH_WORDS = new Map([
  ["on", true],
  ["true", true],
  ["off", false],
  ["false", false],
]);

export function onOrOff(word: string): boolean | undefined {
  return SWITCH_WORDS.get(word);
}

/** The stages between the first and the last are not shown, so `all` is `both`. */
export function traceForm(word: string): TraceSetting["form"] {
  if (word === "all" || word === "all_expansions") return "both";
  return word === "expanded" || word === "unexpanded" || word === "both" ? word : undefined;
}
