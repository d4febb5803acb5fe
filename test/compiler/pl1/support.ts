import { compile } from "../../../compiler/pl1/compile.ts";

export function compiled(text, includes = {}) {
  return compile({ name: "p.pl1", text, readInclude: async (name) => includes[name], pause() {} });
}

export const program = (body) => `p: proc;\n${body}\nend p;\n`;

/** Each message as "LINE: text". */
export async function messages(text, includes = {}) {
  return (await compiled(text, includes)).diagnostics.map(({ at, message }) => `${at.line}: ${message}`);
}
