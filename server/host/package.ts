// Where this program lies. It runs from dist/ when installed, and from its sources under test.
import { readFileSync } from "node:fs";

export const PACKAGE_ROOT = new URL(import.meta.url.endsWith(".ts") ? "../../" : "../../../", import.meta.url);

export function packageVersion(): string {
  return (JSON.parse(readFileSync(new URL("package.json", PACKAGE_ROOT), "utf8")) as { version: string }).version;
}
