// The lessons of the tour. Each is passed by its effect where it has one, so any spelling of a command will do.
import type { ProcessView } from "../../process/view.ts";
import { listenerOf } from "../../shell/listener.ts";
import type { SegmentStatus } from "../../store/vocabulary/entry-status.ts";
import { READ } from "../../store/vocabulary/modes.ts";
import { DOCUMENTATION, joinPath } from "../../store/vocabulary/pathnames.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";

/** What the user has just done. */
export interface Attempt {
  process: ProcessView;
  /** The line, if one was typed and none of its commands reported an error. */
  line: string;
}

export interface Lesson {
  /** The name is saved as the user's place, so it must never change. */
  name: string;
  teach: string;
  type: string;
  /** What the user must do after typing the line, if anything. */
  afterwards?: string;
  /** Whether the working directory must be the practice directory. */
  inPractice?: true;
  /** The segment that an earlier lesson made, and a line that makes it again. */
  needs?: { name: string; remedy: string };
  isDone(attempt: Attempt): boolean | Promise<boolean>;
  /** Gives advice if the attempt shows a mistake that newcomers are known to make. */
  advice?(attempt: Attempt): string | undefined;
}

export const practiceDirectory = (process: ProcessView): string => joinPath(process.homeDirectory, "practice");

export async function practiceSegment(process: ProcessView, name: string): Promise<SegmentStatus | undefined> {
  const status = await unlessStatus(process.gates.status(joinPath(practiceDirectory(process), name), true));
  return status?.kind === "segment" ? status : undefined;
}

/** The arguments of the first of these commands that the line ran. */
function argumentsOf({ line }: Attempt, ...names: string[]): string[] | undefined {
  const commands = line.split(";").map((each) => each.trim().split(/\s+/));
  return commands.find(([name = ""]) => names.includes(name))?.slice(1);
}

const ran =
  (...names: string[]) =>
  (attempt: Attempt): boolean =>
    argumentsOf(attempt, ...names) !== undefined;

const ranOnMemo =
  (...names: string[]) =>
  (attempt: Attempt): boolean =>
    argumentsOf(attempt, ...names)?.some((word) => word.endsWith("memo")) ?? false;

const HELLO = `${DOCUMENTATION}>examples>hello.pl1`;
const MEMO = { name: "memo", remedy: "string Hello there ;| memo" };

export const LESSONS: Lesson[] = [
  {
    name: "where",
    teach: "Everyone here shares one tree of directories, and you start in your home. Ask where that is.",
    type: "print_wdir",
    isDone: ran("print_wdir", "pwd", "wd", "working_dir"),
  },
  {
    name: "directory",
    teach:
      "A pathname has > where other systems have /. Now make a directory to practise in. " +
      "Tab completes names, and the Up key recalls a line.",
    type: "create_dir practice",
    isDone: async ({ process }) =>
      (await unlessStatus(process.gates.status(practiceDirectory(process))))?.kind === "directory",
    advice: ({ process }) =>
      process.workingDirectory === process.homeDirectory
        ? undefined
        : "It belongs in your home: type change_wdir first.",
  },
  {
    name: "enter",
    teach: "Go into it. Most commands also have a short name: this one is cwd. Beware that cd is create_dir.",
    type: "change_wdir practice",
    isDone: ({ process }) => process.workingDirectory === practiceDirectory(process),
    advice: ({ process }) =>
      process.workingDirectory === process.homeDirectory ? undefined : "Go home first: type change_wdir alone.",
  },
  {
    name: "write",
    teach: "A file is called a segment. Write one in the editor.",
    type: "edit memo",
    afterwards: "Then type a few words, press Ctrl-S to save, and Ctrl-X to leave.",
    inPractice: true,
    isDone: async ({ process }) => ((await practiceSegment(process, "memo"))?.bitCount ?? 0) > 0,
    advice: (attempt) =>
      ran("edit", "create", "cr")(attempt)
        ? `Nothing is saved in memo yet. A way without the editor is: ${MEMO.remedy}`
        : undefined,
  },
  {
    name: "print",
    teach: "Read it back.",
    type: "print memo",
    inPractice: true,
    needs: MEMO,
    isDone: ranOnMemo("print", "pr"),
  },
  {
    name: "status",
    teach:
      "A segment is memory, in pages of 1,024 words. Its bit count says how much of that is data: 9 bits a character.",
    type: "status memo",
    inPractice: true,
    needs: MEMO,
    isDone: ranOnMemo("status", "st"),
  },
  {
    name: "share",
    teach:
      "Each segment has an access control list. Let your project read this one. " +
      "Square brackets put the value of a function in the line: here, the name of your project.",
    type: "set_acl memo r *.[user project]",
    inPractice: true,
    needs: MEMO,
    async isDone({ process }) {
      const colleague = { ...process.user, person: "Any_colleague" };
      const mode = await unlessStatus(
        process.gates.effectiveMode(joinPath(practiceDirectory(process), "memo"), colleague),
      );
      return ((mode ?? 0) & READ) !== 0;
    },
  },
  {
    name: "acl",
    teach: "See who may now do what. The first line that matches a user decides.",
    type: "list_acl memo",
    inPractice: true,
    needs: MEMO,
    isDone: ranOnMemo("list_acl", "la"),
  },
  {
    name: "copy",
    teach: "Programs are written in PL/I. Copy a small one into this directory. Try Tab on the long pathname.",
    type: `copy ${HELLO}`,
    inPractice: true,
    isDone: async ({ process }) => (await practiceSegment(process, "hello.pl1")) !== undefined,
  },
  {
    name: "compile",
    teach: "Look at it, and compile it. A semicolon separates commands.",
    type: "print hello.pl1; pl1 hello",
    inPractice: true,
    needs: { name: "hello.pl1", remedy: `copy ${HELLO}` },
    isDone: async ({ process }) => (await practiceSegment(process, "hello")) !== undefined,
  },
  {
    name: "run",
    teach: "There is no step for linking or installing. The new segment is a command already.",
    type: "hello",
    inPractice: true,
    needs: { name: "hello", remedy: "pl1 hello" },
    isDone: ran("hello"),
  },
  {
    name: "quit",
    teach:
      "Ctrl-C does not kill a program. It holds it, and gives you a new command level on top. Try it on a long wait.",
    type: "pause 600",
    afterwards: "Press Enter as usual, and then Ctrl-C.",
    isDone: ({ process }) => listenerOf(process).level > 1,
  },
  {
    name: "release",
    teach: 'The ready message now shows the level. "start" would resume what you interrupted. Abandon it instead.',
    type: "release -all",
    isDone: ({ process }) => listenerOf(process).level === 1,
  },
  {
    name: "who",
    teach: 'Last, see who else is here. "send_message Person Hello" puts a line on their screen.',
    type: "who",
    isDone: ran("who", "how_many_users", "hmu"),
  },
];
