// The manual's page on the system subroutines, made from their declarations.
import { SUBROUTINE_GROUPS } from "./catalog.ts";
import type { Subroutine, Variable } from "./framework/subroutine.ts";

const INTRODUCTION = `# System subroutines

A PL/I program calls these as it would on Multics. They are procedure segments in \`>system_library_1\`, found by the
search rules, so a segment of your own can stand in for one. Each runs in its caller's ring and has only that ring's
access. \`npm run docs\` writes this page from their declarations.

\`\`\`
size_of: proc;
   dcl (com_err_, ioa_) entry options (variable);
   dcl get_wdir_ entry () returns (char (168));
   dcl hcs_$status_minf entry (char (*), char (*), fixed bin (1), fixed bin (2), fixed bin (24), fixed bin (35));
   dcl type fixed bin (2), bits fixed bin (24), code fixed bin (35);
   call hcs_$status_minf (get_wdir_ (), "memo", 1, type, bits, code);
   if code ^= 0 then call com_err_ (code, "size_of", "memo");
   else call ioa_ ("^d bits", bits);
end size_of;
\`\`\`

- Parameters in **bold** are outputs, and those at the end of a list may be left off. Declare an entry whose list has
  \`...\` or \`any type\` as \`options (variable)\`. A \`control\` is a control string of \`ioa_\`, followed by its values.
- Nothing checks your declaration. A parameter of fixed size is whatever lies at its address.
- \`code\` is 0 or a status code. Compare it with a link such as \`error_table_$noentry\`, never with a number:
  the numbers change between releases. store/vocabulary/status.ts lists the names.
- A failure with no \`code\` to put it in raises \`error\` in the caller, and a bad pointer raises its fault.
- Where a \`name\` is empty, \`directory\` is taken as the whole pathname.
`;

export const CONTROL_CODES = `## Control strings

\`N\` is a width or a count and \`D\` a number of places. Either may be \`v\`, which takes the next value. An array stands
for its elements. A value of the wrong type prints as \`*\`, and a code with no value left is copied.

| Code | Gives |
| --- | --- |
| \`^Na\` | A string without its trailing blanks, padded on the right |
| \`^Nd\`, \`^Ni\`, \`^No\` | An integer in decimal or octal, padded on the left |
| \`^N.Df\`, \`^Ne\` | A number with a point, or with an exponent |
| \`^N.Db\` | A bit string, \`D\` bits to a digit |
| \`^Nw\`, \`^Np\`, \`^A\` | A word in octal; a pointer; the counted string that a pointer points to |
| \`^N/\`, \`^N-\`, \`^N\\|\`, \`^Nx\`, \`^N^\` | Newlines, tabs, new pages, blanks, circumflexes |
| \`^N.Dt\` | Blanks up to column \`N\`, at least \`D\` of them |
| \`^Ns\` | Nothing; passes over values |
| \`^N( ^)\` | What is between, \`N\` times or until the values run out |
| \`^[ ^; ^]\` | The clause that a number chooses; for a bit string, the first if it is true and else the second |
`;

export const spaced = (key: string): string => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

function signature(declared: Subroutine | Variable): string {
  if (!("parameters" in declared)) return `\`${declared.declaration} external\``;
  const parts = Object.entries(declared.parameters).map(([key, parameter]) => {
    const type = `\`${parameter.declaration}\``;
    if ("role" in parameter && parameter.role === "result") return `returns ${type}`;
    if ("role" in parameter && parameter.role === "status") return "**code**";
    return "read" in parameter ? `${spaced(key)} ${type}` : `**${spaced(key)}** ${type}`;
  });
  return parts.join(", ");
}

export function subroutineReference(includeNames: readonly string[]): string {
  const groups = Object.entries(SUBROUTINE_GROUPS).map(([title, members]) => {
    const items = members.map((each) =>
      `- \`${each.name}\`: ${each.summary}<br>${signature(each)}`.replace(/<br>$/, ""),
    );
    return `## ${title}\n\n${items.join("\n")}\n`;
  });
  const includes = includeNames.map((name) => `\`${name}\``).join(", ");
  const includeFiles = `## Include files\n\nThese are in \`>system_library_standard>include\`, the last place in the \`translator\` search list:\n${includes}.\n`;
  return [INTRODUCTION, CONTROL_CODES, includeFiles, ...groups].join("\n");
}
