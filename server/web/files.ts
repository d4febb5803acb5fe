// A tab's uploads and downloads. They run beside its process, with that user's access, and a name is taken to be
// in the process's working directory. An upload is all or nothing, and is on disk before it is acknowledged.
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { writeText } from "../../process/io/files.ts";
import type { ProcessView } from "../../process/view.ts";
import { absolutePathname, checkEntryName, joinPath } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION, NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { textFromBytes, textFromUnicode } from "../../store/vocabulary/text.ts";
import { Download } from "../transfer/download.ts";
import { bodyOf, sendJson, sendText } from "./http.ts";

const PIECE_BYTES = 64 * 1024;
/** The names are only suggestions for the download box. */
const MAX_LIST_STEPS = 4;

export type FileRoute = (
  process: ProcessView,
  query: URLSearchParams,
  response: ServerResponse,
  request: IncomingMessage,
) => Promise<void>;

const pathIn = (query: URLSearchParams): string => textFromUnicode(query.get("path") ?? "");

export const upload: FileRoute = async (process, query, response, request) => {
  const gates = process.uninterruptedGates();
  // The name is a file's own, not a pathname that the user typed: a `>` in it must not lead elsewhere.
  checkEntryName(pathIn(query));
  const path = joinPath(process.workingDirectory, pathIn(query));
  async function* pieces(): AsyncGenerator<string> {
    for await (const bytes of bodyOf(request)) yield textFromBytes(bytes);
  }
  await writeText(gates, path, pieces(), { basis: query.has("replace") ? ANY_REVISION : NO_ENTRY });
  await gates.sync();
  sendText(response, 200, path);
};

export const download: FileRoute = async (process, query, response) => {
  const gates = process.uninterruptedGates();
  const file = await Download.open(gates, absolutePathname(pathIn(query), process.workingDirectory));
  async function* pieces(): AsyncGenerator<Buffer> {
    for (let position = 0; position < file.length; position += PIECE_BYTES) yield file.read(position, PIECE_BYTES);
  }
  try {
    // HTTP has no way to give a reason once a reply has begun, so the whole file is first read for ninth bits.
    for await (const _ of pieces());
    response.writeHead(200, {
      "Content-Type": "application/octet-stream",
      "Content-Disposition": "attachment",
      "Content-Length": file.length,
    });
    await pipeline(pieces(), response);
  } finally {
    await file.close();
  }
};

export const listFiles: FileRoute = async (process, _query, response) => {
  const gates = process.uninterruptedGates();
  const names: string[] = [];
  for (let steps = 0, after: number | undefined = 0; after !== undefined && steps < MAX_LIST_STEPS; steps++) {
    const { entries, next } = await gates.list(process.workingDirectory, "**", after);
    names.push(...entries.flatMap((entry) => (entry.kind === "directory" ? [] : entry.names.slice(0, 1))));
    after = next;
  }
  sendJson(response, 200, names.sort());
};
