// The requests that apply a pattern to a range of lines: substitute, global and exclude.
// Each builds its result aside, so one that fails or is interrupted leaves the text as it was.
import { countLines, linesIn } from "../../machine/text/lines.ts";
import { concealerAt } from "../../machine/text/pattern.ts";
import { TextBuilder } from "../../store/vocabulary/text.ts";
import { checkBufferLength } from "./buffers.ts";
import { NothingFound, RequestError } from "./editor-io.ts";
import type { EditorRequest } from "./workspace.ts";

/** Gathers the new text of a buffer, and refuses more than one can hold. */
class BufferBuilder extends TextBuilder {
  override add(piece: string): void {
    checkBufferLength(this.length + piece.length);
    super.add(piece);
  }
}

/** The text before, between and after the ampersands that stand for the match. */
function splitReplacement(source: string): string[] {
  const parts: string[] = [];
  let part = "";
  for (let at = 0; at < source.length; at++) {
    if (source[at] === "&") {
      parts.push(part);
      part = "";
    } else {
      at += concealerAt(source, at);
      part += source.charAt(at);
    }
  }
  return [...parts, part];
}

export const substitute: EditorRequest = async (workspace, addresses) => {
  const { buffer, line, io } = workspace;
  const range = workspace.range(addresses);
  const delimiter = line.next();
  const operand = (): string => line.delimited(delimiter, "Syntax error in substitute request.");
  const source = operand();
  const parts = splitReplacement(operand());
  const pattern = workspace.pattern(source);
  const text = buffer.slice(range);
  const result = new BufferBuilder();
  let copied: number | undefined;
  for (let from = 0, match; (match = await pattern.find(text, io, from));) {
    const { start, end } = match;
    from = start === end ? end + 1 : end;
    // Otherwise `.*` would match each line twice: once whole, and once more at its end.
    if (start === end && start === copied && text[start - 1] !== "\n") continue;
    result.add(text.slice(copied, start));
    checkBufferLength((parts.length - 1) * (end - start));
    result.add(parts.join(text.slice(start, end)));
    copied = end;
    await io.checkpoint();
  }
  if (copied === undefined) {
    buffer.moveToLineBefore(range.end);
    throw new NothingFound("Substitution failed.");
  }
  result.add(text.slice(copied));
  buffer.replace(io, range, result.text);
  buffer.moveToLineBefore(range.start + result.length);
};

function onLines(wanted: "matching" | "others"): EditorRequest {
  return async (workspace, addresses) => {
    const { buffer, line, io } = workspace;
    const range = workspace.range(addresses, buffer.whole);
    const syntaxError = "Syntax error in global request.";
    const action = line.next();
    if (action !== "p" && action !== "d" && action !== "=") throw new RequestError(syntaxError);
    const pattern = workspace.pattern(line.delimited(line.next(), syntaxError));
    const kept = new BufferBuilder();
    let number = action === "=" ? await countLines(buffer.text.slice(0, range.start), io) : 0;
    buffer.moveToLineBefore(range.end);
    for (const text of linesIn(buffer.slice(range))) {
      number++;
      await io.checkpoint();
      if ((await pattern.test(text, io)) !== (wanted === "matching")) kept.add(text);
      else if (action !== "d") await io.write(action === "p" ? text : `${number}\n`);
    }
    if (action === "p") await io.write("\n");
    if (action === "d" && kept.length < range.end - range.start) {
      buffer.replace(io, range, kept.text);
      buffer.moveToLineBefore(range.start + kept.length);
    }
  };
}

export const global = onLines("matching");
export const exclude = onLines("others");
