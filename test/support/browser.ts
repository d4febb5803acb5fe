// Real Chromium, for the tests of the page.
import { existsSync } from "node:fs";
import { expect } from "chai";
import { type Browser, type BrowserContext, chromium } from "playwright-core";

const PLACES = [
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

/** Gives a function that opens a page in a new profile. A test fails if its page throws or breaks the policy. */
export function useBrowser() {
  let browser: Browser | undefined;
  const contexts: BrowserContext[] = [];
  const faults: string[] = [];

  before(async function () {
    const executablePath = process.env.CHROMIUM ?? PLACES.find((path) => existsSync(path));
    if (executablePath) browser = await chromium.launch({ executablePath });
    else if (process.env.CI) throw new Error("No Chromium was found.");
    else {
      console.log("\n  Skipping the browser tests: no Chromium was found. Install it, or give its path in CHROMIUM.");
      this.skip();
    }
  });
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    expect(faults.splice(0)).to.deep.equal([]);
  });
  after(() => browser?.close());

  return async () => {
    const context = await browser!.newContext({ viewport: { width: 1280, height: 720 } });
    contexts.push(context);
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
    return page;
  };
}
