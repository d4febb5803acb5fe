// The kernel's gates: what code outside the supervisor can ask of it, with the shape of each argument.
// Pathnames are absolute. A gate that is released keeps its name and its arguments.
import { type BranchOptions, createDirectory, createLink, createSegment } from "../../store/operations/creation.ts";
import { Draft, type DraftOptions } from "../../store/operations/draft.ts";
import { directoryPath, listSome, quotaStatus, status } from "../../store/operations/inquiry.ts";
import * as lengths from "../../store/operations/lengths.ts";
import { changeName, deleteEntry, moveEntry } from "../../store/operations/naming.ts";
import * as protection from "../../store/operations/protection.ts";
import { OpenDirectory, Reader } from "../../store/operations/reader.ts";
import { rename, unlink } from "../../store/operations/unix-names.ts";
import { append, setLatestDates, Upload, type UploadOptions } from "../../store/operations/upload.ts";
import { formatAccessName, MAX_ACL_TERMS } from "../../store/vocabulary/acl.ts";
import { type BranchKind, formatMode } from "../../store/vocabulary/modes.ts";
import { ANY_REVISION, type Basis, NO_ENTRY, type Revision } from "../../store/vocabulary/revisions.ts";
import * as addressSpace from "./address-space.ts";
import { gate } from "./gate.ts";
import * as metering from "./metering.ts";
import {
  accessName,
  acl,
  basis,
  brackets,
  branchKind,
  count,
  flag,
  listOf,
  mode,
  name,
  oneOf,
  optional,
  pathname,
  record,
  revision,
  ring,
  type Shape,
  shortText,
  text,
  time,
} from "./shapes.ts";

/** Room for the longest pathname, with some `..` before it. */
const MAX_LINK_SPELLING = 256;
/** About what an entry's status takes of the heap. */
const BYTES_PER_STATUS = 400;

const branchFields = { mode: optional(mode), brackets: optional(brackets) };
const branchOptions = optional(record<BranchOptions>(branchFields));
const draftOptions = optional(
  record<DraftOptions>({
    ...branchFields,
    only: optional(oneOf("new", "existing")),
    keep: optional(flag),
    extend: optional(flag),
    supersede: optional(flag),
    overdraw: optional(flag),
  }),
);
const uploadOptions = optional(
  record<UploadOptions>({ only: optional(oneOf("new", "existing")), truncate: optional(flag), append: optional(flag) }),
);
/** What a move may replace. True is anything, and by default it is nothing. */
const replacing: Shape<Basis> = (value) => (value === true ? ANY_REVISION : basis(value || NO_ENTRY));
const aclChange = record<protection.AclChange>({
  clear: optional(flag),
  remove: optional(listOf(accessName, MAX_ACL_TERMS)),
  set: optional(acl),
});

function describeAclChange({ clear, remove = [], set = [] }: protection.AclChange, kind: BranchKind): string {
  return [
    ...(clear ? ["delete all"] : []),
    ...remove.map((name) => `delete ${formatAccessName(name)}`),
    ...set.map((term) => `${formatMode(term.mode, kind)} ${formatAccessName(term)}`),
  ].join(", ");
}

