// The ioa_ formatter, shared by ioa_, com_err_, format_line and exec_com's &print.
// A control code that is malformed, or that has no argument left, is copied as it stands; an argument of the wrong
// type prints as asterisks. Output and work are both bounded, whatever the control string says.
import { fail } from "../../store/vocabulary/status.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import { FIELDS, type Sizes } from "./fields.ts";
import { type FormatArguments, type FormatValue, integerOf, stringArguments } from "./format-arguments.ts";
import { OutputLine } from "./output-line.ts";

/** Loops can run without printing, so their work needs a limit of its own. */
const MAX_CONTROL_CODES = 1_000_000;
const CODES_BETWEEN_CHECKPOINTS = 64;
/** Loops and selections together, as in Multics. */
const MAX_NESTING = 4;

const CONTROL_CODE = /\^(v|\d+)?(?:\.(v|\d+)?)?([|/\-RB^xst();[\]adiopwfeAb])/y;
const REPEATED = new Map(Object.entries({ "|": "\f", "/": "\n", "-": "\t", R: "\x0e", B: "\x0f", "^": "^", x: " " }));

/** `wasSilent`: the group lies in a clause that was not chosen, or in a loop of no turns. */
type Group = { wasSilent: boolean } & (
  | { kind: "loop"; start: number; firstArgument: number; turnsLeft: number | undefined }
  | { kind: "selection"; clause: number; chosen: number }
);

/** Expands a control string, without adding a newline. `checkpoint` is awaited often, to let others run. */
export function format(
  control: string,
  args: FormatArguments | readonly string[],
  checkpoint: () => Promise<void> | void,
): Promise<string> {
  return new Formatter(control, "count" in args ? args : stringArguments(args)).run(checkpoint);
}

class Formatter {
  private readonly control: string;
  private readonly args: FormatArguments;
  private readonly line = new OutputLine();
  private readonly groups: Group[] = [];
  private position = 0;
  private nextArgument = 0;
  private silent = false;

  constructor(control: string, args: FormatArguments) {
    this.control = control;
    this.args = args;
  }

  async run(checkpoint: () => Promise<void> | void): Promise<string> {
    for (let codes = 1; codes <= MAX_CONTROL_CODES; codes++) {
      const caret = this.control.indexOf("^", this.position);
      if (!this.silent) this.line.write(this.control.slice(this.position, caret < 0 ? undefined : caret));
      if (caret < 0) return this.line.text;
      if (!(await this.obeyCodeAt(caret))) {
        if (!this.silent) this.line.write("^");
        this.position = caret + 1;
      }
      if (codes % CODES_BETWEEN_CHECKPOINTS === 0) await checkpoint();
    }
    fail("item_too_big", `The control string takes more than ${MAX_CONTROL_CODES} steps.`);
  }

  private get exhausted(): boolean {
    return this.nextArgument >= this.args.count;
  }

  private async obeyCodeAt(caret: number): Promise<boolean> {
    CONTROL_CODE.lastIndex = caret;
    const [whole, first, second, key = ""] = CONTROL_CODE.exec(this.control) ?? [];
    if (whole === undefined) return false;
    this.position = caret + whole.length;

    // `^v;` takes its count even while clauses are being passed over, as it decides which clause comes next.
    const evaluate = !this.silent || (key === ";" && this.groups.at(-1)?.wasSilent === false);
    const sizes: (number | undefined)[] = [];
    for (const size of [first, second]) {
      if (size !== "v") sizes.push(size === undefined ? undefined : Number(size));
      else if (!evaluate) sizes.push(undefined);
      else {
        const value = this.exhausted ? undefined : integerOf(await this.args.value(this.nextArgument));
        if (value === undefined) return false;
        this.nextArgument++;
        sizes.push(Math.max(Number(value), 0));
      }
    }

    const [width, places] = sizes;
    if (key === "(") return this.openLoop(width);
    if (key === "[") return this.openSelection();
    if (key === ")" || key === ";" || key === "]") return this.continueGroup(key, width ?? 1);
    return this.silent || this.print(key, { width, places });
  }

  private async print(key: string, sizes: Sizes): Promise<boolean> {
    const { width, places } = sizes;
    const character = REPEATED.get(key);
    if (character !== undefined) this.line.repeat(character, width ?? 1);
    else if (key === "s") this.nextArgument = Math.min(this.nextArgument + (width ?? 1), this.args.count);
    else if (key === "t") {
      if (!width) return false;
      this.line.tabTo(width, places ?? 1);
    } else if (this.exhausted) return false;
    else if (!(await this.printArgument(key, this.nextArgument++, sizes))) this.line.repeat("*", width || 1);
    return true;
  }

  private async printArgument(key: string, index: number, sizes: Sizes): Promise<boolean> {
    const field = FIELDS.get(key);
    if (field) return field(this.line, await this.args.value(index), sizes);
    if (key === "w") {
      const digits = (await this.args.word(index)).toString(8);
      this.line.rightJustify(digits.padStart(Math.min(sizes.width ?? 12, 12), "0"), sizes.width);
      return true;
    }
    const counted = await this.args.counted?.(index);
    this.line.write(counted ?? "");
    return counted !== undefined;
  }

  private openLoop(turns: number | undefined): boolean {
    if (this.groups.length === MAX_NESTING) return false;
    const { silent: wasSilent, position: start, nextArgument: firstArgument } = this;
    this.groups.push({ kind: "loop", wasSilent, start, firstArgument, turnsLeft: wasSilent ? 0 : turns });
    this.silent ||= turns === 0;
    return true;
  }

  private async openSelection(): Promise<boolean> {
    if (this.groups.length === MAX_NESTING || (this.exhausted && !this.silent)) return false;
    const chosen = this.silent ? 0 : clauseChosenBy(await this.args.value(this.nextArgument));
    if (chosen === undefined) return false;
    if (!this.silent) this.nextArgument++;
    this.groups.push({ kind: "selection", wasSilent: this.silent, clause: 1, chosen });
    this.silent ||= chosen !== 1;
    return true;
  }

  private continueGroup(key: ")" | ";" | "]", clauses: number): boolean {
    const group = this.groups.at(-1);
    if (!group || (group.kind === "loop") !== (key === ")")) return false;
    if (group.kind === "selection" && key === ";") {
      group.clause += clauses;
      this.silent = group.wasSilent || group.clause !== group.chosen;
      return true;
    }
    if (group.kind === "loop") {
      // A loop that uses arguments ends with them. One that uses none needs a count to go round at all.
      const usesArguments = this.nextArgument !== group.firstArgument;
      const mayTurn = group.turnsLeft === undefined ? usesArguments : --group.turnsLeft > 0;
      if (mayTurn && !(usesArguments && this.exhausted)) {
        this.position = group.start;
        group.firstArgument = group.turnsLeft === undefined ? this.nextArgument : group.firstArgument;
        return true;
      }
    }
    this.groups.pop();
    this.silent = group.wasSilent;
    return true;
  }
}

function clauseChosenBy(argument: FormatValue): number | undefined {
  if (typeof argument === "string") {
    const truth = ["true", "false"].indexOf(withoutPadding(argument));
    if (truth >= 0) return truth + 1;
  } else if (argument.kind === "bits") return argument.bits.includes("1") ? 1 : 2;
  const integer = integerOf(argument);
  return integer === undefined ? undefined : Number(integer);
}
