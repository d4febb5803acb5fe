// PL/I files. A file value points to a word of static storage, which only serves to tell it from other files: what
// is known about the file is kept here, where the program cannot spoil it.
import { addWords, formatPointer, type Pointer } from "../../../machine/calling/pointer.ts";
import { ringLocal } from "../../../process/execution/process-local.ts";
import { Attachment, deviceFor, openingOf } from "../../../process/io/modules.ts";
import type { Device } from "../../../process/io/switches.ts";
import type { ProcessView } from "../../../process/view.ts";
import { MAX_NAME_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { fail, isStatus, StatusError } from "../../../store/vocabulary/status.ts";
import { detached } from "../../../store/vocabulary/text.ts";
import type { Arguments } from "../../framework/arguments.ts";
import { anyInteger, pointer, text } from "../../framework/parameters.ts";
import { hasOnUnit, raise } from "../../framework/signals.ts";
import { writePointer } from "../../framework/storage.ts";
import { makeStatic } from "../../framework/subroutine.ts";
import { InputStream } from "../stream/input-stream.ts";
import { OutputStream } from "../stream/output-stream.ts";

const MAX_FILES = 256;
const DEFAULT_LINE_SIZE = 132;
const DEFAULT_PAGE_SIZE = 60;
const STANDARD_TITLES = new Map([
  ["sysin", "syn_ user_input"],
  ["sysprint", "syn_ user_output"],
]);

export interface Opening {
  readonly stream: InputStream | OutputStream;
  /** Sends on what has been written. */
  flush(): Promise<void>;
  /** Called at the end of a statement. */
  finish?(): Promise<void>;
}

export interface StreamFile {
  readonly name: string;
  readonly identity: Pointer;
  attributes: string[];
  opening?: Opening | undefined;
}

interface OpenOptions {
  attributes: string[];
  title?: string;
  lineSize?: number;
  pageSize?: number;
}

const filesOf = ringLocal(() => ({ byName: new Map<string, StreamFile>(), byIdentity: new Map<string, StreamFile>() }));
const keptName = (given: string): string => detached(given.slice(0, MAX_NAME_LENGTH));
const attributesAt = async (args: Arguments, index: number): Promise<string[]> =>
  (await text.read(args, index)).split(" ", 8).map(keptName);

export async function fileConstant(args: Arguments): Promise<void> {
  const { process } = args;
  const { byName, byIdentity } = filesOf(process);
  const name = keptName(await text.read(args, 0));
  const key = args.count > 3 ? `${name} ${formatPointer(await args.pointer(2))}` : name;
  let file = byName.get(key);
  if (!file) {
    if (byName.size >= MAX_FILES) throw new StatusError("noalloc", `A process can use ${MAX_FILES} PL/I files.`);
    file = { name, identity: await makeStatic(process, [0]), attributes: [] };
    byName.set(key, file);
    byIdentity.set(formatPointer(file.identity), file);
  }
  file.attributes = await attributesAt(args, 1);
  const result = await args.pointer(args.count - 1);
  for (const word of [0, 2]) await writePointer(process, addWords(result, word), file.identity);
}

export async function fileAt(args: Arguments, index: number): Promise<StreamFile> {
  const file = filesOf(args.process).byIdentity.get(formatPointer(await pointer.read(args, index)));
  if (!file) throw new StatusError("bad_arg", "The file variable has not been given a value.");
  return file;
}

export function raiseOnFile(
  process: ProcessView,
  file: StreamFile | undefined,
  name: string,
  explanation: string,
  field?: string,
): Promise<void> {
  const prefix = file ? `File ${file.name}: ` : "";
  return raise(process, {
    name,
    file: name === "error" ? undefined : file?.identity,
    restart: name === "name" ? "default" : undefined,
    fileName: file?.name,
    field,
    explanation: prefix + explanation,
  });
}

/** Without a title, a switch that has the file's name is used if it is attached, and otherwise a segment of that name. */
function deviceOf(process: ProcessView, { name }: StreamFile, title = ""): Device {
  const attached = process.switches
    .all()
    .find((each) => each.name === name)
    ?.attachments.at(-1);
  if (title === "" && attached) return attached;
  return deviceFor(process, title || (STANDARD_TITLES.get(name) ?? `vfile_ ${name}`));
}

async function connect(
  process: ProcessView,
  file: StreamFile,
  { attributes, title, lineSize, pageSize }: OpenOptions,
): Promise<Opening> {
  const has = (attribute: string): boolean => attributes.includes(attribute) || file.attributes.includes(attribute);
  const writing = has("output") || has("print") || (file.name === "sysprint" && !has("input"));
  if (writing && has("input")) fail("incompatible_attach", "It cannot be both an input file and an output file.");
  const device = deviceOf(process, file, title);
  if (device instanceof Attachment && !device.mode) await device.open(writing ? "stream_output" : "stream_input");
  if (!openingOf(device)?.includes(writing ? "output" : "input"))
    throw new StatusError("incompatible_attach", device.description);
  if (!writing) {
    const nextLine = async (): Promise<string | undefined> => {
      await process.checkpoint();
      const line = (await device.readLine?.())?.concat("\n");
      process.holdings.keep(file, line?.length ?? 0);
      return line;
    };
    return { stream: new InputStream(nextLine), flush: () => Promise.resolve() };
  }

  const print = has("print") || file.name === "sysprint";
  const isSegment = device instanceof Attachment;
  const stream: OutputStream = new OutputStream({
    print,
    lineSize: lineSize || (isSegment ? undefined : process.console.lineLength) || DEFAULT_LINE_SIZE,
    pageSize: (print && (pageSize || (isSegment && DEFAULT_PAGE_SIZE))) || Infinity,
    checkpoint: () => process.checkpoint(),
    async onEndPage() {
      if (await hasOnUnit(process, "endpage", file.identity))
        await raiseOnFile(process, file, "endpage", "The page is full.");
      else stream.newPage();
    },
  });
  async function flush(): Promise<void> {
    const written = stream.take();
    if (written !== "") await device.write?.(written);
  }
  return { stream, flush };
}

/** The file stays closed if this fails, unless the on-unit for undefinedfile opens it. */
export async function openFile(
  process: ProcessView,
  file: StreamFile,
  options: OpenOptions,
): Promise<Opening | undefined> {
  try {
    file.opening ??= await connect(process, file, options);
  } catch (error) {
    if (!isStatus(error)) throw error;
    await raiseOnFile(process, file, "undefinedfile", `It cannot be opened. ${error.message}`);
  }
  return file.opening;
}

export async function open(args: Arguments): Promise<void> {
  const [lineSize, pageSize] = [
    Math.max(await anyInteger.read(args, 3), 0),
    Math.max(await anyInteger.read(args, 4), 0),
  ];
  await openFile(args.process, await fileAt(args, 0), {
    attributes: await attributesAt(args, 1),
    title: await text.read(args, 2),
    lineSize,
    pageSize,
  });
}

/** A last line that is not finished gets its newline. */
async function closeFile(file: StreamFile): Promise<void> {
  const { opening } = file;
  file.opening = undefined;
  if (opening?.stream instanceof OutputStream) opening.stream.finishLine();
  await opening?.flush();
}

export async function close(args: Arguments): Promise<void> {
  await closeFile(await fileAt(args, 0));
}

/** For the close_file command. Gives how many open files had the name. */
export async function closeFiles(process: ProcessView, name: string | undefined): Promise<number> {
  const open = [...filesOf(process).byName.values()].filter(
    (file) => file.opening && (name ?? file.name) === file.name,
  );
  for (const file of open) await closeFile(file);
  return open.length;
}
