// Chooses the instructions of a region, and works out which registers matter where.
// A region has one way in, at its first instruction, and runs forward from there; any number of ways lead out.
import { Base, operandKinds, REGISTERS } from "../../object/instruction-set.ts";
import type { AddressOperand, ConstantOperand, Operation } from "../../object/instruction-set.ts";
import type { Site } from "../code.ts";

/** Keeps a translation to about a millisecond, and its function small enough for the engine to optimise. */
export const MAX_REGION_INSTRUCTIONS = 160;

/** These need the process, which only the machine's driver can wait for. */
const REQUESTS = new Set<Operation>(["jumpOut", "on", "revert", "signal"]);
const ENDINGS = new Set<Operation>(["jump", "return", "returnExtended", "returnString", ...REQUESTS]);

export const isRequest = (site: Site): boolean => REQUESTS.has(site.operation);
export const fallsThrough = (site: Site): boolean => !ENDINGS.has(site.operation);
export const isJump = ({ operation }: Site): boolean => operation.startsWith("jump") && operation !== "jumpOut";

/** The offset in the text that an address names, if it depends on no register. */
export function fixedOffset({ base, word, index }: AddressOperand): number | undefined {
  return base === Base.text && index === undefined ? word : undefined;
}

export function jumpTarget(site: Site): number | undefined {
  return isJump(site) ? fixedOffset(site.operands.at(-1) as AddressOperand) : undefined;
}

/** The instructions that can be reached going forward from `first`, in order. `fetch` gives none for a bad word. */
export function selectRegion(first: Site, fetch: (offset: number) => Site | undefined): Site[] {
  const sites: Site[] = [];
  const wanted = new Set([first.offset]);
  while (wanted.size > 0 && sites.length < MAX_REGION_INSTRUCTIONS) {
    const offset = Math.min(...wanted);
    wanted.delete(offset);
    const site = offset === first.offset ? first : fetch(offset);
    if (!site) continue;
    sites.push(site);
    if (fallsThrough(site)) wanted.add(site.next);
    const target = jumpTarget(site);
    if (target !== undefined && target > offset) wanted.add(target);
  }
  return sites;
}

/** A register is named by its bank's letter and its number, as in `x3`. */
export type RegisterSet = ReadonlySet<string>;

export function registersUsed({ operation, operands }: Site): string[] {
  const kinds = operandKinds(operation);
  return operands.flatMap((operand, position) => {
    if (operand.form === "address") {
      const { base, index } = operand;
      return [...(base < REGISTERS ? [`p${base}`] : []), ...(index === undefined ? [] : [`x${index}`])];
    }
    const letter = kinds[position] === "integer" ? "x" : kinds[position] === "float" ? "f" : undefined;
    return operand.form === "register" && letter ? [`${letter}${operand.number}`] : [];
  });
}

const RESULT_LETTERS = new Map([
  ["integerResult", "x"],
  ["floatResult", "f"],
  ["pointerResult", "p"],
]);

export function registerSet({ operation, operands: [first] }: Site): string | undefined {
  const letter = RESULT_LETTERS.get(operandKinds(operation)[0] ?? "");
  return letter && first?.form === "register" ? `${letter}${first.number}` : undefined;
}

/**
 * For each instruction, the registers whose values may yet be needed as it begins. Those in `outside` are taken to be
 * needed wherever the region is left. With `callsClobber`, those that a call does not keep are not needed across it.
 */
export function liveness(
  sites: readonly Site[],
  outside: RegisterSet,
  callsClobber: boolean,
): Map<number, RegisterSet> {
  const live = new Map(sites.map((site) => [site.offset, new Set(registersUsed(site))]));
  const backward = sites.toReversed().map((site) => {
    const targets = fallsThrough(site) || (isRequest(site) && site.operation !== "jumpOut") ? [site.next] : [];
    if (isJump(site)) targets.push(jumpTarget(site) ?? -1);
    const kept = callsClobber && site.operation === "call" ? (site.operands[3] as ConstantOperand).value : REGISTERS;
    const after = targets.map((offset) => live.get(offset) ?? outside);
    return { before: live.get(site.offset)!, after, result: registerSet(site), kept };
  });
  for (let changed = true; changed;) {
    changed = false;
    for (const { before, after, result, kept } of backward) {
      const { size } = before;
      for (const registers of after) {
        for (const name of registers) if (name !== result && Number(name.slice(1)) < kept) before.add(name);
      }
      changed ||= before.size > size;
    }
  }
  return live;
}
