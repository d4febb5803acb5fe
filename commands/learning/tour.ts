// A guided first login. The user types real commands at the real listener, and before each ready message the tour
// checks whether the lesson is done. The user's place is a segment in their home, so it outlasts the process.
import { fill, pageWidth } from "../../machine/text/filling.ts";
import { processLocal } from "../../process/execution/process-local.ts";
import { readText, writeText } from "../../process/io/files.ts";
import type { ProcessView } from "../../process/view.ts";
import { listenerOf } from "../../shell/listener.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { fail, isStatus, unlessStatus } from "../../store/vocabulary/status.ts";
import { choice } from "../framework/controls.ts";
import { command } from "../framework/index.ts";
import { type Lesson, LESSONS, practiceDirectory, practiceSegment } from "./lessons.ts";

const FORMAT_LINE = "trewa tour 1";
const FINISHED = "finished";
const MAX_PLACE_LENGTH = 256;
/** This begins each of the tour's lines, to set them apart from the output of commands. */
const BAR = "| ";
const WELCOME =
  `This tour has ${LESSONS.length} short steps. You type real commands, and may try any others on the way. ` +
  'After each comes a ready message, which begins with "r": it is your turn again. ' +
  '"tour -skip" skips a step, and "tour -stop" leaves the rest for another time: a segment in your home keeps your place.';
const FAREWELL =
  'That is the whole tour. "help" lists the commands to begin with, "help labs" has experiments that go deeper, ' +
  'and "logout" leaves. The directory practice is yours to keep or delete.';

class Tour {
  private readonly process: ProcessView;
  private place = 0;
  /** Whether the line just run was the tour command itself, which is no attempt at the lesson. */
  private justStarted = false;

  constructor(process: ProcessView) {
    this.process = process;
  }

  private get path(): string {
    return joinPath(this.process.homeDirectory, `${this.process.user.person}.tour`);
  }

  async start(how: "restart" | "skip" | undefined): Promise<void> {
    const saved = how === "restart" ? 0 : await this.savedPlace();
    this.justStarted = true;
    if (saved === LESSONS.length) return this.say('You have finished the tour. "tour -restart" begins it again.');
    if (saved === 0 && how !== "skip") await this.say(WELCOME);
    // A command level does not outlast its process.
    const lostLevel = LESSONS[saved]?.name === "release" && listenerOf(this.process).level === 1;
    await this.goTo(how === "skip" ? saved + 1 : lostLevel ? saved - 1 : saved);
  }

  stop(): void {
    listenerOf(this.process).beforeReady = undefined;
  }

  private async savedPlace(): Promise<number> {
    const text = await unlessStatus(readText(this.process.gates, this.path, MAX_PLACE_LENGTH), "noentry");
    if (text === undefined) return 0;
    const [format, name] = text.split("\n");
    const place = name === FINISHED ? LESSONS.length : LESSONS.findIndex((lesson) => lesson.name === name);
    if (format === FORMAT_LINE && place >= 0) return place;
    fail("improper_data_format", `${this.path} holds no place in the tour. "tour -restart" replaces it.`);
  }

  private async goTo(place: number, praise = ""): Promise<void> {
    const { gates } = this.process;
    const lesson = LESSONS[place];
    await writeText(gates, this.path, `${FORMAT_LINE}\n${lesson?.name ?? FINISHED}\n`, { basis: ANY_REVISION });
    this.place = place;
    if (!lesson) {
      this.stop();
      return this.say(praise + FAREWELL);
    }
    const practice = practiceDirectory(this.process);
    if (lesson.inPractice || lesson.name === "enter") await unlessStatus(gates.createDirectory(practice), "namedup");
    if (lesson.inPractice && this.process.workingDirectory !== practice) {
      await gates.setWorkingDirectory(practice);
      await this.say(`The tour has taken you to ${practice}.`);
    }
    listenerOf(this.process).beforeReady = (line, failed) => this.checkProgress(line, failed);
    await this.say(`${praise}Step ${place + 1} of ${LESSONS.length}. ${lesson.teach}`, lesson);
  }

  /** Runs before each ready message. It goes on to the next lesson if this one is done, and otherwise gives advice. */
  private async checkProgress(line: string | undefined, failed: boolean): Promise<void> {
    if (this.justStarted) {
      this.justStarted = false;
      return;
    }
    const lesson = LESSONS[this.place]!;
    const attempt = { process: this.process, line: failed ? "" : (line ?? "") };
    try {
      if (await lesson.isDone(attempt)) await this.goTo(this.place + 1, "Good. ");
      else if (line !== undefined) {
        const advice = (await this.obstacle(lesson)) ?? lesson.advice?.(attempt);
        await this.say(advice ?? `The tour is waiting at step ${this.place + 1}. "tour" explains it again.`, lesson);
      }
    } catch (error) {
      if (!isStatus(error)) throw error;
      this.stop();
      await this.say(`The tour has stopped: ${error.message}`);
    }
  }

  private async obstacle({ inPractice, needs }: Lesson): Promise<string | undefined> {
    if (inPractice && this.process.workingDirectory !== practiceDirectory(this.process)) {
      return 'You have left the directory practice. "tour" takes you back.';
    }
    if (!needs || (await practiceSegment(this.process, needs.name))) return undefined;
    return `There is no segment ${needs.name}. First make it: ${needs.remedy}`;
  }

  private say(text: string, lesson?: Lesson): Promise<void> {
    const width = pageWidth(this.process.console.lineLength) - BAR.length;
    const lines = fill(text, width);
    if (lesson) lines.push(`    Type:  ${lesson.type}`);
    if (lesson?.afterwards) lines.push(...fill(lesson.afterwards, width));
    return this.process.switches.userIo.write(`\n${lines.map((line) => BAR + line).join("\n")}\n${lesson ? "\n" : ""}`);
  }
}

const tourOf = processLocal((process: ProcessView) => new Tour(process));

export const tour = command({
  names: ["tour"],
  summary: "Learn the first commands by typing them, or go on from where you left off.",
  notes: "It works in the directory practice in your home, and keeps your place in the segment Person.tour.",
  controls: {
    how: choice({
      skip: ["-skip", "Go on to the next step."],
      stop: ["-stop", "Leave the tour. Your place is kept."],
      restart: ["-restart", "Begin again at the first step."],
    }),
  },
  examples: [
    {
      type: "tour -restart\nprint_wdir\ntour -stop",
      shows: `| This tour has 14 short steps. You type real commands, and may try any others
...
|     Type:  print_wdir

>user_dir_dir>Demo>Alice

| Good. Step 2 of 14. A pathname has > where other systems have /. Now make a
...
Your place is kept. "tour" goes on from there.`,
    },
  ],
  async run({ process, controls: { how } }) {
    if (how !== "stop") return tourOf(process).start(how);
    tourOf(process).stop();
    return 'Your place is kept. "tour" goes on from there.';
  },
});
