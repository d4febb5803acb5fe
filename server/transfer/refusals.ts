import type { Status, StatusError } from "../../store/vocabulary/status.ts";

const MISSING: Status[] = ["noentry", "no_dir", "notadir", "seg_deleted", "toomanylinks"];
const FORBIDDEN: Status[] = [
  "moderr",
  "incorrect_access",
  "no_info",
  "no_r_permission",
  "no_w_permission",
  "no_s_permission",
  "bad_ring_brackets",
];

/** The kinds of error that SFTP and HTTP can tell apart. */
export function kindOfRefusal({ status }: StatusError): "missing" | "forbidden" | "other" {
  if (MISSING.includes(status)) return "missing";
  return FORBIDDEN.includes(status) ? "forbidden" : "other";
}
