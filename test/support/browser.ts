import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

function findChromium() {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const found = process.env.SUBSPACE_CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (found === undefined) throw new Error("Chromium is not on the PATH. Install it, or set SUBSPACE_CHROMIUM.");
  return found;
}

/** A headless Chromium. Close it when done. */
export const launchBrowser = (...flags) =>
  chromium.launch({ executablePath: findChromium(), args: [...QUIET, ...flags] });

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
