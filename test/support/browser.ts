import { chromium } from "playwright-core";
import { findChromium } from "../../scripts/lib/system.js";
import { need } from "./needs.js";

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

/** A headless Chromium. Close it when done. */
export function launchBrowser(...flags) {
  need("chromium");
  const executablePath = findChromium();
  if (executablePath === undefined)
    throw new Error("Chromium is not on the PATH. Install it, or set SUBSPACE_CHROMIUM.");
  return chromium.launch({ executablePath, args: [...QUIET, ...flags] });
}

/** A list that gathers the page's console errors, its uncaught ones, and its requests for anything not under `home`. */
export function watchForFaults(page, home) {
  const faults = [];
  page.on("pageerror", (error) => faults.push(`uncaught: ${error.message}`));
  page.on("console", (message) => message.type() === "error" && faults.push(`console: ${message.text()}`));
  page.context().on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(home) && !/^(data|blob):/.test(url)) faults.push(`request: ${url}`);
  });
  return faults;
}

/** A page at `url` that has the module index.js of its folder as the global `lib`. */
export async function pageWithLibrary(browser, url) {
  const page = await browser.newPage();
  await page.goto(url);
  // As text, since the test runner would rewrite `import`.
  await page.evaluate('import("./index.js").then((lib) => { globalThis.lib = lib; })');
  return page;
}
