// The entries of hcs_ for access control lists and modes, in the arrays of acl_structures.
// A mode here has three bits, rew or sma, so a program can neither set a trap nor see one.
import { addWords, isNull, NULL_POINTER, type Pointer } from "../../../machine/calling/pointer.ts";
import {
  type AccessName,
  formatAccessName,
  MAX_ACL_TERMS,
  parseAccessName,
  sameAccessName,
} from "../../../store/vocabulary/acl.ts";
import {
  APPEND,
  type BranchKind,
  EXECUTE,
  type Mode,
  MODIFY,
  READ,
  STATUS,
  WRITE,
} from "../../../store/vocabulary/modes.ts";
import { MAX_NAME_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { withoutPadding } from "../../../store/vocabulary/text.ts";
import { allocateWords } from "../../framework/heap.ts";
import { bitWord, code, fixed, output, place, pointer, text } from "../../framework/parameters.ts";
import { codeOf } from "../../framework/status-codes.ts";
import { nameWords, packedWord, readBits, writeWord } from "../../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../../framework/subroutine.ts";
import { branchAt, entry, modeForPrograms, pathOf } from "./naming.ts";

const ATTRIBUTES = { segment: [READ, EXECUTE, WRITE], directory: [STATUS, MODIFY, APPEND] };
const NAME_WORDS = 8;
/** The words of one term: its name, a mode, on a segment an extended mode, and a status code. */
const TERM_WORDS = { segment: 11, directory: 10, deletion: 9 };

export const modeWord = (mode: Mode, kind: BranchKind): number =>
  packedWord(...ATTRIBUTES[kind].map((bit): [number, number] => [mode & bit ? 1 : 0, 1]), [0, 33]);

export function modeOfBits(bits: string, kind: BranchKind): Mode {
  return ATTRIBUTES[kind].reduce((mode, attribute, index) => (bits[index] === "1" ? mode | attribute : mode), 0);
}

type AclCall = SubroutineContext & { directory: string; name: string; terms: Pointer; count: number };

interface GivenTerm {
  user: AccessName;
  mode: Pointer;
  status: Pointer;
}

async function givenTerms({ process, terms, count }: AclCall, words: number): Promise<GivenTerm[]> {
  if (count > MAX_ACL_TERMS) throw new StatusError("too_many_acl_entries");
  const given: GivenTerm[] = [];
  for (let index = 0; index < count; index++) {
    const at = addWords(terms, index * words);
    const user = parseAccessName(withoutPadding(await process.memory.readText(at, MAX_NAME_LENGTH)));
    given.push({ user, mode: addWords(at, NAME_WORDS), status: addWords(at, words - 1) });
  }
  return given;
}

async function aclOf(call: AclCall, kind: BranchKind): ReturnType<SubroutineContext["gates"]["listAcl"]> {
  if ((await branchAt(call, pathOf(call))).kind !== kind)
    throw new StatusError(kind === "segment" ? "dirseg" : "nondirseg");
  return call.gates.listAcl(pathOf(call));
}

async function listAcl(
  call: AclCall & { area: Pointer },
  kind: BranchKind,
): Promise<{ listed: Pointer; count?: number }> {
  const acl = await aclOf(call, kind);
  if (!isNull(call.area)) {
    const zeros = Array<number>(TERM_WORDS[kind] - NAME_WORDS - 1).fill(0);
    const words = acl.flatMap((term) => [...nameWords(formatAccessName(term)), modeWord(term.mode, kind), ...zeros]);
    return {
      listed: acl.length === 0 ? NULL_POINTER : await allocateWords(call.process, call.area, words),
      count: acl.length,
    };
  }
  for (const { user, mode, status } of await givenTerms(call, TERM_WORDS[kind])) {
    const term = acl.find((each) => sameAccessName(each, user));
    await writeWord(call.process, mode, modeWord(term?.mode ?? 0, kind));
    await writeWord(call.process, status, codeOf(term ? undefined : "user_not_found"));
  }
  return { listed: NULL_POINTER };
}

async function addTerms(call: AclCall, kind: BranchKind): Promise<void> {
  await aclOf(call, kind);
  const set = [];
  for (const { user, mode, status } of await givenTerms(call, TERM_WORDS[kind])) {
    set.push({ ...user, mode: modeOfBits(await readBits(call.process, mode, 3), kind) });
    await writeWord(call.process, status, 0);
  }
  await call.gates.changeAcl(pathOf(call), { set });
}

async function deleteTerms(call: AclCall, kind: BranchKind): Promise<void> {
  const [acl, given] = [await aclOf(call, kind), await givenTerms(call, TERM_WORDS.deletion)];
  for (const { user, status } of given) {
    await writeWord(
      call.process,
      status,
      codeOf(acl.some((term) => sameAccessName(term, user)) ? undefined : "user_not_found"),
    );
  }
  await call.gates.changeAcl(pathOf(call), { remove: given.map(({ user }) => user) });
}

/** An empty user is the caller, and a negative ring the caller's. */
async function effective(
  call: SubroutineContext & { directory: string; name: string; user: string; ring: number },
): Promise<[Mode, BranchKind]> {
  const user = call.user === "" ? undefined : parseAccessName(call.user);
  return [
    await call.gates.effectiveMode(pathOf(call), user, call.ring < 0 ? undefined : call.ring),
    (await branchAt(call, pathOf(call))).kind,
  ];
}

const terms = { terms: pointer, count: fixed(), code };
const someone = { ...entry, user: text, ring: fixed() };

export const accessEntries = [
  ...(["segment", "directory"] as const).flatMap((kind) => {
    const acl = kind === "segment" ? "acl" : "dir_acl";
    return [
      subroutine(
        `hcs_$list_${acl}`,
        `Gives a ${kind}'s ACL in an area or, with a null area, the modes of the terms given.`,
        { ...entry, area: pointer, listed: output(pointer), ...terms },
        (call) => listAcl(call, kind),
      ),
      subroutine(
        `hcs_$add_${acl}_entries`,
        `Adds or changes terms of a ${kind}'s ACL.`,
        { ...entry, ...terms },
        (call) => addTerms(call, kind),
      ),
      subroutine(`hcs_$delete_${acl}_entries`, `Removes terms from a ${kind}'s ACL.`, { ...entry, ...terms }, (call) =>
        deleteTerms(call, kind),
      ),
    ];
  }),
  subroutine(
    "hcs_$get_user_effmode",
    "Gives a user's mode as a number. An empty user and a ring of -1 mean the caller.",
    { ...someone, mode: output(fixed(5)), code },
    async (call) => ({ mode: modeForPrograms(...(await effective(call))) }),
  ),
  ...["hcs_", "fs_util_"].map((segment) =>
    subroutine(
      `${segment}$get_user_access_modes`,
      "Gives a user's mode as bits. An empty user and a ring of -1 mean the caller.",
      { ...someone, mode: output(bitWord), extended: output(bitWord), code },
      async (call) => ({ mode: modeWord(...(await effective(call))), extended: 0 }),
    ),
  ),
  subroutine(
    "hcs_$get_ring_brackets",
    "Gives a segment's brackets.",
    { ...entry, rings: place("(3) fixed bin (3)"), code },
    async (call) => call.process.memory.writeWords(call.rings, (await branchAt(call, pathOf(call))).brackets),
  ),
  subroutine(
    "hcs_$set_ring_brackets",
    "Sets a segment's brackets.",
    { ...entry, rings: place("(3) fixed bin (3)"), code },
    async (call) => {
      const [r1 = 0, r2 = 0, r3 = 0] = await call.process.memory.readWords(call.rings, 3);
      await call.gates.setRingBrackets(pathOf(call), [r1, r2, r3]);
    },
  ),
];
