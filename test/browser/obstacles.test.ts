// What a page is told when the browser will not run the library.
import type { Browser } from "playwright-core";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { launchBrowser, pageWithLibrary } from "../support/browser.js";
import { need } from "../support/needs.js";
import { serve } from "../support/site.js";

const WASM_ALLOWED = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

let home: string;
let ordinary: Browser;
beforeAll(async () => {
  need("chromium");
  const site = await serve(at("dist"));
  [home, ordinary] = [site.home, await launchBrowser()];
  return () => ordinary.close().then(site.close);
});

async function open({ policy, engineFlags }) {
  const browser = engineFlags ? await launchBrowser(`--js-flags=${engineFlags}`) : ordinary;
  const page = await pageWithLibrary(browser, policy ? `${home}?${new URLSearchParams({ policy })}` : home);
  onTestFinished(() => (engineFlags ? browser : page).close());
  return page;
}

/** How far `init`, `fit` and `fitAsync` get. */
const attempt = (page) =>
  page.evaluate(async () => {
    // In a task of its own, since the debugger's calls are exempt from a policy.
    await new Promise((resume) => setTimeout(resume));
    const [X, passed] = [[[1], [2], [4]], []];
    try {
      passed.push((await lib.init()) && "init");
      passed.push(new lib.PCA().fit(X) && "fit");
      passed.push((await new lib.PCA().fitAsync(X)) && "fitAsync");
      return { passed };
    } catch (error) {
      return { passed, code: error instanceof lib.SubspaceError && error.code, message: error.message };
    }
  });

const refusal = (passed, message) => ({ passed, code: "BACKEND_UNAVAILABLE", message: expect.stringMatching(message) });
const SUCCESS = { passed: ["init", "fit", "fitAsync"] };

test.each([
  ["script-src 'self'", refusal([], /policy forbids WebAssembly. Add 'wasm-unsafe-eval'/)],
  [WASM_ALLOWED, refusal(["init", "fit"], /must allow `worker-src blob:`/)],
  ["require-trusted-types-for 'script'", refusal(["init", "fit"], /Trusted Types/)],
  [`${WASM_ALLOWED}; worker-src blob:`, SUCCESS],
])("under the policy %s", async (policy, outcome) => {
  const page = await open({ policy });
  expect(await attempt(page)).toEqual(outcome);
  expect(await attempt(page)).toEqual(outcome);
});

test("without WebAssembly", async () => {
  expect(await attempt(await open({ engineFlags: "--jitless" }))).toEqual(refusal([], /WebAssembly is turned off/));
});

test.runIf(process.arch === "x64")("without SIMD", async () => {
  expect(await attempt(await open({ engineFlags: "--no-enable-sse4-1" }))).toEqual(refusal([], /no SIMD.*Use Chrome/));
});

test("before init, and when init has failed for a while", async () => {
  const page = await open({});
  await expect(page.evaluate(() => new lib.PCA().fit([[1], [2]]))).rejects.toThrow(/call `await init\(\)`/);
  await page.evaluate("globalThis.kept = DecompressionStream; delete globalThis.DecompressionStream");
  expect(await attempt(page)).toEqual(refusal([], /no DecompressionStream/));
  await page.evaluate("void (globalThis.DecompressionStream = kept)");
  expect(await attempt(page)).toEqual(SUCCESS);
});

test("running out of WASM memory is an ordinary error, on the page and in a worker", async () => {
  // 64 MiB, far below the limit that the library checks its estimates against.
  const page = await open({ engineFlags: "--wasm-max-mem-pages=1024" });
  const outcomes = await page.evaluate(async () => {
    const { heapBytes } = await lib.init();
    const rows = (count) => Array.from({ length: count }, (_, i) => [Math.sin(i), Math.cos(3 * i)]);
    const model = new lib.KernelPCA({ nComponents: 2 }).fit(rows(50));
    const before = lib.save(model).join();
    const outcomes = [];
    for (const call of ["fit", "fitAsync"]) {
      const { code } = await (async () => model[call](rows(4000)))().catch((error) => error);
      const isIntact = lib.save(model).join() === before;
      outcomes.push([code, isIntact, lib.save(await model[call](rows(50))).join() === before]);
    }
    return [...outcomes, lib.backendInfo().heapBytes - heapBytes];
  });
  expect(outcomes.pop()).toBeLessThan(10_000);
  expect(outcomes).toEqual(Array(2).fill(["MEMORY_LIMIT", true, true]));
});
