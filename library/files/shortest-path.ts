// A pathname made as short as the names of its directories allow.
import type { Gates } from "../../process/gates/gates.ts";
import { directoryOf, entryNameOf, joinPath, namesOf, ROOT } from "../../store/vocabulary/pathnames.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";

/** Uses each directory's shortest name, where the caller may see its names. */
export async function shortestPath(gates: Gates, path: string): Promise<string> {
  let result = ROOT;
  for (const name of namesOf(directoryOf(path))) {
    const status = await unlessStatus(gates.status(joinPath(result, name)));
    result = joinPath(
      result,
      (status?.names ?? []).reduce((best, each) => (each.length < best.length ? each : best), name),
    );
  }
  return path === ROOT ? ROOT : joinPath(result, entryNameOf(path));
}
