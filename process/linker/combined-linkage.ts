// The combined linkage segment of one ring: links and static storage, allocated upward.
// Word 0 holds the next free location, so the segment needs no bit count. The linkage offset table, which is made when
// the ring first runs compiled code, has a word for each segment number that says where its linkage section is.
import { addWords, itsWords, type Pointer, pointerTo } from "../../machine/calling/pointer.ts";
import { HEADER } from "../../machine/calling/stack-layout.ts";
import type { Link } from "../../machine/objects/format.ts";
import type { ObjectSegment } from "../../machine/objects/reader.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import {
  lowerHalf,
  wordArrayOf,
  wordFromHalves,
  WORDS_PER_PAGE,
  WORDS_PER_SEGMENT,
} from "../../store/vocabulary/words.ts";
import { type KnownSegment, SEGMENT_NUMBERS } from "../memory/known-segments.ts";
import { uniqueName } from "../memory/process-directory.ts";
import type { LinkerOwner } from "./owner.ts";
import { Procedure } from "./procedure.ts";

const LINKAGE_SEGMENT_HEADER_WORDS = 8;
/** A larger external variable has a segment to itself. */
const MAX_SHARED_VARIABLE_WORDS = 16 * WORDS_PER_PAGE;
/** Bounds the supervisor's own table of them. */
const MAX_EXTERNAL_VARIABLES = 4096;

export interface Storage {
  readonly at: Pointer;
  readonly words: number;
}

/** What one ring's combined linkage segment holds. */
export interface LinkageUsage {
  sections: { name: string; segment: number; at: Pointer; object: ObjectSegment }[];
  variables: [name: string, Storage][];
  /** The command processor's links. */
  commands: { name: string; at: Pointer }[];
  nextFree: Pointer;
}

export class CombinedLinkage {
  readonly ring: number;
  readonly base: Pointer;
  /** By segment number. */
  readonly procedures = new Map<number, Procedure>();
  readonly variables = new Map<string, Storage>();
  table: Pointer | undefined;
  private readonly process: LinkerOwner;
  /** Procedures that have been recompiled or terminated, whose sections can be used again once they have returned. */
  private readonly retired = new Set<Procedure>();

  constructor(process: LinkerOwner, ring: number) {
    this.process = process;
    this.ring = ring;
    this.base = pointerTo(process.memory.makeOwnSegment(`combined_linkage_${ring}`, ring).number, 0, ring);
  }

  /** The ring may have stored anything in word 0. That can only spoil its own links. Restartable. */
  nextFree(): number {
    return Math.max(LINKAGE_SEGMENT_HEADER_WORDS, this.process.memory.word(this.base));
  }

  /** Gives a place at an even address. Restartable, if it is an operation's last step that can fault. */
  allocate(words: number): Pointer {
    const next = this.nextFree();
    const start = next + (next % 2);
    if (start + words > WORDS_PER_SEGMENT) throw new StatusError("noalloc", "The combined linkage segment is full.");
    this.process.memory.setWord(this.base, start + words);
    return addWords(this.base, start);
  }

  /** Where the table says that a segment's linkage section is. Restartable. */
  sectionOf(segment: number): number {
    return this.table ? lowerHalf(this.process.memory.word(addWords(this.table, segment))) : 0;
  }

  async usage(): Promise<Omit<LinkageUsage, "commands">> {
    const sections: LinkageUsage["sections"] = [];
    for (const procedure of this.procedures.values()) {
      const { branch, number } = procedure.known;
      sections.push({
        name: branch.names[0] ?? "",
        segment: number,
        at: procedure.section.at,
        object: await procedure.object(),
      });
    }
    const nextFree = addWords(this.base, await this.process.complete(() => this.nextFree()));
    return { sections, variables: [...this.variables], nextFree };
  }

  /** Gives the ring its own copy of an object's static storage and links. The object must be the segment's present one. */
  async combine(known: KnownSegment, object: ObjectSegment): Promise<Procedure> {
    const { process } = this;
    const words = object.section("linkage");
    const procedure = new Procedure(process, known, this);
    const table = (this.table ??= await this.makeTable());
    procedure.place(this.spareSection(words.length) ?? (await this.newStorage(words.length)));
    const { at } = procedure.section;
    await process.memory.writeWords(at, words);
    await process.memory.writeWords(addWords(table, known.number), [wordFromHalves(at.segment, at.word)]);
    this.procedures.set(known.number, procedure);
    return procedure;
  }

  async retire(procedure: Procedure): Promise<void> {
    this.procedures.delete(procedure.known.number);
    this.retired.add(procedure);
    if (this.table) await this.process.memory.writeWords(addWords(this.table, procedure.known.number), [0]);
  }

  /** The first reference makes the variable. */
  async variable({ name, words, initial }: Extract<Link, { kind: "variable" }>): Promise<Pointer> {
    const made = this.variables.get(name);
    if (made && words > made.words) {
      fail(
        "bad_link_target_init_info",
        `The variable is declared with ${words} words, but was first made with ${made.words}.`,
      );
    }
    if (made) return made.at;
    if (this.variables.size >= MAX_EXTERNAL_VARIABLES) {
      throw new StatusError("noalloc", `A ring can have ${MAX_EXTERNAL_VARIABLES} external variables.`);
    }
    const { at } =
      words > MAX_SHARED_VARIABLE_WORDS
        ? {
            at: pointerTo(
              this.process.memory.makeOwnSegment(`${uniqueName()}.external`, this.ring).number,
              0,
              this.ring,
            ),
          }
        : await this.newStorage(Math.max(words, 1));
    await this.process.memory.writeWords(at, wordArrayOf(initial));
    this.variables.set(name, { at, words });
    return at;
  }

  private async newStorage(words: number): Promise<Storage> {
    return { at: await this.process.complete(() => this.allocate(words)), words };
  }

  private spareSection(words: number): Storage | undefined {
    if (this.retired.size === 0) return undefined;
    const active = new Set(this.process.callStack.activations.map(({ procedure }) => procedure));
    const spare = [...this.retired].find((procedure) => procedure.section.words >= words && !active.has(procedure));
    if (spare) this.retired.delete(spare);
    return spare?.section;
  }

  private async makeTable(): Promise<Pointer> {
    const { at } = await this.newStorage(SEGMENT_NUMBERS);
    const stack = this.process.callStack.stack(this.ring);
    await stack.prepare();
    // Static storage lies within the linkage section, so one table serves for both.
    for (const word of [HEADER.linkageOffsetTable, HEADER.staticOffsetTable]) {
      await this.process.memory.writeWords(stack.at(word), itsWords(at));
    }
    return at;
  }
}
