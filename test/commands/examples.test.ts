// Every example in a help page is run, in a directory of its own that holds the segments which examples may assume.
import { expect } from "chai";
import { FAMILIES } from "../../commands/catalog.ts";
import { ALICE, useSite } from "../support/site.ts";

const ADMINISTRATOR = "Root.SysAdmin";

const asPattern = (shows) =>
  new RegExp(
    shows
      .trim()
      .split("...")
      .map((part) =>
        part
          .replace(/[^\w\s]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`)
          .replace(/\s+/g, "\\s+"),
      )
      .join("[^]*"),
  );

describe("the examples in help pages", () => {
  const site = useSite();
  let directories = 0;

  before(async () => {
    await site.addUser(ADMINISTRATOR, { administrator: true });
    await site.uploadAll(ALICE, { memo: "hello\n", poem: "red\ngreen\nblue\n" });
    await site.output(ALICE, "set_acl (memo poem) r *.*");
  });

  for (const { declaration } of FAMILIES.flatMap(({ commands }) => commands)) {
    for (const example of declaration.examples) {
      const { type, shows, needs } =
        typeof example === "string" ? { type: example, shows: undefined, needs: undefined } : example;
      it(`${declaration.names[0]}: ${type.split("\n")[0]}`, async () => {
        const directory = `example${++directories}`;
        const setUp = `cd ${directory} ${directory}>notes; cwd ${directory}; copy >udd>Demo>Alice>(memo poem); sa (memo poem) rw`;
        if (needs === "terminal") {
          const terminal = await site.terminal(ALICE);
          await terminal.run(setUp);
          const [process] = [...site.system.processes].slice(-1);
          if (shows === undefined) await terminal.run(type);
          else {
            terminal.type(`${type}\r`);
            await terminal.waitFor(asPattern(shows));
          }
          expect(process.errorReported, terminal.screen).to.equal(false);
          process.hangUp();
          return site.untilProcesses(0);
        }
        const { output, errors, status } = await site.run(needs ? ADMINISTRATOR : ALICE, setUp, ...type.split("\n"));
        if (shows === undefined) expect(status, errors).to.equal(0);
        else expect(output, errors).to.match(asPattern(shows));
      });
    }
  }
});
