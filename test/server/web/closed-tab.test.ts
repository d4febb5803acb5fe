// Text being edited in a tab that is closed, in real Chromium.
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { useBrowser } from "../../support/browser.ts";
import { useSite } from "../../support/site.ts";

describe("a closed tab", () => {
  const openPage = useBrowser();
  const site = useSite({ webPort: 0 });
  before(() => site.addUser("Pat.Demo", { password: "right" }));

  const shows = (page, hasText) => page.locator(".xterm-rows > div", { hasText }).first().waitFor();
  const type = async (page, line) => (await page.keyboard.insertText(line), page.keyboard.press("Enter"));
  const copies = async () => (await site.run("Pat", "print *.*.*.unsaved -no_header")).output;

  async function edit() {
    const page = await openPage();
    await page.goto(site.url);
    await page.getByLabel("User").fill("Pat.Demo");
    await page.getByLabel("Password").fill("right");
    await page.keyboard.press("Enter");
    await shows(page, /^r\s\d\d:\d\d/);
    await type(page, "edit memo");
    await shows(page, /\sedit\s\s/);
    return page;
  }

  it("gives its text to the next login, and leaves no stale draft when its process ends", async () => {
    const first = await edit();
    await type(first, "draft");
    await shows(first, /1\sdraft/);
    await first.close();
    while (!(await copies()).includes("draft")) await sleep(100);

    const second = await edit();
    await shows(second, /Recover\sit/);
    await type(second, "ymore");
    await second.keyboard.press("Control+s");
    await shows(second, "Saved");
    for (const process of site.system.processes) process.hangUp();
    await site.untilProcesses(0);
    expect([String(await site.download("Pat", "memo")), await copies()]).to.deep.equal(["more\ndraft\n", ""]);
  });
});
