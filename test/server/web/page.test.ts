// The page, in real Chromium.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect } from "chai";
import { useBrowser } from "../../support/browser.ts";
import { ALICE, useSite } from "../../support/site.ts";

describe("the page", () => {
  const openPage = useBrowser();
  const site = useSite({ webPort: 0, holdingTimes: { web: 10_000 } });
  before(() => site.addUser("Pat.Demo", { password: "right" }));
  afterEach(async () => {
    for (const process of site.system.processes) process.hangUp();
    await site.untilProcesses(0);
  });

  const shows = (page, hasText, where = ".xterm-rows > div") => page.locator(where, { hasText }).first().waitFor();
  const type = async (page, line) => (await page.keyboard.insertText(line), page.keyboard.press("Enter"));
  const ownProcess = () => [...site.system.processes].find(({ channel }) => channel === "web")!;

  /** By keyboard alone. */
  async function logIn(until = /^r\s\d\d:\d\d/) {
    const page = await openPage();
    await page.goto(site.url);
    await page.keyboard.type("Pat.Demo");
    await page.keyboard.press("Tab");
    await type(page, "right");
    await shows(page, until);
    return page;
  }

  it("refuses a wrong password, runs commands, and leaves nothing behind at logout", async () => {
    const page = await openPage();
    await page.goto(site.url);
    await page.getByLabel("User").fill("Pat");
    await page.getByLabel("Password").fill("wrong");
    await page.keyboard.press("Enter");
    await shows(page, "Login incorrect", "[role=alert]");
    await type(page, "right");
    await shows(page, /^r\s\d\d:\d\d/);
    await type(page, "string [plus 40 2] 日本");
    await shows(page, /^42\s日本/);
    await type(page, "logout");
    await shows(page, "You are logged out.", "[role=alert]");
    expect(await page.evaluate("sessionStorage.length")).to.equal(0);
    expect(await page.locator("td").count()).to.equal(0);
  });

  it("returns to the same process and screen after a reload or a loss of network", async () => {
    const page = await logIn();
    const { directory } = ownProcess();
    await type(page, "string before [plus 1 1]");
    await shows(page, /^before\s2/);
    await page.reload();
    await shows(page, /^before\s2/);
    await site.untilDisconnected(() => site.server.web!["sockets"].forEach((socket) => socket.destroy()));
    await shows(page, "Connection lost", "#link-state");
    await type(page, "pd");
    await shows(page, directory.path);
    expect(await page.locator(".xterm-rows > div", { hasText: "logged in" }).count()).to.equal(1);
    expect(site.system.processes.size).to.equal(1);
  });

  it("uploads by dropping and by button, downloads, and shares a segment with an SSH user", async () => {
    const page = await logIn();
    const dataTransfer = await page.evaluateHandle(
      `(() => { const files = new DataTransfer(); files.items.add(new File(["from a browser\\n"], "memo")); return files; })()`,
    );
    await page.dispatchEvent("#terminal", "drop", { dataTransfer });
    await shows(page, "Uploaded >user_dir_dir>Demo>Pat>memo", "#transfers li");
    await type(page, "set_acl memo rw Alice; string shared [plus 1 1]");
    await shows(page, /^shared\s2/);
    expect(await site.output(ALICE, "print <Pat>memo -no_header")).to.contain("from a browser");
    await site.upload(ALICE, "../Pat/memo", "from ssh\n");
    await type(page, "print memo");
    await shows(page, /^from\sssh/);

    const buffer = randomBytes(2_500_000);
    page.once("dialog", (dialog) => dialog.accept());
    await page.setInputFiles("#file-picker", [
      { name: "memo", mimeType: "application/octet-stream", buffer },
      { name: "two words", mimeType: "application/octet-stream", buffer },
    ]);
    await shows(page, "no blanks", "#transfers .failed");
    await page.getByRole("button", { name: "Download" }).click();
    const [download] = await Promise.all([page.waitForEvent("download"), type(page, "memo")]);
    expect([download.suggestedFilename(), readFileSync(await download.path()).equals(buffer)]).to.deep.equal([
      "memo",
      true,
    ]);
  });

  it("shows page faults, a known segment, a snapped link and stack frames as they come", async () => {
    const page = await logIn();
    await shows(page, "stack_4", "#segments tr");
    const faults = async () => Number(/([\d,]+) yours/.exec(await page.innerText("#fault-summary"))![1]);
    const picture = () => page.evaluate("document.getElementById('core-map').toDataURL()");
    const before = { faults: await faults(), picture: await picture() };
    expect(await page.locator("#links tr", { hasText: "home_dir" }).count()).to.equal(0);

    await type(page, "home_dir");
    await shows(page, /home_dir.*\d+\|\d+/, "#links tr");
    await shows(page, "home_dir", "#segments tr");
    await type(page, "change_password");
    await shows(page, "change_password", "#stack tr");
    await shows(page, `${ownProcess().pageFaults} yours`, "#fault-summary");
    expect(await faults()).to.be.above(before.faults);
    expect(await picture()).not.to.equal(before.picture);
  });

  it("keeps a name that is made of markup as text", async () => {
    const page = await logIn();
    const name = `&lt;b&gt;'"onclick=alert(1)`;
    await site.upload("Pat", name, "<img src=x onerror=alert(1)>\n");
    const quoted = `"${name.replaceAll('"', '""')}"`;
    await type(page, `initiate ${quoted} <img>x</img>; print ${quoted}`);
    await shows(page, name, "#segments td");
    await shows(page, /<img\ssrc=x/);
    await page.setInputFiles("#file-picker", { name: "<img src=x>", mimeType: "text/plain", buffer: Buffer.alloc(1) });
    await shows(page, "Invalid syntax in entryname. <img src=x>", "#transfers .failed");
    expect(await page.locator("img").count()).to.equal(0);
  });

  it("can be worked by keyboard, and tells the process its size", async () => {
    const page = await logIn();
    const narrow = ownProcess().console.lineLength!;
    for (const key of ["F6", ...Array(5).fill("Tab"), "Enter", "F6"]) await page.keyboard.press(key);
    await page.locator("#panel").waitFor({ state: "hidden" });
    await page.waitForFunction("document.querySelector('.xterm-screen').clientWidth > 1100");
    await type(page, "string wide [plus 1 1]");
    await shows(page, /^wide\s2/);
    expect(ownProcess().console.lineLength).to.be.above(narrow + 30);
  });

  it("takes a paste that is larger than the window for input", async () => {
    const page = await logIn();
    const pasted = Array.from({ length: 2000 }, (_, line) => `${line} ${"é".repeat(20)}\n`).join("");
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.evaluate((text) => navigator.clipboard.writeText(text), `a\n${pasted}\\f\nw pasted\nq\n`);
    await type(page, "qedx; string saved [plus 1 1]");
    await shows(page, "qedx", "#stack tr");
    await page.keyboard.press("Control+V");
    await shows(page, /^saved\s2/);
    expect(String(await site.download("Pat", "pasted"))).to.equal(pasted);
  });

  it("takes up a process that was saved over SSH", async () => {
    const overSsh = await site.terminal("Pat");
    await overSsh.run("save_on_disconnect; cwd >sss");
    await site.untilDisconnected(() => overSsh.hangUp());
    const page = await logIn(/Please\stype\sconnect/);
    await type(page, "connect");
    await shows(page, /connected\sto\syour/);
    await type(page, "pwd");
    await shows(page, /^>system_library_standard/);
  });

  it("gives a page of another origin no socket", async () => {
    const foreign = createServer((_, response) => response.end("another site"));
    await once(foreign.listen(0, "127.0.0.1"), "listening");
    const page = await openPage();
    const opensSocket = async (from) => {
      await page.goto(from);
      return page.evaluate(`new Promise((resolve) => Object.assign(new WebSocket("${site.url.replace("http", "ws")}/terminal"),
        { onopen: () => resolve(true), onerror: () => resolve(false) }))`);
    };
    const outcomes = [await opensSocket(`http://127.0.0.1:${foreign.address().port}`), await opensSocket(site.url)];
    foreign.close().closeAllConnections();
    expect(outcomes).to.deep.equal([false, true]);
  });
});
