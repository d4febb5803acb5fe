// The order in which the statements of a version 2 exec_com are obeyed, and what each does.
// An &on unit is another of these interpreters, confined to its own block of the same program.
import { signal } from "../../../process/conditions/conditions.ts";
import { Unwind } from "../../../process/execution/unwind.ts";
import { unlessStatus } from "../../../store/vocabulary/status.ts";
import { requote } from "../../../store/vocabulary/text.ts";
import { trimWhite } from "../../language/white-space.ts";
import { type Call, CARRY_ON, Interpreter } from "../interpreter.ts";
import type { Tracing } from "../tracing.ts";
import { expandText, expandWords, type Scope } from "./expansion.ts";
import { readMode, readTrace, readTrim, type Statement, type Structure } from "./statements.ts";
import type { Variables } from "./variables.ts";

/** Of one &set statement. They come in pairs, so it is even. */
const WORDS_PER_CHECKPOINT = 512;

const MAX_CONDITION_NAME = 32;
const MAX_HANDLERS = 64;
const TAKE_WORDS = new Set(
  "attach default exit list_variables lsv on ready ready_mode ready_proc revert set signal trace".split(" "),
);

/** What a call and its &on units have in common. */
export interface Program {
  readonly structure: Structure;
  readonly variables: Variables;
  readonly uniqueName: string;
  /** For each condition, the index of its unit's &begin. */
  readonly handlers: Map<string, number>;
}

export interface Unit {
  readonly condition: string;
  readonly begin: number;
  readonly wasAttached: boolean;
}

/** A &goto out of an &on unit. */
export class Jump extends Unwind {
  readonly program: Program;
  readonly target: number;

  constructor(program: Program, target: number) {
    super("&goto");
    this.program = program;
    this.target = target;
  }
}

export class Flow extends Interpreter {
  /** Set by `&exit &continue`. */
  continuesSignal = false;
  protected readonly program: Program;
  /** The index of the next statement, and of the one in hand. */
  protected next: number;
  private current = 0;
  private trimsInput = true;
  private readonly unit: Unit | undefined;
  private readonly scope: Scope;

  constructor(call: Call, tracing: Tracing, program: Program, unit?: Unit) {
    super(call, tracing);
    this.program = program;
    this.unit = unit;
    this.next = unit ? unit.begin + 1 : 0;
    this.scope = {
      process: call.process,
      parameters: () => program.variables.parameters,
      variable: (name) => program.variables.get(name),
      property: (name) => this.property(name),
    };
  }

  protected get place(): { line: number; source: string } {
    return this.program.structure.statements[this.current] ?? { line: 1, source: "" };
  }

  override property(name: string): string {
    if (name === "!") return this.program.uniqueName;
    if (name === "handlers") return [...this.program.handlers.keys()].map(requote).join(" ");
    if (name === "was_attached") return String(this.unit?.wasAttached ?? false);
    return name.startsWith("cond") ? (this.unit?.condition ?? "") : super.property(name);
  }

  protected async step(): Promise<string | typeof CARRY_ON> {
    const { structure } = this.program;
    const statement = structure.statements[this.next];
    if (!statement || (this.unit && !structure.holds(this.unit.begin, this.next))) {
      this.finish();
      return CARRY_ON;
    }
    this.current = this.next++;
    if (statement.keyword === "data") return this.ordinaryLine(statement);
    if (statement.keyword === "comment") await this.tracing.line("comment", statement.operand);
    else await this.controlLine(statement);
    return CARRY_ON;
  }

  private async ordinaryLine({ operand, source }: Statement): Promise<string> {
    const type = this.isInputLine ? "input" : "command";
    const text = this.isInputLine && !this.trimsInput ? operand : source;
    await this.tracing.stage(type, "unexpanded", text);
    const line = await expandText(this.scope, text);
    await this.tracing.stage(type, "expanded", line);
    return line;
  }

  private async controlLine({ keyword, operand, source }: Statement): Promise<void> {
    const { structure } = this.program;
    // An &else that is come upon, and not jumped into, follows a &then that was obeyed.
    if (keyword === "else" && structure.isClaimed(this.current))
      return void (this.next = structure.endOf(this.current));
    await this.tracing.stage("control", "unexpanded", source);
    if (keyword === "label") return;
    const words = TAKE_WORDS.has(keyword) ? await expandWords(this.scope, operand, keyword === "set") : undefined;
    const text = words?.join(" ") ?? (await expandText(this.scope, operand));
    await this.tracing.stage("control", "expanded", trimWhite(`&${keyword} ${text}`));
    await (words ? this.obeyWithWords(keyword, words) : this.obeyWithText(keyword, text));
  }

  /** An odd number of words is refused whole, before anything is set. */
  private async assign(words: string[]): Promise<void> {
    const step = words.length % 2 === 0 ? WORDS_PER_CHECKPOINT : words.length;
    for (let at = 0; at === 0 || at < words.length; at += step) {
      if (at > 0) await this.call.process.checkpoint();
      this.program.variables.assign(words.slice(at, at + step));
    }
  }

