import { expect } from "chai";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { useSite } from "../../support/site.ts";

const COMMON = `dcl (ioa_, com_err_) entry options (variable), get_wdir_ entry () returns (char (168));
  dcl code fixed bin (35), (sysin, sysprint) file;
  say: proc; call com_err_ (code, "p", "^[done^]", code = 0); end say;`;

/** Runs the body of a PL/I procedure called p, in a directory of its own. `call say` reports the variable `code`. */
export function usePrograms(options = {}) {
  const site = useSite(options);
  const directory = useOwnDirectory(site);
  async function compile(body: string, files = {}) {
    await directory.upload({ "p.pl1": `p: proc;\n${COMMON}\n${body}\nend p;\n`, ...files });
    const { output, errors } = await directory.run("pl1 p");
    expect(errors, output).to.equal("");
  }
  /** The lines typed default to running the program. What comes back is the lines of each stream. */
  async function run(body: string, { type = ["p"], files = {} } = {}) {
    await compile(body, files);
    const { output, errors } = await directory.run(...type);
    const lines = (text: string) => (text === "" ? [] : text.replace(/\n$/, "").split("\n"));
    return { output: lines(output), errors: lines(errors) };
  }
  async function output(...given: Parameters<typeof run>) {
    const result = await run(...given);
    expect(result.errors).to.deep.equal([]);
    return result.output;
  }
  return { site, directory, compile, run, output };
}
