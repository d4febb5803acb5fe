// pack_words and unpack_words, by which data that uses ninth bits gets in and out over SFTP. The packed form is a
// stream of bytes, high bit first, so that eight characters take nine bytes. The last byte is filled with zeros, and
// nothing records how many.
import { startingOver } from "../../library/files/rewriting.ts";
import { applyEqualSource, type Source, withSource } from "../../library/files/sources.ts";
import { writeText } from "../../process/io/files.ts";
import { basisOf } from "../../store/vocabulary/revisions.ts";
import { fail, unlessStatus } from "../../store/vocabulary/status.ts";
import { hasNinthBits } from "../../store/vocabulary/text.ts";
import { BITS_PER_CHARACTER } from "../../store/vocabulary/words.ts";
import { flag } from "../framework/controls.ts";
import { type Command, command, type Description, example } from "../framework/index.ts";
import { one, pathname } from "../framework/operands.ts";
import { sourcePathname } from "../framework/storage-arguments.ts";

const BITS_PER_BYTE = 8;

/** Reads `bits` bits from units of `from` bits each, and gives them as units of `to` bits, the last padded with zeros. */
export async function* regroup(
  pieces: AsyncIterable<string> | Iterable<string>,
  { from, to, bits }: { from: number; to: number; bits: number },
): AsyncGenerator<string> {
  let left = bits;
  let held = 0;
  let heldBits = 0;
  for await (const piece of pieces) {
    const units = new Uint16Array(Math.ceil((piece.length * from) / to) + 1);
    let count = 0;
    for (let at = 0; at < piece.length && left > 0; at++) {
      const taken = Math.min(from, left);
      held = (held << taken) | (piece.charCodeAt(at) >> (from - taken));
      left -= taken;
      heldBits += taken;
      while (heldBits >= to) {
        heldBits -= to;
        units[count++] = held >> heldBits;
        held &= (1 << heldBits) - 1;
      }
    }
    yield Buffer.from(units.buffer, 0, count * 2).toString("utf16le");
  }
  if (heldBits > 0) yield String.fromCharCode(held << (to - heldBits));
}

/**
 * The bit count of some packed bytes. It is a whole number of characters if the bits left over can be padding, and
 * otherwise the least that keeps every one bit and packs to the same number of bytes.
 */
export function unpackedBitCount(byteCount: number, lastByte: number): number {
  if (byteCount === 0) return 0;
  const bits = byteCount * BITS_PER_BYTE;
  const trailingZeros = lastByte === 0 ? BITS_PER_BYTE - 1 : Math.log2(lastByte & -lastByte);
  return Math.max(bits - (bits % BITS_PER_CHARACTER), bits - trailingZeros);
}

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
    examples: example("pack_words memo =.packed\nstatus memo.packed -bit_count", "63"),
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
    examples: example("pack_words memo packed; unpack_words packed again; contents again", "hello"),
  },
  async (source, path) => {
    const { length } = source;
    const bitCount = unpackedBitCount(length, (await source.read(Math.max(0, length - 1), 1)).charCodeAt(0));
    async function* bytes(): AsyncGenerator<string> {
      for await (const piece of source.pieces()) {
        if (hasNinthBits(piece)) fail("improper_data_format", `${path} uses ninth bits, so it is not packed.`);
        yield piece;
      }
    }
    return { pieces: regroup(bytes(), { from: BITS_PER_BYTE, to: BITS_PER_CHARACTER, bits: bitCount }), bitCount };
  },
);