  private async obeyWithText(keyword: string, text: string): Promise<void> {
    const isClaimed = this.program.structure.isClaimed(this.current);
    switch (keyword) {
      case "if":
        return this.branch(text);
      case "then":
      case "else":
        return isClaimed ? undefined : this.fail(`&${keyword} not preceded by &if`);
      case "do":
        return this.requireEnd(this.current, "&do");
      case "begin":
        return this.fail("&begin not preceded by &on.");
      case "end":
        return isClaimed ? undefined : this.fail("&end not preceded by &do or &on...&begin");
      case "detach":
        return this.detach();
      case "goto":
        return this.goTo(trimWhite(text));
      case "print":
      case "print_nnl":
        return this.print(keyword === "print" ? `${text}\n` : text);
      case "print_switch":
      case "print_switch_nnl": {
        const [name = ""] = text.split(/[ \t]/, 1);
        const ending = keyword === "print_switch" ? "\n" : "";
        return this.call.process.switches.named(name).write(text.slice(name.length + 1) + ending);
      }
      case "quit":
        if (text !== "") await this.warn("&quit accepts no arguments.");
        return this.finish();
      case "return":
        return this.giveValue(text);
      default:
        return this.fail('The "&version" statement can only be the first line of the program.');
    }
  }

  private async obeyWithWords(keyword: string, words: string[]): Promise<void> {
    const { variables } = this.program;
    switch (keyword) {
      case "set":
        return this.assign(words);
      case "default":
        return variables.setDefaults(words);
      case "list_variables":
      case "lsv":
        for await (const line of variables.listing(words)) await this.print(`${line}\n`);
        return;
      case "attach":
        this.trimsInput = readTrim(words);
        return this.attach();
      case "trace": {
        const { types, setting } = readTrace(words, this.call.process.switches);
        return types.forEach((type) => this.tracing.set(type, setting));
      }
      case "ready":
      case "ready_mode":
      case "ready_proc":
        this.ready[keyword === "ready_proc" ? "procedure" : "message"] = readMode(`&${keyword}`, words);
        return;
      case "exit":
        return this.exit(words);
      default:
        return this.obeyWithConditions(keyword, words.flatMap((word) => word.split(",")).filter(Boolean));
    }
  }

  private async obeyWithConditions(keyword: string, names: string[]): Promise<void> {
    const { handlers, structure } = this.program;
    const [first] = names;
    if (first === undefined) this.fail(`No condition names specified for &${keyword} statement.`);
    const overlong = names.find((name) => name.length > MAX_CONDITION_NAME);
    if (overlong) this.fail(`Condition name ${overlong} longer than ${MAX_CONDITION_NAME} characters.`);
    if (keyword === "signal") {
      if (names.length > 1) this.fail(`&signal accepts only one condition name: ${names.join(" ")}`);
      if (first === this.unit?.condition) this.fail(`Attempt to &signal ${first} from within ${first} &on unit.`);
      await signal(this.call.process, { name: first });
      return;
    }
    if (this.unit) this.fail(`Cannot execute &${keyword} inside an &on unit.`);
    if (keyword === "revert") return names.forEach((name) => handlers.delete(name));

    const begin = structure.significantFrom(this.next);
    if (structure.keywordAt(begin) !== "begin") this.fail("&on statement not followed by &begin");
    this.requireEnd(begin, "&on...&begin");
    for (const name of names) handlers.set(name, begin);
    if (handlers.size > MAX_HANDLERS) this.fail(`An exec_com may handle ${MAX_HANDLERS} conditions.`);
    this.next = structure.endOf(begin);
  }

  private exit(words: string[]): void {
    if (!this.unit) this.fail("&exit is allowed only inside an &on unit.");
    const unknown = words.find((word) => word !== "&continue");
    if (unknown !== undefined) this.fail(`Invalid &exit control argument ${unknown}.`);
    this.continuesSignal = words.length > 0;
    this.finish();
  }

  private requireEnd(block: number, opening: string): void {
    if (!this.program.structure.isClosed(block)) this.fail(`Missing &end following ${opening}.`);
  }

  private async branch(test: string): Promise<void> {
    const { structure } = this.program;
    const { current } = this;
    if (structure.endOf(current) === current + 1) this.fail("Missing &then or &else following &if");
    if (await this.condition(test, (value) => `Invalid "&if" value "${value}"; must be true or false.`)) return;
    const otherwise = structure.elseOf(current);
    if (otherwise !== undefined) await this.tracing.line("control", "&else");
    // A clause that is passed over must still close, or it would silently take the rest of the script with it.
    const skipped = structure.significantFrom(current + 1) + 1;
    if (structure.keywordAt(skipped) === "do") this.requireEnd(skipped, "&do");
    this.next = otherwise === undefined ? structure.endOf(current) : otherwise + 1;
  }

  /** The first label of that name counts, but one in the same &on unit comes before any outside it. */
  private async goTo(name: string): Promise<void> {
    const { structure } = this.program;
    const { unit } = this;
    const inUnit = (index: number): boolean => unit !== undefined && structure.holds(unit.begin, index);
    const labels = unit
      ? [...structure.labels.filter(({ index }) => inUnit(index)), ...structure.labels]
      : structure.labels;
    for (const { index, block } of labels) {
      await this.call.process.checkpoint();
      const label = structure.statements[index]?.operand ?? "";
      const expanded = label.includes("&") ? await unlessStatus(expandText(this.scope, label)) : label;
      if (expanded !== name) continue;
      if (block !== undefined && !structure.holds(block, this.current)) this.fail("&goto into a &do group");
      if (unit && !inUnit(index)) {
        if (unit.condition === "cleanup") this.fail("Attempted nonlocal &goto from inside cleanup handler.");
        throw new Jump(this.program, index);
      }
      this.next = index;
      return;
    }
    this.fail(`Label "${name}" not found.`);
  }
}
