// Runs the examples in the README and the manual as they are written.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { launchBrowser, watchForFaults } from "../support/browser.js";
import { need } from "../support/needs.js";
import { node } from "../support/processes.js";
import { startRedis } from "../support/redis.js";
import { pageWith, serve, writeFiles } from "../support/site.js";
import { examplesIn, isCaseStudy, PAGES, shell } from "./manual.js";
import { PRELUDE, writeStandIns } from "./stand-ins.js";

const standAlone = (...languages) => examplesIn(...languages).filter((example) => !isCaseStudy(example));
const needsPage = ({ code }) => /input\.files|createImageBitmap/.test(code);

const folder = mkdtempSync(join(tmpdir(), "subspace-manual-"));
beforeAll(async () => {
  await writeStandIns(folder);
  writeFiles(folder, { "prelude.mjs": PRELUDE });
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each(standAlone("js", "ts").filter((example) => !needsPage(example)))(
  "$name runs in Node",
  async ({ code, language }) => {
    const script = language === "ts" ? transformSync(code, { loader: "ts" }).code : code;
    const url = code.includes("connectQueue") ? (await startRedis()).url : "";
    writeFiles(folder, { "example.mjs": `import "./prelude.mjs";\nconst url = "${url}";\n${script}` });
    expect(node(["example.mjs"], { cwd: folder })).toMatchObject({ status: 0, stderr: "" });
  },
);

// The queue's commands name a server that is not ours; test/batch runs them against one that is.
const commands = standAlone("sh").filter(({ code }) => code.startsWith("subspace") && !code.includes("--queue"));
test.each(commands)("$name runs in a shell", ({ code }) => {
  const { status, stderr } = shell(code, folder);
  expect(status, stderr).toBe(0);
});

describe("in Chromium", () => {
  test.each(standAlone("js").filter(needsPage))("$name runs", async ({ code }) => {
    need("chromium");
    expect(
      shell(
        "subspace fit wine.csv --scale standard -m LDA -o wine.model; subspace fit faces -m LDA -o faces.model",
        folder,
      ).status,
    ).toBe(0);
    const imports = JSON.stringify({ imports: { "subspace-learn": "./node_modules/subspace-learn/dist/index.js" } });
    const page = `<script type="importmap">${imports}</script><script type="module">
      import * as lib from "subspace-learn";
      const get = async (name) => new File([await (await fetch(name)).blob()], name);
      const saved = lib.loadWithNotes(await (await get("faces.model")).arrayBuffer());
      Object.assign(globalThis, lib, { input: { files: [await get("wine.csv")] }, file: await get("visitor.jpg"), saved });
      Object.assign(globalThis, { signal: new AbortController().signal, onProgress() {} });
      import("./example.js").then(() => { document.title = "done"; }, (error) => { document.title = String(error); });
    </script>`;
    writeFiles(folder, { "example.html": pageWith(page), "example.js": code });
    const [site, browser] = await Promise.all([serve(folder), launchBrowser()]);
    try {
      const tab = await browser.newPage();
      const faults = watchForFaults(tab, site.home);
      await tab.goto(`${site.home}example.html`);
      await tab.waitForFunction("document.title !== ''");
      expect([await tab.title(), ...faults]).toEqual(["done"]);
    } finally {
      await browser.close();
      site.close();
    }
  });
});

test("every link between the pages leads to a file, and to a heading in it", () => {
  const anchorsOf = (path) =>
    [...readFileSync(at(path), "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replaceAll(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...readFileSync(at(page), "utf8").matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(
      ([link, file, anchor]) => {
        const target = file === "" ? page : join(page, "..", file);
        const isThere = existsSync(at(target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
        return isThere ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
