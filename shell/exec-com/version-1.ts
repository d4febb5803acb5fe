// exec_com version 1. Arguments are substituted into a line first, and only then is it looked at for a keyword, which
// must stand in the first column. An unknown &word is a comment at the start of a line, and plain text elsewhere.
import { matchAt } from "../../store/vocabulary/text.ts";
import { checkNesting } from "../language/limits.ts";
import { type Quoting, Substitution } from "../language/substitution.ts";
import { trimWhite, trimWhiteEnd, trimWhiteStart } from "../language/white-space.ts";
import { type Call, CARRY_ON, Interpreter } from "./interpreter.ts";
import { type LineType, onOrOff, Tracing } from "./tracing.ts";

const SUBSTITUTE =
  /&(?:(?:([qr]?)(f?)|f([qr]))(?:(\d+)|(?<!&)&n)|(n|ec_(?:name|dir|switch)|is_(?:absin|active_function|af|attached|input_line)))/y;
const KEYWORD =
  /^&(attach|(?:command|comment|control|input)_line|detach|else|goto|if|label|print|quit|ready|ready_proc|return|then|version)(?:[ \t\v\f]+|$)/;

interface Statement {
  /** "data" is a command or input line. */
  keyword: string;
  operand: string;
}

function classify(text: string): Statement {
  const [head, keyword] = KEYWORD.exec(text) ?? [];
  if (head && keyword) return { keyword, operand: text.slice(head.length) };
  return { keyword: text.startsWith("&") ? "comment" : "data", operand: text };
}

export class Version1 extends Interpreter {
  /** The index of the next line. */
  private next: number;
  /** The rest of the present line, from an &else on. */
  private pendingElse: string | undefined;
  /** For each &if that an &else may still belong to, whether that &else is to be obeyed. */
  private openIfs: boolean[] = [];
  /** After an &if with no &then on its line: whether the &then is to be obeyed. */
  private awaitedThen: boolean | undefined;
  private longestLine = 0;
  private readonly labels = new Map<string, number>();

  constructor(call: Call) {
    const { process, asFunction, absentee, trace } = call;
    super(call, new Tracing(process, !asFunction, trace, absentee ? process.switches.userIo : undefined));
    this.next = call.script.start;
  }

  protected get place(): { line: number; source: string } {
    return { line: this.next, source: this.call.script.lines[this.next - 1] ?? "" };
  }

  protected async step(): Promise<string | typeof CARRY_ON> {
    const text = this.pendingElse ?? (await this.readLine());
    this.pendingElse = undefined;
    if (text === undefined) {
      if (this.awaitedThen !== undefined)
        this.fail('The end of file was encountered when a "&then" statement was expected.');
      this.finish();
      return CARRY_ON;
    }
    const statement = classify(text);
    if (statement.keyword === "comment") {
      await this.tracing.line("comment", this.place.source);
      return CARRY_ON;
    }
    if (this.awaitedThen !== undefined) {
      if (statement.keyword !== "then") this.fail('Missing "&then" keyword following "&if" statement.');
      const live = this.awaitedThen;
      this.awaitedThen = undefined;
      return this.clause(statement, live);
    }
    if (statement.keyword === "else")
      return this.clause(statement, this.openIfs.pop() ?? this.fail('Unexpected "&else" statement.'));
    this.openIfs = [];
    return this.perform(statement, true);
  }

  private async readLine(): Promise<string | undefined> {
    const line = this.call.script.lines[this.next];
    if (line === undefined) return undefined;
    this.next++;
    const text = await this.substitute(line);
    this.call.budget.spend(Math.max(0, text.length - this.longestLine));
    this.longestLine = Math.max(this.longestLine, text.length);
    return text;
  }

  /** A clause that is not `live` is only followed, for the &if statements in it. */
  private async clause({ keyword, operand }: Statement, live: boolean): Promise<string | typeof CARRY_ON> {
    const split = this.pendingElse === undefined ? operand.indexOf("&else") : -1;
    if (split >= 0) this.pendingElse = `&else ${operand.slice(split + "&else".length)}`;
    const statement = classify(split < 0 ? operand : trimWhiteEnd(operand.slice(0, split)));
    if (statement.keyword === "comment") this.fail('A comment may not follow "&then" or "&else".');
    if (statement.keyword === "label") this.fail('A label may not follow "&then" or "&else".');
    if (live) await this.tracing.line("control", `&${keyword}`);
    return this.perform(statement, live);
  }

