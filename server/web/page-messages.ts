// Nothing that a page sends is trusted until it has one of the shapes declared here.
import type { PageMessage } from "./browser/messages.ts";

type Shape = Record<string, (value: unknown) => boolean>;

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isText = (value: unknown): boolean => typeof value === "string";

const MESSAGE_SHAPES = new Map<unknown, Shape>(
  Object.entries<Shape>({
    attach: { token: isText, columns: isCount, rows: isCount, position: isCount },
    resize: { columns: isCount, rows: isCount },
    shown: { bytes: isCount },
    watch: { on: (value) => typeof value === "boolean" },
    logout: {},
  } satisfies Record<PageMessage["type"], Shape>),
);

function parse<T>(json: string, shapeOf: (fields: Record<string, unknown>) => Shape | undefined): T | undefined {
  let fields: Record<string, unknown>;
  try {
    fields = Object(JSON.parse(json)) as Record<string, unknown>;
  } catch {
    return undefined;
  }
  const shape = shapeOf(fields);
  return shape && Object.entries(shape).every(([name, fits]) => fits(fields[name])) ? (fields as T) : undefined;
}

export function parsePageMessage(json: string): PageMessage | undefined {
  return parse(json, ({ type }) => MESSAGE_SHAPES.get(type));
}

export function parseCredentials(json: string): { user: string; password: string } | undefined {
  return parse(json, () => ({ user: isText, password: isText }));
}