export const GATE_TABLE = {
  // Entries
  status: gate([pathname, optional(flag)], status),
  list: gate([pathname, name, optional(count)], (caller, path: string, starName: string, after?: number) => {
    const step = listSome(caller, path, starName, after);
    caller.process.holdings.take(step.entries.length * BYTES_PER_STATUS);
    return step;
  }),
  directoryPath: gate([pathname], directoryPath),
  quota: gate([pathname], quotaStatus),
  createSegment: gate([pathname, branchOptions], (caller, path: string, options?: BranchOptions) => {
    createSegment(caller, path, options);
  }),
  createDirectory: gate([pathname, branchOptions], (caller, path: string, options?: BranchOptions) => {
    createDirectory(caller, path, options);
  }),
  createLink: gate([pathname, pathname, optional(shortText(MAX_LINK_SPELLING))], createLink),
  changeName: gate([pathname, optional(name), optional(name)], changeName),
  move: gate([pathname, pathname, replacing, optional(flag)], moveEntry),
  delete: gate([pathname, optional(oneOf("segment", "directory", "link")), basis], deleteEntry),

  // Attributes
  setBitCount: gate([pathname, count, basis], lengths.setBitCount),
  truncate: gate([pathname, count, optional(count), basis], lengths.truncate),
  setMaxLength: gate([pathname, count], lengths.setMaxLength),
  setSafetySwitch: gate([pathname, flag], lengths.setSafetySwitch),
  setDates: gate([pathname, time, optional(time)], setLatestDates),

  // Protection
  listAcl: gate([pathname], protection.listAcl),
  changeAcl: gate([pathname, aclChange], protection.changeAcl, {
    audited: (branch, _, change) => `ACL: ${describeAclChange(change, branch.kind)}`,
  }),
  listInitialAcl: gate([pathname, branchKind, optional(ring)], protection.listInitialAcl),
  changeInitialAcl: gate([pathname, branchKind, aclChange, optional(ring)], protection.changeInitialAcl, {
    audited: (_branch, _path, kind, change, forRing) =>
      `initial ${kind} ACL${forRing === undefined ? "" : ` of ring ${forRing}`}: ${describeAclChange(change, kind)}`,
  }),
  setRingBrackets: gate([pathname, brackets], protection.setRingBrackets, {
    audited: (_branch, _path, rings) => `ring brackets: ${rings.join(", ")}`,
  }),
  setTrap: gate([pathname, optional(pathname), optional(listOf(shortText(256), 8))], protection.setTrap, {
    audited: ({ trap }) => `trap: ${trap ? [trap.procedure, ...trap.args].join(" ") : "none"}`,
  }),
  effectiveMode: gate([pathname, optional(accessName), optional(ring)], protection.effectiveMode),

  // Contents. Each of these does a short step; process/io/files.ts has the loops.
  append: gate([pathname, text], append),
  openForReading: gate([pathname, optional(flag)], (caller, path: string, outlastsDeletion?: boolean) =>
    caller.process.openFiles.openForReading(caller, path, outlastsDeletion),
  ),
  openDraft: gate([pathname, draftOptions], (caller, path: string, options?: DraftOptions) =>
    caller.process.openFiles.openDraft(caller, path, options),
  ),
  /** `isKept` says that the caller will hold on to the text, which then counts against its memory. */
  read: gate(
    [count, count, count, optional(flag)],
    (caller, handle: number, position: number, length: number, isKept?: boolean) => {
      const { openFiles, holdings } = caller.process;
      const piece = openFiles.use(handle, [Reader, Draft, Upload], (file) => file.read(caller, position, length));
      if (isKept) holdings.take(piece.length);
      return piece;
    },
  ),
  copyIntoDraft: gate([count], ({ process }, handle: number) =>
    process.openFiles.use(handle, [Draft], (draft) => draft.copySome()),
  ),
  write: gate([count, count, text], ({ process }, handle: number, position: number, data: string) =>
    process.openFiles.use(handle, [Draft], (draft) => draft.write(position, data)),
  ),
  draftLength: gate([count], ({ process }, handle: number) =>
    process.openFiles.use(handle, [Draft], (draft) => draft.length),
  ),
  resizeDraft: gate([count, count], ({ process }, handle: number, length: number) =>
    process.openFiles.use(handle, [Draft], (draft) => draft.resize(length)),
  ),
  install: gate([count, optional(count), basis], (caller, handle: number, bitCount: number | undefined, read: Basis) =>
    caller.process.openFiles.install(caller, handle, read, bitCount),
  ),
  /** Gives false, and keeps the draft, if the file at `path` no longer has the revision that was read. */
  installIfUnchanged: gate([pathname, revision, count], (caller, path: string, read: Revision, handle: number) => {
    if (status(caller, path, true).revision !== read) return false;
    caller.process.openFiles.install(caller, handle, read);
    return true;
  }),
  close: gate([count], ({ process }, handle: number) => process.openFiles.close(handle), { interruptible: false }),

  // Files as Unix has them, for SFTP. `resizeUpload` and `publish` give false until they are done.
  rename: gate([pathname, pathname, flag], rename),
  unlink: gate([pathname], unlink),
  statusWithUploads: gate([pathname, flag], (caller, path: string, chase: boolean) =>
    caller.process.openFiles.withUploads(caller, status(caller, path, chase)),
  ),
  openDirectory: gate([pathname], (caller, path: string) => caller.process.openFiles.openDirectory(caller, path)),
  readDirectory: gate([count, count], (caller, handle: number, mostNames: number) => {
    const { openFiles } = caller.process;
    const entries = openFiles.use(handle, [OpenDirectory], (directory) => directory.next(caller, mostNames));
    return entries.map((entry) => openFiles.withUploads(caller, entry));
  }),
  openUpload: gate([pathname, uploadOptions], (caller, path: string, options?: UploadOptions) =>
    caller.process.openFiles.openUpload(caller, path, options),
  ),
  /** Without a position, the text is appended. */
  writeUpload: gate([count, optional(count), text], (caller, handle: number, at: number | undefined, data: string) =>
    caller.process.openFiles.use(handle, [Upload], (upload) => {
      caller.process.holdings.keep(upload, upload.bytesHeld);
      return at === undefined ? upload.append(caller, data) : upload.write(caller, at, data);
    }),
  ),
  resizeUpload: gate([count, count], (caller, handle: number, length: number) =>
    caller.process.openFiles.use(handle, [Upload], (upload) => upload.resize(caller, length)),
  ),
  publish: gate([count], (caller, handle: number) =>
    caller.process.openFiles.use(handle, [Upload], (upload) => upload.publish(caller)),
  ),
  statusOfOpen: gate([count], (caller, handle: number) =>
    caller.process.openFiles.use(handle, [Reader, Upload, OpenDirectory], (file) => file.presentStatus(caller)),
  ),
  setDatesOfOpen: gate([count, time, time], (caller, handle: number, contentsModifiedAt: number, usedAt: number) =>
    caller.process.openFiles.setDates(caller, handle, contentsModifiedAt, usedAt),
  ),

  /** For work beside the process, which no ready message will follow: waits until all changes are on disk. */
  sync: gate([], ({ process }) => process.store.sync()),

  // The address space
  initiate: gate([pathname, optional(name)], addressSpace.initiate),
  terminate: gate([count], addressSpace.terminate),
  terminateName: gate([name], addressSpace.terminateName),
  terminateUse: gate([count], addressSpace.terminateUse, { interruptible: false }),
  knownByNumber: gate([count], addressSpace.knownByNumber),
  knownByPath: gate([pathname], addressSpace.knownByPath),
  knownByName: gate([name], addressSpace.knownByName),
  knownSegments: gate([], addressSpace.knownSegments),
  search: gate([name], addressSpace.search),
  searchRules: gate([], (caller) => [...caller.process.linker.searchRules.of(caller.ring)]),
  setSearchRules: gate([listOf(shortText(256), 256)], addressSpace.setSearchRules),
  setWorkingDirectory: gate([pathname], addressSpace.setWorkingDirectory),

  // Meters
  processes: gate([], metering.listProcesses),
  systemMeters: gate([], metering.systemMeters),
  coreMap: gate([], metering.coreMap),
  stackFrames: gate([], metering.stackFrames),
  pageFaults: gate([], metering.pageFaults),
  links: gate([], metering.links),
};
