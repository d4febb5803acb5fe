// What comes with the system: built-in procedures and files. Each is installed as a real segment, whose pages come
// from this program and not from the volume.
import type { Pointer } from "../machine/calling/pointer.ts";
import { createDirectory, createSegment, type SupervisorOptions } from "../store/operations/creation.ts";
import { locate } from "../store/operations/lookup.ts";
import type { Store } from "../store/store.ts";
import { EVERYONE } from "../store/vocabulary/acl.ts";
import { EXECUTE, READ } from "../store/vocabulary/modes.ts";
import { directoryOf, joinPath } from "../store/vocabulary/pathnames.ts";
import { BITS_PER_CHARACTER, CHARACTERS_PER_PAGE, type WordArray, wordsFromText } from "../store/vocabulary/words.ts";
import type { AfterReturn } from "./calls/calls.ts";
import { type BuiltInNames, builtInText } from "./linker/built-in-segment.ts";
import { LISTABLE_BY_ALL } from "./skeleton.ts";
import type { Completable, ProcessView } from "./view.ts";

/** One call of a built-in entry point. Its frame is already on the stack. */
export interface Call {
  readonly process: ProcessView;
  /** The entry point's name. */
  readonly name: string;
  /** A Multics argument list, or a null pointer. Its maker is not to be trusted. */
  readonly argumentList: Pointer;
}

export type Routine = (call: Call) => Promise<AfterReturn | void>;

export interface BuiltInSegment extends BuiltInNames, Completable {
  readonly directory: string;
  readonly entries: ReadonlyMap<string, Routine>;
  /** Names that lead to data, such as iox_$user_output. Each gives the data's place in this process and ring. */
  readonly variables?: ReadonlyMap<string, (process: ProcessView) => Promise<Pointer>>;
}

export interface SystemFile {
  /** Missing directories are made. */
  readonly path: string;
  readonly text: string;
  readonly executable?: boolean;
}

export interface Library {
  readonly procedures: readonly BuiltInSegment[];
  readonly files: readonly SystemFile[];
}

export function installLibrary(store: Store, { procedures, files }: Library): void {
  for (const procedure of procedures) {
    const [name = "", ...addedNames] = procedure.names;
    install(
      store,
      { path: joinPath(procedure.directory, name), text: builtInText(procedure), executable: true },
      addedNames,
    );
  }
  for (const file of files) {
    ensureDirectory(store, directoryOf(file.path));
    install(store, file, []);
  }
}

function ensureDirectory(store: Store, path: string): void {
  if (directoryOf(path) !== path) ensureDirectory(store, directoryOf(path));
  if (!locate(store.supervisor, path, true).entry) createDirectory(store.supervisor, path, { acl: LISTABLE_BY_ALL });
}

function install(store: Store, { path, text, executable }: SystemFile, addedNames: string[]): void {
  const taken = addedNames.find((name) => locate(store.supervisor, joinPath(directoryOf(path), name), false).entry);
  if (taken) throw new Error(`Two library segments are called ${taken}.`);
  // These brackets let every ring that a user can be in run the segment without changing ring.
  const options: SupervisorOptions = {
    acl: [{ ...EVERYONE, mode: executable ? READ | EXECUTE : READ }],
    brackets: [1, 7, 7],
    addedNames,
  };
  const segment = createSegment(store.supervisor, path, options);
  const pages = Math.ceil(text.length / CHARACTERS_PER_PAGE);
  let words: WordArray | undefined;
  segment.contents.builtWords = () => (words ??= wordsFromText(text));
  for (let page = 0; page < pages; page++) segment.contents.stored.set(page, true);
  segment.contents.owner?.charge(pages);
  segment.bitCount = text.length * BITS_PER_CHARACTER;
}
