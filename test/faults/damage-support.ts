import { Database } from "../../store/volume/database.ts";

export async function alterVolume(volume: string, statements: string) {
  const database = await Database.open(volume);
  await database.exclusively((sql) => sql.script(statements)).finally(() => database.close());
}

/** A condition for the rows of the entries that have this primary name. */
export const named = (name: string) => `record ->> '$.names[0]' = '${name}'`;

/** A statement that spoils one page of each segment of this name. A negative page counts from the end. */
export function spoilPage(name: string, page: number) {
  const number = page < 0 ? `(record ->> '$.pages[#-1]') + ${page}` : page;
  return `UPDATE pages SET checksum = ~checksum
    WHERE key IN (SELECT ((record ->> 'contents') << 20) + ${number} FROM entries WHERE ${named(name)});`;
}
