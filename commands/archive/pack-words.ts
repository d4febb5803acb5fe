// pack_words and unpack_words, by which data that uses ninth bits gets in and out over SFTP.
import { startingOver } from "../../library/files/rewriting.ts";
import { applyEqualSource, type Source, withSource } from "../../library/files/sources.ts";
import { writeText } from "../../process/io/files.ts";
import { basisOf } from "../../store/vocabulary/revisions.ts";
import { unlessStatus, WordedError } from "../../store/vocabulary/status.ts";
import { hasNinthBits } from "../../store/vocabulary/text.ts";
import { BITS_PER_CHARACTER } from "../../store/vocabulary/words.ts";
import { type Command, command, type Description, flag, one, pathname } from "../framework/index.ts";
import { sourcePathname } from "../framework/storage-arguments.ts";
import { BITS_PER_BYTE, regroup, unpackedBitCount } from "./packing.ts";

type Conversion = (source: Source, path: string) => Promise<{ pieces: AsyncIterable<string>; bitCount?: number }>;

function converter(description: Description, convert: Conversion): Command {
  return command({
    ...description,
    args: {
      from: one(sourcePathname, "The file or archive component to read."),
      to: one(pathname, "The file to write. It may be an equal name, or the same file."),
    },
    controls: { force: flag("-force -fc", "Overwrite an existing file without asking.") },
    run: (context) =>
      startingOver(context, async ({ gates, args, controls, confirm }) => {
        const to = applyEqualSource(args.to, args.from);
        const old = await unlessStatus(gates.status(to, true));
        await withSource(gates, args.from, async (source) => {
          const mustAsk = old?.kind === "segment" && !controls.force;
          if (mustAsk && !(await confirm(`Do you want to overwrite segment ${to}?`))) return;
          const { pieces, bitCount } = await convert(source, args.from);
          await writeText(gates, to, pieces, { basis: basisOf(old), bitCount });
        });
      }),
  });
}

export const packWords = converter(
  {
    names: ["pack_words"],
    summary: "Turn 9-bit characters into bytes that other systems can carry.",
    notes: `Eight characters become nine bytes, high bit first, which is the form in which Multics files are usually exchanged. Use it before downloading an object segment, or an archive that holds one.`,
    examples: [{ type: "pack_words memo =.packed\nstatus memo.packed -bit_count", shows: "63" }],
  },
  async (source) => ({
    pieces: regroup(source.pieces(), { from: BITS_PER_CHARACTER, to: BITS_PER_BYTE, bits: source.status.bitCount }),
  }),
);

export const unpackWords = converter(
  {
    names: ["unpack_words"],
    summary: "Turn packed bytes, as pack_words makes them, back into 9-bit characters.",
    notes: `The packed form does not record a bit count. A whole number of characters comes back exactly. Any other count comes back within seven bits, with every bit of the data; to keep it exactly, put the segment in an archive and pack that.`,
    examples: [{ type: "pack_words memo packed; unpack_words packed again; contents again", shows: "hello" }],
  },
  async (source, path) => {
    const { length } = source;
    const bitCount = unpackedBitCount(length, (await source.read(Math.max(0, length - 1), 1)).charCodeAt(0));
    async function* bytes(): AsyncGenerator<string> {
      for await (const piece of source.pieces()) {
        if (hasNinthBits(piece))
          throw new WordedError("improper_data_format", `${path} uses ninth bits, so it is not packed.`);
        yield piece;
      }
    }
    return { pieces: regroup(bytes(), { from: BITS_PER_BYTE, to: BITS_PER_CHARACTER, bits: bitCount }), bitCount };
  },
);
