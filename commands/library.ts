// The procedures that are installed in the system's libraries at each start. The server adds the files of content/.
import { SUBROUTINE_SEGMENTS } from "../library/catalog.ts";
import type { BuiltInSegment } from "../process/library.ts";
import { FAMILIES } from "./catalog.ts";

export const PROCEDURES: readonly BuiltInSegment[] = [
  ...FAMILIES.flatMap(({ commands }) => commands),
  ...SUBROUTINE_SEGMENTS,
];
