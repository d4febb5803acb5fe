import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** The source folders, top floor first. Imports point down this list only. */
export const LAYERS = ["server", "commands", "compiler", "library", "shell", "services", "process", "machine", "store"];

export function sourceFiles() {
  return LAYERS.filter(existsSync)
    .flatMap((layer) => readdirSync(layer, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).replaceAll("\\", "/"));
}
