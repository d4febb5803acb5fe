// The transcript format, version 1 (docs/running/scripting.md). A line at the margin is a step or a setting,
// and the lines under a step are what it should print, or what it uploads.
import { checkNewUser } from "../../../services/accounts/new-user.ts";
import { MAX_FRAMES, MIN_FRAMES } from "../../../store/paging/pager.ts";
import { isStatus } from "../../../store/vocabulary/status.ts";
import type { UserOptions } from "../api.ts";
import { FORMAT_NAME, ScriptError, type SourceLine } from "./file.ts";

const VERSION = 1;

const USUAL_USERS = ["Alice.Demo", "Bob.Demo", "Carol.Guest"];

/** What may follow the name of a session. The groups are the step's words. */
const FORMS = {
  type: /^:(?: (.*))?$/s,
  start: /^ starts: (.*)$/s,
  remember: /^ remembers (\w+): (.*)$/s,
  send: /^ sends: (.*)$/s,
  finish: /^ finishes\s*$/,
  wait: /^ waits\s*$/,
  see: /^ sees\s*$/,
  interrupt: /^ presses Ctrl-C\s*$/i,
  upload: /^ uploads (\S+)(?: from (\S.*))?$/,
  download: /^ downloads (\S+)\s*$/,
  login: /^ logs in( at a terminal(?: of (\d{1,3})x(\d{1,3}))?)?(?: with password (\S.*))?\s*$/,
  logout: /^ logs out\s*$/,
  end: /^ is logged out\s*$/,
  hangUp: /^ hangs up\s*$/,
};
const PHRASES =
  '": line", "starts: line", "finishes", "waits", "presses Ctrl-C", "remembers name: line", "uploads path", ' +
  '"downloads path", "logs in", "logs out", "is logged out", "hangs up", "sends: keys" or "sees"';

const NAMED_KEYS = new Map(
  Object.entries({
    Enter: "\r",
    Space: " ",
    Tab: "\t",
    Backspace: "\x7f",
    Delete: "\x1b[3~",
    Escape: "\x1b",
    Up: "\x1b[A",
    Down: "\x1b[B",
    Right: "\x1b[C",
    Left: "\x1b[D",
    Home: "\x1b[H",
    End: "\x1b[F",
    PageUp: "\x1b[5~",
    PageDown: "\x1b[6~",
    Less: "<",
  }),
);

export type Action = keyof typeof FORMS | "restart";
const SILENT: Action[] = ["start", "remember", "send", "hangUp", "restart"];

export interface Expectation {
  source: SourceLine;
  stream: "output" | "errors";
  text: string;
}

export interface Step {
  source: SourceLine;
  action: Action;
  /** The name in the transcript: a person, or Person.Project. */
  role: string;
  /** The role, and what tells this session from the user's others. */
  session: string;
  words: (string | undefined)[];
  expected: Expectation[];
  contents: SourceLine[];
}

export interface Role {
  user: string;
  options: UserOptions;
  line?: number;
}

export interface Script {
  frames?: number;
  roles: Map<string, Role>;
  steps: Step[];
}

function fail(source: SourceLine, message: string): never {
  throw new ScriptError(source.number, message);
}

function checkVersion(source: SourceLine, [version = String(VERSION), ...rest]: string[]): void {
  if (version === String(VERSION) && rest.length === 0) return;
  fail(source, `This trewa reads "${FORMAT_NAME} ${VERSION}", and not "${source.text.trim()}".`);
}

function declareUser(script: Script, source: SourceLine, [user = "", ...words]: string[]): void {
  const options: UserOptions = {};
  for (let word; (word = words.shift());) {
    if (word === "admin") options.administrator = true;
    else if (word === "quota" || word === "ring") options[word] = Number(words.shift());
    else if (word === "password") options.password = words.splice(0).join(" ");
    else fail(source, `After a user's name may come admin, quota N, ring N and password TEXT, but not "${word}".`);
  }
  try {
    const { person } = checkNewUser({ name: user, ...options });
    const earlier = script.roles.get(person)?.line;
    if (earlier) fail(source, `${person} was declared on line ${earlier}.`);
    script.roles.set(person, { user, options, line: source.number });
  } catch (error) {
    throw isStatus(error) ? new ScriptError(source.number, error.message) : error;
  }
}

