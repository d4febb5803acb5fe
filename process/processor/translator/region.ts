// Chooses the instructions of a region, and works out which registers matter where.
// A region has one way in, at its first instruction, and runs forward from there; any number of ways lead out.
import {
  type AddressOperand,
  Base,
  type ConstantOperand,
  operandKinds,
  type Operation,
  REGISTERS,
} from "../../../machine/instructions/instruction-set.ts";
import type { Site } from "../code.ts";

/**
 * Keeps a translation to a few milliseconds, and its function small enough for the engine to optimise.
 * It comes to some eighty instructions: most of the text is for their addresses.
 */
const MAX_REGION_WEIGHT = 200;
/** Each way out of a region may have to save them all, and a set of them must fit in a small integer. */
const MAX_REGION_REGISTERS = 24;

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

function weightOf({ operands }: Site): number {
  return operands.reduce((sum, each) => sum + (each.form !== "address" ? 0 : each.index === undefined ? 2 : 4), 1);
}

/** The instructions that can be reached going forward from `first`, in order. `fetch` gives none for a bad word. */
export function selectRegion(first: Site, fetch: (offset: number) => Site | undefined): Site[] {
  const sites: Site[] = [];
  const wanted = new Set([first.offset]);
  const registers = new Set<string>();
  for (let weight = 0; wanted.size > 0 && weight < MAX_REGION_WEIGHT;) {
    const offset = Math.min(...wanted);
    wanted.delete(offset);
    const site = offset === first.offset ? first : fetch(offset);
    if (!site) continue;
    for (const register of registersNamed(site)) registers.add(register);
    if (registers.size > MAX_REGION_REGISTERS) break;
    sites.push(site);
    weight += weightOf(site);
    if (fallsThrough(site)) wanted.add(site.next);
    const target = jumpTarget(site);
    if (target !== undefined && target > offset) wanted.add(target);
  }
  return sites;
}

/** A register is named by its bank's letter and its number, as in `x3`. */
export type RegisterSet = ReadonlySet<string>;

function registersUsed({ operation, operands }: Site): string[] {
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
): (offset: number) => RegisterSet {
  const names = [...new Set(sites.flatMap(registersNamed))];
  const maskOf = (registers: Iterable<string>): number =>
    [...registers].reduce((mask, name) => mask | (1 << names.indexOf(name)), 0);
  const positions = new Map(sites.map(({ offset }, position) => [offset, position]));
  const positionOf = (offset = -1): number => positions.get(offset) ?? sites.length;
  const live = [...sites.map((site) => maskOf(registersUsed(site))), maskOf(outside)];
  const steps = sites.map((site) => {
    const after =
      fallsThrough(site) || (isRequest(site) && site.operation !== "jumpOut") ? [positionOf(site.next)] : [];
    if (isJump(site)) after.push(positionOf(jumpTarget(site)));
    const kept = callsClobber && site.operation === "call" ? (site.operands[3] as ConstantOperand).value : REGISTERS;
    const result = registerSet(site);
    return { after, survivors: maskOf(names.filter((name) => name !== result && Number(name.slice(1)) < kept)) };
  });
  for (let changed = true; changed;) {
    changed = false;
    for (let position = steps.length - 1; position >= 0; position--) {
      const [{ after, survivors }, before] = [steps[position]!, live[position]!];
      for (const next of after) live[position]! |= live[next]! & survivors;
      changed ||= live[position] !== before;
    }
  }
  return (offset) => new Set(names.filter((_, bit) => live[positionOf(offset)]! & (1 << bit)));
}

export function registersNamed(site: Site): string[] {
  const result = registerSet(site);
  return result ? [result, ...registersUsed(site)] : registersUsed(site);
}