  private async perform({ keyword, operand }: Statement, live: boolean): Promise<string | typeof CARRY_ON> {
    if (keyword === "if") return this.conditional(operand, live);
    if (!live) return CARRY_ON;
    if (keyword === "data") {
      await this.tracing.line(this.isInputLine ? "input" : "command", operand);
      return operand;
    }
    await this.tracing.line("control", trimWhiteEnd(`&${keyword} ${operand}`));
    await this.obey(keyword, operand);
    return CARRY_ON;
  }

  private async conditional(operand: string, live: boolean): Promise<string | typeof CARRY_ON> {
    await this.call.process.checkpoint();
    const then = operand.indexOf("&then");
    const test = trimWhite(then < 0 ? operand : operand.slice(0, then));
    if (test === "") this.fail('Missing conditional in "&if" statement.');
    if (live) await this.tracing.line("control", `&if ${test}`);
    const holds =
      live && (await this.condition(test, (value) => `Illegal value "${value}" returned by active function.`));
    this.openIfs.push(live && !holds);
    checkNesting(this.openIfs.length);
    if (then >= 0)
      return this.clause({ keyword: "then", operand: trimWhiteStart(operand.slice(then + "&then".length)) }, holds);
    this.awaitedThen = holds;
    return CARRY_ON;
  }

  private async obey(keyword: string, operand: string): Promise<void> {
    if (["attach", "detach", "quit"].includes(keyword) && operand !== "")
      await this.warn(`No arguments are required by "&${keyword}".`);
    switch (keyword) {
      case "attach":
        return this.attach();
      case "detach":
        return this.detach();
      case "goto":
        return this.goTo(trimWhiteEnd(operand));
      case "label":
        return;
      case "print":
        return this.print(`${await this.call.library.format(operand)}\n`);
      case "quit":
        return this.finish();
      case "ready":
      case "ready_proc":
        this.ready[keyword === "ready" ? "message" : "procedure"] = await this.mode(operand, "mode");
        return;
      case "return":
        return this.giveValue(operand);
      case "then":
      case "else":
        return this.fail(`Unexpected "&${keyword}" statement.`);
      case "version":
        return this.fail('The "&version" statement may only be the first line of the program.');
      default:
        return this.setTracing(keyword.slice(0, -"_line".length) as LineType, operand);
    }
  }

  private async setTracing(type: LineType, operand: string): Promise<void> {
    const { switches } = this.call.process;
    const [word = "", name] = trimWhite(operand).split(/[ \t]+/);
    if (!["output_switch", "osw", "stream"].includes(word))
      this.tracing.set(type, { on: await this.mode(operand, "tracing") });
    else this.tracing.set(type, { output: name ? switches.named(name) : switches.userOutput });
  }

  private async mode(operand: string, kind: string): Promise<boolean> {
    const on = onOrOff(trimWhite(operand));
    const refused = kind === "mode" ? "Illegal" : "Invalid";
    if (on === undefined)
      await this.warn(`${operand ? refused : "Missing"} keyword in ${kind} statement. "on" assumed.`);
    return on ?? true;
  }

  /** The first label of that name counts. Labels too have arguments substituted into them. */
  private async goTo(label: string): Promise<void> {
    const { lines } = this.call.script;
    for (let index = 0; index < lines.length && !this.labels.has(label); index++) {
      await this.call.process.checkpoint();
      const line = lines[index] ?? "";
      if (!line.startsWith("&")) continue;
      const { keyword, operand } = classify(await this.substitute(line));
      if (keyword !== "label" || trimWhiteEnd(operand) !== label) continue;
      this.call.budget.spend(label.length);
      this.labels.set(label, index);
    }
    this.next = (this.labels.get(label) ?? this.fail(`Label "${label}" not found.`)) + 1;
    this.pendingElse = undefined;
    this.openIfs = [];
  }

  private async substitute(line: string): Promise<string> {
    const { args, script, process } = this.call;
    const result = new Substitution();
    let copied = 0;
    for (let at = line.indexOf("&"); at >= 0; at = line.indexOf("&", Math.max(copied, at + 1))) {
      await process.checkpoint();
      const [construct, before, from, after, digits, name] = matchAt(SUBSTITUTE, line, at) ?? [];
      if (!construct) continue;
      result.add(line.slice(copied, at));
      copied = at + construct.length;
      const quoting = (after ?? before) as Quoting;
      const number = Number(digits ?? args.length);
      if (name) result.addArgument(this.property(name), "q");
      else if (from || after) result.addArguments(args.slice(Math.max(0, number - 1)), quoting);
      else result.addArguments(number === 0 ? [script.path] : args.slice(number - 1, number), quoting);
    }
    result.add(line.slice(copied));
    return result.text;
  }
}
