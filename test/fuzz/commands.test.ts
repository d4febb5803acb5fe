// Every command meets any arguments with a result or a message. The site fails the test at any error of its own.
import { expect } from "chai";
import fc from "fast-check";
import { FAMILIES } from "../../commands/catalog.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { converse, openExec } from "../support/client.ts";
import { ALICE, useSite } from "../support/site.ts";
import { fuzzing } from "./settings.ts";

/** These would wait, end the process, or leave work running behind it. */
const UNSUITABLE = new Set(["pause", "logout", "new_proc", "enter_abs_request", "repeat_query"]);

const WORDS = [
  ..."memo memo poem poem notes link lib.archive lib::poem p.pl1 s.ec missing ** == = < > >sss>print notes>x".split(
    " ",
  ),
  ..."0 1 2 -1 7 64 1.5 1e9999 261121 4294967296 99999999999999999999999 NaN true rw Bob *.* / /(/ /a*/".split(" "),
  ..."^ ^v( ^9999999999x &1 & $ a$b 230|0 __proto__ constructor user_output \0 \xff".split(" "),
].concat("", " ", "[", '"', "x".repeat(300));

const SET_UP = [
  "create_dir notes; link memo link; archive r lib poem",
  "fo p.pl1; string p: proc; ro; fo s.ec; string string &1; ro",
];

describe("any arguments (fuzz)", () => {
  const site = useSite();
  let users = 0;

  before(async () => {
    await site.uploadAll(ALICE, { memo: "hello\n", poem: "red\ngreen\nblue\n" });
    await site.output(ALICE, "set_acl (memo poem) r *.*");
  });

  for (const { title, commands } of FAMILIES) {
    it(`to ${title}`, async () => {
      // A person of its own, since a command may take away its own access or delete what is above it.
      const user = `User${++users}.Demo`;
      await site.addUser(user);
      await site.run(user, "cd work; cwd work; copy >udd>Demo>Alice>(memo poem); sa (memo poem) rw", ...SET_UP);
      const client = await site.connect(user);
      for (const { declaration } of commands) {
        const [name] = declaration.names;
        if (UNSUITABLE.has(name)) continue;
        const spellings = Object.values(declaration.controls ?? {})
          .flat()
          .map((form) => form.spellings.split(" ")[0]);
        const word = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...WORDS) }, fc.constantFrom("-x", ...spellings));
        const calls = fc.sample(fc.tuple(fc.array(word, { maxLength: 4 }), fc.nat(3)), fuzzing(2));
        for (const [args, use] of calls) {
          const call = [name, ...args.map(requote)].join(" ");
          const line = `cwd work; ${use === 0 && declaration.use ? `string [${call}]` : call}`;
          const { errors } = await converse(await openExec(client, line));
          expect(errors, line).not.to.include("Fatal error");
        }
      }
      client.end();
    });
  }
});
