import { expect } from "chai";
import { flag } from "../../commands/framework/controls.ts";
import { command } from "../../commands/framework/index.ts";
import { one, pathname } from "../../commands/framework/operands.ts";
import { runExecCom } from "../../library/run-exec-com.ts";
import { ALICE, useSite } from "../support/site.ts";

const runFile = command({
  names: ["run_file"],
  summary: "Call runExecCom.",
  args: { path: one(pathname, "") },
  controls: { absentee: flag("-absentee", "") },
  examples: [""],
  run: async ({ process, args, controls: { absentee = false } }) =>
    `<${await runExecCom(process, args.path, { args: ["x"], absentee, asFunction: !absentee })}>`,
});

describe("runExecCom", () => {
  const site = useSite({ addedProcedures: [runFile] });

  it("gives the value of a script of any name, and throws its errors", async () => {
    await site.uploadAll(ALICE, { guard: "&return &1 &is_af\n", broken: "&goto nowhere\n" });
    const { output, errors } = await site.run(ALICE, "run_file guard", "run_file broken");
    expect(output).to.equal("<x true>\n");
    expect(errors).to.match(/^run_file: Error on line #1 of .*>broken:\n/);
  });

  it("keeps an absentee job's input attached to its script, to the very end", async () => {
    await site.upload(
      ALICE,
      "job.absin",
      "&detach\ndco string &ec_name &is_absin\nresponse a -bf\nreply\nresponse b -bf\n",
    );
    const { output, errors } = await site.run(ALICE, "run_file job.absin -absentee", "string typed");
    expect(output).to.equal("dco string job true\nresponse a -bf\nareply\nreply\nresponse b -bf\nb<>\ntyped\n");
    expect(errors).to.contain("The question was not answered.");
  });
});
