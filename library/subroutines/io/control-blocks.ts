// I/O control blocks: how a program points to a switch. A block is only a label, found again by the name in it, so a
// program that overwrites or forges one can reach no more than it could by name.
import { addWords, isNull, NULL_POINTER, NULL_WORDS, type Pointer } from "../../../machine/calling/pointer.ts";
import { openingOf } from "../../../process/io/modules.ts";
import type { Switch } from "../../../process/io/switches.ts";
import type { ProcessView } from "../../../process/view.ts";
import { MAX_NAME_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { withoutPadding } from "../../../store/vocabulary/text.ts";
import { wordsFromText } from "../../../store/vocabulary/words.ts";
import { writePointer, writeVarying } from "../../framework/storage.ts";
import { staticBlock } from "../../framework/subroutine.ts";

const VERSION = "IOX2";
/** Word offsets. The first four are as in Multics' iocb; the two descriptions are varying strings after it. */
const BLOCK = { actual: 10, attachment: 12, opening: 16, attachmentText: 22, openingText: 87, words: 96 };
const MAX_DESCRIPTION = { attachment: 256, opening: 32 };

/** The block of a switch, brought up to date. */
export async function controlBlock(process: ProcessView, target: Switch): Promise<Pointer> {
  const block = await staticBlock(process, `iocb ${target.name}`, () => {
    const words = Array<number>(BLOCK.words).fill(0);
    wordsFromText(VERSION + target.name.padEnd(MAX_NAME_LENGTH)).forEach((word, index) => (words[index] = word));
    for (let at = BLOCK.actual; at < BLOCK.attachmentText; at += 2) words.splice(at, 2, ...NULL_WORDS);
    return words;
  });
  const device = target.attachments.at(-1);
  const descriptions = { attachment: device?.description, opening: device && openingOf(device) };
  await writePointer(process, addWords(block, BLOCK.actual), block);
  for (const part of ["attachment", "opening"] as const) {
    const [description, at] = [descriptions[part], addWords(block, BLOCK[`${part}Text`])];
    await writeVarying(process, addWords(at, 1), MAX_DESCRIPTION[part], description ?? "");
    await writePointer(process, addWords(block, BLOCK[part]), description === undefined ? NULL_POINTER : at);
  }
  return block;
}

export async function switchAt(process: ProcessView, block: Pointer): Promise<Switch> {
  const label = isNull(block) ? "" : await process.memory.readText(block, VERSION.length + MAX_NAME_LENGTH);
  if (!label.startsWith(VERSION)) throw new StatusError("no_iocb");
  return process.switches.named(withoutPadding(label.slice(VERSION.length)));
}