function stepOf(source: SourceLine, action: Action, role = "", session = "", words: Step["words"] = []): Step {
  return { source, action, role, session, words, expected: [], contents: [] };
}

function parseSiteLine(script: Script, source: SourceLine, words: string[]): Step | undefined {
  if (words.join(" ") === "restarts") return stepOf(source, "restart");
  const frames = Number(words[1]);
  if (words[0] !== "frames" || words.length !== 2 || !Number.isInteger(frames)) {
    fail(source, 'Expected "site frames N" or "site restarts".');
  }
  if (frames < MIN_FRAMES || frames > MAX_FRAMES) fail(source, `Frames must be from ${MIN_FRAMES} to ${MAX_FRAMES}.`);
  if (script.steps.length > 0) fail(source, "The frames must be given before the first step.");
  script.frames = frames;
  return undefined;
}

function parseStep(script: Script, source: SourceLine): Step {
  const [session = "", role = ""] = /^([A-Za-z][\w-]*(?:\.[A-Za-z][\w-]*)?)(?:\/\w+)?/.exec(source.text) ?? [];
  const isKnown = script.roles.has(role) || role.includes(".");
  const rest = source.text.slice(session.length);
  const found = Object.entries(FORMS).find(([, form]) => form.test(rest));
  if (!isKnown) {
    const declare = found ? `${role} is not a user: declare "user ${role}.Project".` : "This is not a step.";
    fail(source, `${declare} If it is expected output, indent it by two blanks.`);
  }
  if (!found) fail(source, `After ${session} must come ${PHRASES}.`);
  const step = stepOf(source, found[0] as Action, role, session, found[1].exec(rest)!.slice(1));
  if (step.action === "send") keysOf(step.words[0]!, source.number);
  return step;
}

function addToStep(step: Step | undefined, source: SourceLine): void {
  const { text } = source;
  if (!step) fail(source, "An indented line, or one that begins with ! or |, must come under a step.");
  if (!/^( {2}|[!|]( |$))/.test(text)) fail(source, 'Expected output begins with two blanks, and an error with "! ".');
  if (text.startsWith("|")) {
    if (step.action !== "upload" || step.words[1]) fail(source, "Lines that begin with | belong under an upload.");
    step.contents.push(source);
    return;
  }
  const stream = text.startsWith("!") ? "errors" : "output";
  if (SILENT.includes(step.action)) fail(source, `Nothing can be expected of the step on line ${step.source.number}.`);
  if (step.action === "see" && stream === "errors") fail(source, "A screen shows errors as it shows other output.");
  if (text.slice(2).trim() !== "") step.expected.push({ source, stream, text: text.slice(2).trimEnd() });
}

export function parseScript(lines: SourceLine[]): Script {
  const usual = USUAL_USERS.map((user): [string, Role] => [user.split(".")[0]!, { user, options: {} }]);
  const script: Script = { roles: new Map(usual), steps: [] };
  let step: Step | undefined;
  for (const source of lines) {
    const { text } = source;
    if (text.trim() === "" || text.startsWith("#")) continue;
    if (/^[\s!|]/.test(text)) {
      addToStep(step, source);
      continue;
    }
    const [first, ...words] = text.trim().split(/\s+/);
    step = undefined;
    if (first === FORMAT_NAME) checkVersion(source, words);
    else if (first === "user") declareUser(script, source, words);
    else step = first === "site" ? parseSiteLine(script, source, words) : parseStep(script, source);
    if (step) script.steps.push(step);
  }
  for (const { action, expected, source } of script.steps) {
    if ((action === "wait" || action === "see") && expected.length === 0) fail(source, "Say under it what to await.");
  }
  if (script.steps.length === 0) throw new ScriptError(undefined, `It holds no ${FORMAT_NAME} steps.`);
  return script;
}

/** Gives the bytes for the keys of a `sends:` step, such as `hello<Enter><Ctrl-S>`. */
export function keysOf(text: string, line: number): string {
  return text.replace(/<([\w-]+)>/g, (written, name: string) => {
    const key = /^Ctrl-[A-Z]$/.test(name) ? String.fromCharCode(name.charCodeAt(5) & 31) : NAMED_KEYS.get(name);
    if (key !== undefined) return key;
    const known = [...NAMED_KEYS.keys()].join(", ");
    throw new ScriptError(line, `${written} is not a key. The keys are Ctrl-A to Ctrl-Z, ${known}.`);
  });
}
