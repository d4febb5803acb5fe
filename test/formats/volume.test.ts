// What was stored by one release must open, whole, in every later one. The volume here was written in format 1 and is
// never to be made again: a new format gets a file of its own beside it.
import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expectLines } from "../support/expect-lines.ts";
import { BOB, useSite } from "../support/site.ts";

describe("a volume of format 1", () => {
  const site = useSite();

  before(async () => {
    await site.stop();
    writeFileSync(site.server.folder.volume, gunzipSync(readFileSync(new URL("volume-1.sqlite.gz", import.meta.url))));
    await site.start();
    // Joining another project is what gives the stored persons this run's key.
    for (const name of ["Alice.Again", "Bob.Again"]) await site.addUser(name);
  });

  it("keeps entries, contents, programs, archives, values, abbreviations and absentee requests", () =>
    expectLines(site, {
      "string [contents alias] [status memo -names] [list_iacl_seg sub]": "hello memo note r Bob.*.*",
      "string [status big -bit_count] [status big -records_used]": "10800045 2",
      hello: /^Hello/,
      "contents lib::memo; value_get colour": "hello\ngreen",
      abbrev: "",
      greet: "hi",
      list_abs_requests: /job.absin \(deferred/,
    }));

  it("keeps access, traps and mail", () =>
    expectLines(
      site,
      {
        "contents <Alice>memo": "hello",
        "contents <Alice>big": /Insufficient access/,
        "print_mail -no_delete": /From: {2}Alice.Demo\nSubject: {2}Kept\n\n {2}hello/,
      },
      BOB,
    ));
});
