// Performs the steps of a transcript, one at a time, and gives what each one printed.
import { dirname, resolve } from "node:path";
import type { Answer } from "../api.ts";
import type { Dialogue } from "../driver/dialogue.ts";
import { type Driver, Refusal } from "../driver/driver.ts";
import { ScreenSession } from "../driver/screen-session.ts";
import { ThrowawayDriver } from "../driver/throwaway.ts";
import { readHostFile, ScriptError } from "./file.ts";
import { linesOf, matchLines } from "./match.ts";
import { keysOf, type Step } from "./parse.ts";
import { Variables } from "./variables.ts";

const NOTHING: Answer = { output: "", errors: "" };

export class Player {
  readonly variables = new Variables();
  private readonly sessions = new Map<string, Dialogue>();
  private readonly site: Driver;
  private readonly users: Map<string, string>;
  private readonly path: string;

  /** `users` gives the Person.Project who plays each role. */
  constructor(site: Driver, users: Map<string, string>, path: string) {
    this.site = site;
    this.users = users;
    this.path = path;
    for (const [role, user] of users) this.variables.describeUser(role, user);
  }

  /** Undefined for a step that has checked itself. A refusal is an answer, if the step is one that asks for it. */
  async perform(step: Step): Promise<Answer | undefined> {
    try {
      return await this.act(step);
    } catch (error) {
      const expectsOne = step.expected.some(({ stream }) => stream === "errors");
      const mayBeRefused = ["upload", "download"].includes(step.action) || (step.action === "login" && expectsOne);
      if (error instanceof Refusal && mayBeRefused) return { output: "", errors: error.message };
      throw error;
    }
  }

  private async act(step: Step): Promise<Answer | undefined> {
    const line = step.source.number;
    const user = this.users.get(step.role) ?? step.role;
    const word = (index: number): string => this.variables.expand(step.words[index] ?? "", line);
    switch (step.action) {
      case "restart":
        if (!(this.site instanceof ThrowawayDriver)) throw new ScriptError(line, "Only a throwaway site can restart.");
        this.sessions.clear();
        await this.site.restart();
        return undefined;
      case "upload":
        await this.site.upload(user, word(0), this.contentsOf(step));
        return NOTHING;
      case "download":
        return { output: String(await this.site.download(user, word(0))), errors: "" };
      case "login": {
        if (this.sessions.get(step.session)?.hasEnded === false) {
          throw new ScriptError(line, `${step.session} is logged in. Call a second session ${step.role}/2.`);
        }
        const credentials = step.words[3] === undefined ? undefined : { password: word(3).trimEnd() };
        const size = { columns: Number(step.words[1] ?? 80), rows: Number(step.words[2] ?? 24) };
        const opening = step.words[0]
          ? this.site.terminal(user, size, credentials)
          : this.site.login(user, credentials);
        this.sessions.set(step.session, await opening);
        return (await opening).take();
      }
    }

    if (!this.sessions.has(step.session)) this.sessions.set(step.session, await this.site.login(user));
    const session = this.sessions.get(step.session)!;
    if (["logout", "end", "hangUp"].includes(step.action)) this.sessions.delete(step.session);
    switch (step.action) {
      case "type":
        return session.run(word(0));
      case "start":
        await session.untilIdle();
        session.start(word(0));
        return undefined;
      case "remember": {
        const { output, errors } = await session.run(word(1));
        if (errors !== "") throw new ScriptError(line, `There is nothing to remember: ${errors.trim()}`);
        this.variables.remember(word(0), linesOf(output)[0]?.trim() ?? "");
        return undefined;
      }
      case "finish":
        return session.finish();
      case "wait":
        return this.wait(session, step);
      case "interrupt":
        return session.interrupt();
      case "logout":
        return session.logout();
      case "end":
        await session.untilEnded();
        return session.take();
      case "hangUp":
        await session.hangUp();
        return undefined;
    }

    if (!(session instanceof ScreenSession)) {
      throw new ScriptError(line, `This needs a terminal. Begin with "${step.session} logs in at a terminal".`);
    }
    if (step.action === "send") session.press(keysOf(word(0), line));
    else {
      const patterns = [undefined, ...this.variables.patternsOf(step, "output")];
      await session.waitForScreen((screen) => matchLines(patterns, linesOf(screen), false) !== undefined);
    }
    return undefined;
  }

  /** Takes the lines that were awaited, or as many wrong ones, and leaves what follows for the next step. */
  private async wait(session: Dialogue, step: Step): Promise<Answer> {
    const patterns = {
      output: this.variables.patternsOf(step, "output"),
      errors: this.variables.patternsOf(step, "errors"),
    };
    const countOf = (stream: keyof Answer): number | undefined => {
      const text = session.peek()[stream];
      const isComplete = session.wantsInput || session.hasEnded;
      const lines = linesOf(isComplete ? text : text.slice(0, text.lastIndexOf("\n") + 1));
      const wanted = patterns[stream];
      if (wanted.includes(undefined)) return matchLines(wanted, lines, false);
      return lines.length >= wanted.length ? wanted.length : undefined;
    };
    await session.until(
      () => countOf("output") !== undefined && countOf("errors") !== undefined,
      "The output did not come.",
    );
    return session.take({ output: countOf("output")!, errors: countOf("errors")! });
  }

  private contentsOf({ words: [, from], contents, source }: Step): string | Buffer {
    if (from === undefined) {
      return contents.map(({ text, number }) => `${this.variables.expand(text.slice(2), number)}\n`).join("");
    }
    if (from.trim() !== "above") return readHostFile(resolve(dirname(this.path), from.trim()), source.number);
    if (source.above === undefined) throw new ScriptError(source.number, "There is no other fenced block above.");
    return source.above;
  }
}
