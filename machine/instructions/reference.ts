// Writes the table of effects with which the manual's page on the instruction set ends.
import { canFault, LETTERS, type MemoryOperand, type OperationDefinition, OPERATIONS } from "./instruction-set.ts";

const START = "<!-- `npm run docs` writes the rest of this page. -->";

function row(name: string, definition: OperationDefinition): string {
  const { code, operands, reads, writes, stack, control, target, keeps, raises, driver, resumable } = definition;
  const names = operands.map((kind, position) => LETTERS[kind] + position);
  const memory = (list: readonly MemoryOperand[]): string[] => [
    ...list.map(({ format, address, size }) => `${format} ${names[address]} ${size.map((at) => names[at]).join("×")}`),
    ...(stack ? ["stack"] : []),
  ];
  const cells = [
    [code.toString(8).padStart(3, "0")],
    [`\`${[name, ...names].join(" ")}\``],
    memory(reads),
    memory(writes),
    [
      control !== "next" && `${control} ${names[target ?? -1] ?? ""}`,
      keeps !== undefined && `keeps ${names[keeps]}`,
      driver && `driver ${driver}`,
      resumable && "resumable",
    ],
    [...raises, canFault(definition) && "memory faults"],
  ];
  return `| ${cells.map((cell) => cell.flatMap((item) => (item ? item.trim() : [])).join(", ")).join(" | ")} |\n`;
}

/** The page, with its table brought up to date. */
export function withEffectsTable(page: string): string {
  const heading = `| Code | Instruction | Reads | Writes | Control | Raises |\n${"| --- ".repeat(6)}|\n`;
  const rows = Object.entries(OPERATIONS).map(([name, definition]) => row(name, definition));
  return `${page.split(START)[0]}${START}\n\n<!-- prettier-ignore -->\n${heading}${rows.join("")}`;
}
