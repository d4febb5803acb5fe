export { archiveTable } from "./archive-table.ts";
export { archive, archiveSort } from "./archive.ts";
export { packWords, unpackWords } from "./pack-words.ts";
