// bigletter_: banners made of asterisks, in a typeface of Trewa's own. Small letters are drawn as capitals.
import { itsWords } from "../../machine/calling/pointer.ts";
import { callBack, entryValue, text } from "../framework/parameters.ts";
import { writePadded } from "../framework/storage.ts";
import { type Subroutine, subroutine } from "../framework/subroutine.ts";

const LINE_LENGTH = 132;
const MAX_LETTERS = 22;
const GAP = 2;
const GRID = 5;

/** Each letter is five rows of five dots, and each row is one digit in base 32. */
const TYPEFACE = new Map(
  `Aehvhh Buhuhu Cfgggf Duhhhu Evgugv Fvgugg Gfgjhf Hhhvhh Ie444e J722ic Khisih Lggggv Mhrlhh Nhpljh Oehhhe Puhugg
   Qehlid Ruhuih Sfge1u Tv4444 Uhhhhe Vhhha4 Whhlrh Xha4ah Yha444 Zv248v 0ejlpe 14c44e 2u1egv 3u161u 4iiv22 5vgu1u
   6eguhe 7v1244 8ehehe 9ehf1e .00004 ,00048 -00e00 _0000v +04e40 =0e0e0 !44404 ?e1604 :04040 ;04048 '44000 "aa000
   /1248g \\g8421 (24442 )84448 [64446 ]c444c <24842 >84248 *level #avava $fke5u %pq4bj &8kdid @enngf ^4a000 |44444`
    .split(/\s+/)
    .map((letter) => [letter.charAt(0), Array.from(letter.slice(1), (row) => parseInt(row, 32))]),
);

function bannerLine(message: string, row: number, width: number, height: number): string {
  const nearest = (at: number, size: number): number => Math.floor(((at + 0.5) * GRID) / size);
  const letterRow = (letter: string): string => {
    const dots = TYPEFACE.get(letter)?.[nearest(row, height)] ?? 0;
    return Array.from({ length: width }, (_, column) =>
      (dots >> (GRID - 1 - nearest(column, width))) & 1 ? "*" : " ",
    ).join("");
  };
  return Array.from(message.slice(0, MAX_LETTERS).toUpperCase(), letterRow).join(" ".repeat(GAP));
}

function banner(name: string, width: number, height: number): Subroutine {
  const summary = `Calls \`writer (ptr, length)\` with each line of a banner, in letters ${height} high.`;
  return subroutine(name, summary, { message: text, writer: entryValue }, ({ process, message, writer }) =>
    process.callStack.withExtension(LINE_LENGTH / 4, async (line) => {
      for (let row = 0; row < height; row++) {
        await writePadded(process, line, LINE_LENGTH, bannerLine(message, row, width, height));
        await callBack(process, writer, itsWords(line), [LINE_LENGTH]);
      }
    }),
  );
}

export const bigLetters = [banner("bigletter_", 8, 9), banner("bigletter_$five", GRID, GRID)];
