// The built `trewa` command, as an operator runs it on the host.
import { join } from "node:path";
import { expect } from "chai";
import { runProgram } from "./programs.ts";

const MAIN = join(import.meta.dirname, "../../dist/server/main.js");

export function trewa(data: string, ...words: string[]) {
  return runProgram("node", [MAIN, ...words, "--data", data]);
}

/** Gives the output of a command that must succeed. */
export async function trewaOutput(data: string, ...words: string[]) {
  const { output, errors, status } = await trewa(data, ...words);
  expect(status, errors).to.equal(0);
  return output;
}

/** Gives the message of a command that must fail. */
export async function trewaError(data: string, ...words: string[]) {
  const { errors, status } = await trewa(data, ...words);
  expect(status, errors).to.equal(1);
  expect(errors).not.to.contain("    at ");
  return errors;
}
