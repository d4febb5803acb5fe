export { compareAscii } from "./compare/compare-ascii.ts";
export { compare } from "./compare/compare.ts";
export { hunt, printTree } from "./trees.ts";
export { searchSegments } from "./search-segments.ts";
export { sortSeg, sortStrings } from "./sort/sort-seg.ts";
