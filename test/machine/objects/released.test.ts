// Objects outlive releases. What is recorded here may be added to, and must never be changed.
import { expect } from "chai";
import { OPERATIONS } from "../../../machine/instructions/instruction-set.ts";
import { octal, signed, wordsFromText } from "../../../store/vocabulary/words.ts";
import { run } from "../../process/processor/workbench.ts";
import { useSite } from "../../support/site.ts";

/** It adds a static 40 to an external 2, and calls an internal procedure that stores "ok". */
const FORMAT_1 = `
  401760000000 000000000060 152007700000 620000000012 100017700000 620000000010 100020000000 004000040400
  103410000000 403766070140 614000000014 404000000000 401760000000 000000000060 002006200000 241776237542
  604000000000 000000000011 614000000024 404000000000 157153000000 000000000000 000000000001 000000000000
  004155141151 156000000000 000000000002 003164167157 000001000001 000000000002 000000000000 000000000000
  000000000000 000000000000 000000000000 000000000000 000012000014 000000000002 000000000050 000000000000
  777766000046 000004000000 000000000001 164162145167 141157142152 000000000024 004164145163 164000000000
  000000000001 007157154144 056160154061 000000000002 000000000000 004155141151 156000000000 000000000014
  005151156156 145162000000 000000000001 000002000000 000000000004 000000000000 000000000002 157142152137
  155141160040 000000000025 000026000010 000036000014 000046000002 000052000023 000000000000 000000000000
  140000000000 000076000000
`;

const RELEASED_OPERATIONS = `
  1:set:Xx 2:add:Xxx 3:subtract:Xxx 4:multiply:Xxx 5:divide:Xxx 6:modulo:Xxx 7:power:Xxx 10:absolute:Xx
  11:minimum:Xxx 12:maximum:Xxx 13:shiftLeft:Xxx 14:shiftRight:Xxx 15:and:Xxx 16:or:Xxx 17:xor:Xxx 20:compare:Xxx
  21:equal:Xxx 22:notEqual:Xxx 23:less:Xxx 24:lessOrEqual:Xxx 25:checkRange:xxxn 40:load:Xa 41:store:ax
  42:loadDouble:Xa 43:storeDouble:ax 44:loadSigned:Xax 45:loadUnsigned:Xax 46:storeField:axx 47:storeIfEqual:Xaxx
  50:loadDecimal:Xan 51:storeDecimal:anx 60:address:Pa 61:loadPointer:Pa 62:storePointer:aa 63:loadPacked:Pa
  64:storePacked:aa 65:loadLink:Pa 66:segmentBase:Pa 67:basePointer:Px 70:segmentOf:Xa 71:wordOf:Xa 72:bitOf:Xa
  73:samePlace:Xaa 100:loadFloat:Fan 101:storeFloat:anf 102:floatSet:Ff 103:floatAdd:Fff 104:floatSubtract:Fff
  105:floatMultiply:Fff 106:floatDivide:Fff 107:floatNegate:Ff 110:floatAbsolute:Ff 111:floatFloor:Ff
  112:floatTruncate:Ff 113:floatCompare:Xff 114:toFloat:Fxx 115:toFixed:Xfx 116:floatFunction:Ffn 140:wideAdd:aaa
  141:wideSubtract:aaa 142:wideMultiply:aaa 143:wideDivide:aaa 144:wideCompare:Xaa 145:toWide:axx
  146:wideToFixed:Xax 120:moveCharacters:axax 121:moveBits:axax 122:compareCharacters:Xaxax 123:compareBits:Xaxax
  124:indexCharacters:Xaxax 125:indexBits:Xaxax 126:search:Xaxax 127:verify:Xaxax 130:searchLast:Xaxax
  131:verifyLast:Xaxax 132:translate:aaxaxax 133:reverseCharacters:aax 134:reverseBits:aax 135:combineBits:aaaxx
  136:repeatBits:aaxx 160:jump:a 161:jumpEqual:xxa 162:jumpNotEqual:xxa 163:jumpLess:xxa 164:jumpLessOrEqual:xxa
  165:jumpOut:aa 200:entry:n 201:call:aaan 202:return: 203:returnString:aaxn 204:extend:Px 205:release:a
  206:on:aaxaa 207:revert:axa 210:signal:axa 211:returnExtended:
`;

const LETTERS = {
  integerResult: "X",
  floatResult: "F",
  pointerResult: "P",
  integer: "x",
  float: "f",
  address: "a",
  count: "n",
};

describe("released objects", () => {
  const site = useSite();

  it("of format 1 still run", async () => {
    const object = Float64Array.from(FORMAT_1.match(/\d+/g), (word) => signed(parseInt(word, 8)));
    const { data, raised } = await run(site, object);
    expect([raised, data.slice(0, 2)]).to.deep.equal([[], [42, ...wordsFromText("ok  ")]]);
  });

  it("find every operation under the same code, with the same operands", () => {
    const present = Object.entries(OPERATIONS).map(
      ([name, { code, operands: kinds }]) => `${octal(code)}:${name}:${kinds.map((kind) => LETTERS[kind]).join("")}`,
    );
    expect(present).to.include.members(RELEASED_OPERATIONS.match(/\S+/g));
  });
});
