// Each backup here was made by the first Trewa to write its volume's format, and is never to be made again. They hold
// the same site, whose host key has no other use.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect } from "chai";
import { expectLines } from "../support/expect-lines.ts";
import { trewaOutput } from "../support/host.ts";
import { scratchFolder } from "../support/programs.ts";
import { BOB, useSite } from "../support/site.ts";

for (const format of [1, 2]) {
  describe(`a backup of a volume of format ${format}`, () => {
    const site = useSite();

    before(async () => {
      await site.stop();
      const backup = join(scratchFolder(), "backup");
      writeFileSync(backup, gunzipSync(readFileSync(new URL(`site-${format}.backup.gz`, import.meta.url))));
      await trewaOutput(site.server.folder.path, "restore", backup, "--force");
      await site.start();
      // Joining another project is what gives the stored persons this run's key.
      for (const name of ["Alice.Again", "Bob.Again"]) await site.addUser(name);
    });

    it("keeps entries, contents, programs and the audit log", async () => {
      await expectLines(site, {
        "string [contents alias] [status memo -names]": "hello memo note",
        "string [list_iacl_seg sub] [status sub>cut -bit_count]": "r Bob.*.* 288",
        hello: /^Hello/,
      });
      expect(await site.system.audit.read({ match: "Began a backup" })).to.have.length(1);
    });

    it("keeps access and mail, to which more can be added", async () => {
      await expectLines(
        site,
        {
          "contents <Alice>memo": "hello",
          "contents <Alice>long": /Insufficient access/,
          "send_mail Bob -input_file <Alice>memo -subject New -brief": "",
          print_messages: /^From Alice.Demo .*: Lunch\?/,
        },
        BOB,
      );
      expect(await site.output(BOB, "print_mail -no_delete")).to.match(
        /You have 4 messages[^]*Kept\n\n {2}hello[^]*line 300 of a long letter[^]*Last[^]*New/,
      );
    });
  });
}
