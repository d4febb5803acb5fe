// `trewa audit`
import { type AuditQuery, formatRecord } from "../../process/audit/records.ts";
import { DataFolder } from "../host/data-folder.ts";
import { administer } from "../site/administer.ts";
import { inMulticsText } from "./administration.ts";

export async function showAuditLog({
  data,
  json,
  ...query
}: AuditQuery & { data: string; json?: boolean }): Promise<void> {
  for (const record of await administer(new DataFolder(data), "readAuditLog", inMulticsText(query))) {
    console.log(json ? JSON.stringify({ ...record, time: new Date(record.time) }) : formatRecord(record));
  }
}
