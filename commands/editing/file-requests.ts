// Read and write, and the default pathname that they share. Once a buffer holds something other than the file that
// it is named for, that pathname is untrusted, and is used only with the user's consent.
import { splitSourcePath } from "../../library/files/sources.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import type { TextBuffer } from "./buffers.ts";
import { type EditorIo, RequestError } from "./editor-io.ts";
import type { EditorRequest, Workspace } from "./workspace.ts";

/** Puts a file's text into a buffer, and makes its last line current. */
export function load(io: EditorIo, buffer: TextBuffer, position: number, text: string, path?: string): void {
  const wasEmpty = buffer.text === "";
  buffer.replace(io, { start: position, end: position }, text);
  buffer.moveToLineBefore(position + text.length);
  if (wasEmpty) buffer.agreesWith(path);
  else buffer.untrusted = true;
}

export const read: EditorRequest = (workspace, addresses) =>
  withPathname(workspace, "read", async (path) => {
    const { io, buffer } = workspace;
    load(io, buffer, (addresses?.first ?? buffer.whole).end, await io.readFile(path, buffer), path);
  });

export function write(forced: boolean): EditorRequest {
  return (workspace, addresses) => {
    const { io, buffer } = workspace;
    const range = workspace.range(addresses, buffer.whole);
    return withPathname(workspace, "write", async (path) => {
      if (splitSourcePath(path).component !== undefined) throw new StatusError("archive_component_modification", path);
      await io.writeFile(path, buffer.slice(range), buffer, forced);
      if (range.end - range.start < buffer.text.length) buffer.untrusted = true;
      else {
        buffer.agreesWith(path);
        await io.saved?.();
      }
    });
  };
}

async function withPathname(
  { io, buffer, line, pathnamesAllowed }: Workspace,
  verb: "read" | "write",
  use: (path: string) => Promise<void>,
): Promise<void> {
  const typed = line.rest();
  if (typed === "") {
    const path = buffer.defaultPath;
    if (path === undefined) throw new RequestError("No pathname given.");
    const question = `Do you wish to ${verb} with the untrustworthy default pathname ${path}?`;
    if (buffer.untrusted && !(await io.confirm(question))) throw new RequestError();
    return use(path);
  }
  if (!pathnamesAllowed) throw new RequestError(`A pathname cannot be specified with the ${verb.charAt(0)} request`);
  try {
    await use(io.absolutePathname(typed));
  } catch (error) {
    // The user meant some other file, so the default pathname is now in doubt, unless that file was found and refused.
    if (
      !isStatus(
        error,
        "moderr",
        "no_r_permission",
        "no_w_permission",
        "archive_component_modification",
        "asynch_change",
      )
    )
      buffer.untrusted = true;
    throw error;
  }
}
