// The packed tarball, as applications use it: in a page, through each bundler, and bundled for Node.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import { parquetWriteBuffer } from "hyparquet-writer";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { addonPath } from "../../scripts/lib/addon.js";
import { at } from "../../scripts/lib/shell.js";
import { LDA, methods } from "../../src/index.js";
import { expectClose } from "../support/assertions.js";
import { FASTEST } from "../support/backends.js";
import { launchBrowser, watchForFaults } from "../support/browser.js";
import { blobs } from "../support/data.js";
import { png } from "../support/images.js";
import { node, scratchFolder } from "../support/processes.js";
import { installTarball, pageWith, serve, writeFiles } from "../support/site.js";

const MOST_GZIPPED_BYTES = 450_000;
const isPrebuilt = /(linux-.*glibc|win32-x64)/.test(addonPath);

const { X, y } = blobs();
const expected = new LDA().fit(X, y).transform(X);
const DATA = `const X = ${JSON.stringify(X.toArray())}, y = ${JSON.stringify(y)};`;

const application = (from) => `import { init, LDA, loadOnly, save } from "${from}";
  ${DATA}
  globalThis.outcome = init().then(async ({ name }) => {
    const models = [loadOnly([LDA], save(new LDA().fit(X, y))).model, await new LDA().fitAsync(X, y)];
    return { name, isolated: crossOriginIsolated, outputs: models.map((model) => model.transform(X).toArray()) };
  });`;

let folder: string;
let browser: Browser;
beforeAll(async () => {
  folder = installTarball();
  writeFiles(folder, {
    "src/index.js": application("subspace-learn"),
    "index.html": pageWith('<script type="module" src="./src/index.js"></script>'),
    "plain.html": pageWith(
      `<script type="module">${application("./node_modules/subspace-learn/dist/index.js")}</script>`,
    ),
  });
});
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

async function newPage() {
  browser ??= await launchBrowser();
  return browser.newPage();
}

async function expectToWork(home, name) {
  const page = await newPage();
  onTestFinished(() => page.close());
  const faults = watchForFaults(page, new URL(home).origin);
  page.on("console", (message) => message.type() === "warning" && faults.push(message.text()));
  await page.goto(home + name, { timeout: 0 });
  const outcome = await page.evaluate("globalThis.outcome");
  expect(faults).toEqual([]);
  expect(outcome).toMatchObject({ name: "wasm", isolated: false });
  for (const output of outcome.outputs) expectClose(output, expected, 1e-8);
  return page;
}

async function host(output) {
  const site = await serve(join(folder, output));
  onTestFinished(site.close);
  return site;
}

async function withEsbuild(output, options) {
  const outdir = join(folder, output);
  const settings = {
    entryPoints: [join(folder, "src/index.js")],
    absWorkingDir: folder,
    outdir,
    bundle: true,
    logLevel: "silent",
  };
  expect((await esbuild.build({ ...settings, ...options })).warnings).toEqual([]);
  const type = options.format === "esm" ? "module" : "text/javascript";
  writeFiles(outdir, { "index.html": pageWith(`<script type="${type}" src="index.js"></script>`) });
}

/** Each writes a site into a folder, and must have no warning. */
const BUILDS = {
  "esbuild, as one file": (output) => withEsbuild(output, { minify: true }),
  "esbuild, not minified": (output) => withEsbuild(output, {}),
  "esbuild, with splitting": (output) => withEsbuild(output, { minify: true, format: "esm", splitting: true }),
  Vite(output) {
    const args = [
      at("node_modules/vite/bin/vite.js"),
      "build",
      "--base",
      "./",
      "--outDir",
      output,
      "--logLevel",
      "warn",
    ];
    expect(node(args, { cwd: folder, env: { NODE_ENV: "production" } })).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "",
    });
  },
  async webpack(output) {
    const path = join(folder, output);
    const stats = await new Promise((resolve, reject) =>
      webpack({ mode: "production", context: folder, output: { path } }, (error, stats) =>
        error ? reject(error) : resolve(stats),
      ),
    );
    expect(stats.toString("errors-warnings")).toBe("webpack compiled successfully");
    writeFiles(path, { "index.html": pageWith('<script src="main.js"></script>') });
  },
};

describe("an application with one method", () => {
  test.for(Object.keys(BUILDS))("works through %s, and downloads little else", async (name, { annotate }) => {
    const output = name.replaceAll(/\W+/g, "-");
    await BUILDS[name](output);
    const { home, sent } = await host(output);
    await expectToWork(home, "index.html");

    const files = sent.map((path) => readFileSync(path));
    const bytes = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
    await annotate(`${bytes} bytes gzipped, in ${files.length} files`);
    expect(bytes).toBeLessThanOrEqual(MOST_GZIPPED_BYTES);
    const text = files.join("");
    const present = methods.filter(({ declaration }) => text.includes(declaration.summary.match(/[ -&(-~]{12,}/)[0]));
    expect(present).toEqual([LDA]);
    for (const foreign of ["MATLAB", "invalid zip data", "Add --help", folder])
      expect(text.includes(foreign), foreign).toBe(false);
  });

  test("works through Vite's development server", async () => {
    const { createLogger, createServer } = await import("vite");
    const complaints = [];
    const complain = (message) => complaints.push(message);
    const customLogger = { ...createLogger("silent"), warn: complain, warnOnce: complain, error: complain };
    const root = scratchFolder();
    for (const part of ["node_modules", "src", "index.html", "package.json"])
      cpSync(join(folder, part), join(root, part), { recursive: true });
    const server = await createServer({
      root,
      base: "/some/where/",
      customLogger,
      server: { host: "127.0.0.1", port: 0 },
    });
    onTestFinished(() => server.close());
    await server.listen();
    await expectToWork(server.resolvedUrls.local[0], "");
    expect(complaints).toEqual([]);
  });

  test("works as plain ES modules, as do the other entries for browsers", async () => {
    const { home } = await host(".");
    const page = await expectToWork(home, "plain.html");
    const outcome = await page.evaluate(`(async (dist) => {
      const [{ benchmark }, { renderSections }] = [await import(dist + "bench/index.js"), await import(dist + "report/index.js")];
      return { ...(await benchmark({ quick: true, only: ["GEMM"] })), report: typeof renderSections };
    })("./node_modules/subspace-learn/dist/")`);
    expect(outcome).toMatchObject({ report: "function", hardware: { runtime: expect.stringMatching(/Chrome/) } });
    expect(outcome.cases).toMatchObject([{ name: "GEMM", milliseconds: { wasm: expect.any(Number) } }]);
  });

  test.each([
    ["subspace-wasm", /^The WASM module could not be downloaded.*reload/],
    ["serve", /^The code for workers could not be downloaded.*reload/],
  ])("says so when the file %s is not served", async (name, message) => {
    await withEsbuild("partial", { format: "esm", splitting: true });
    const page = await newPage();
    onTestFinished(() => page.close());
    await page.route(`**/${name}-*`, (route) => route.fulfill({ status: 404 }));
    await page.goto(`${(await host("partial")).home}index.html`);
    expect(await page.evaluate("outcome.catch((error) => error.message)")).toMatch(message);
  });
});

describe("an application with one method that opens files", () => {
  const reader = (from) => `import { init, LDA, openDataset } from "${from}";
    globalThis.fit = async (bytes) => {
      await init();
      const { X, y } = await openDataset(new Uint8Array(bytes));
      return new LDA().fit(X, y).classes;
    };`;
  const FILES = {
    csv: Buffer.from("a,class\n1.5,x\n2.5,x\n6.5,y\n8.5,y\n"),
    parquet: Buffer.from(
      parquetWriteBuffer({
        columnData: [
          { name: "a", data: [1.5, 2.5, 6.5, 8.5] },
          { name: "class", data: ["x", "x", "y", "y"] },
        ],
      }),
    ),
    hdf5: gunzipSync(readFileSync(at("test/data/hdf5/v73.mat.gz"))),
  };
  beforeAll(() => {
    const plain = pageWith(`<script type="module">${reader("./node_modules/subspace-learn/dist/index.js")}</script>`);
    writeFiles(folder, { "src/index.js": reader("subspace-learn"), "reader.html": plain });
    return () => writeFiles(folder, { "src/index.js": application("subspace-learn") });
  });

  async function visit(url) {
    const page = await newPage();
    onTestFinished(() => page.close());
    await page.goto(url, { timeout: 0 });
    return (format) => page.evaluate(`fit([${FILES[format].join()}]).catch((error) => error.message)`);
  }

  const minified = Object.keys(BUILDS).filter((name) => name !== "esbuild, not minified");
  test.for(minified)("reads CSV and Parquet through %s, and downloads little", async (name, { annotate }) => {
    const output = `reader-${name.replaceAll(/\W+/g, "-")}`;
    await BUILDS[name](output);
    const { home, sent } = await host(output);
    const fit = await visit(`${home}index.html`);
    expect(await fit("csv")).toEqual(["x", "y"]);
    const bytes = sent.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
    await annotate(`${bytes} bytes gzipped, in ${sent.length} files`);
    expect(bytes).toBeLessThanOrEqual(MOST_GZIPPED_BYTES);
    expect(await fit("parquet")).toEqual(["x", "y"]);
    expect(await fit("hdf5")).toMatch(/HDF5.*too large to be in a bundle.*subspace command/);
  });

  test("reads HDF5 too as plain ES modules, and fetches each library only when it is needed", async () => {
    const { home, sent } = await host(".");
    const fit = await visit(`${home}reader.html`);
    const libraries = () => sent.flatMap((path) => /hyparquet|h5wasm/.exec(path) ?? []);
    expect([await fit("csv"), libraries()]).toEqual([["x", "y"], []]);
    expect([await fit("parquet"), libraries()]).toEqual([["x", "y"], ["hyparquet"]]);
    expect([await fit("hdf5"), libraries()]).toEqual([
      [1, 2, 3],
      ["hyparquet", "h5wasm"],
    ]);
  });

  test("reads Parquet and HDF5 in Node, with nothing more to install", () => {
    const script = `import { readDataset } from "subspace-learn/node";
      for (const name of ["a.parquet", "a.mat"]) console.log((await readDataset(name)).y.join());`;
    writeFiles(folder, { "read.js": script, "a.parquet": FILES.parquet, "a.mat": FILES.hdf5 });
    expect(node(["read.js"], { cwd: folder })).toMatchObject({ stdout: "x,x,y,y\n2,1,2,3\n", stderr: "" });
  });
});

const TYPED_USES = {
  "a page": {
    settings: { module: "preserve", lib: ["es2022", "dom"], types: [] },
    code: `import { benchmark } from "subspace-learn/bench";
      import "subspace-learn/report";
      const saved = lib.loadOnly([lib.LDA], new ArrayBuffer(0));
      saved.model.predict(lib.fromImageData(new ImageData(1, 1), { for: saved }).X);
      saved.model.predict((await lib.openDataset(new File([], "a.csv"), { for: saved })).X);
      (await benchmark()).cases[0].milliseconds.wasm?.toFixed();`,
  },
  "a server": {
    settings: { module: "nodenext", lib: ["es2022"], types: ["node"], typeRoots: [at("node_modules/@types")] },
    code: `import { readDataset } from "subspace-learn/node";
      new lib.PCA().fit((await readDataset("a.csv")).X);`,
  },
};

test.each(Object.entries(TYPED_USES))(
  "the declarations compile with only the types that %s has",
  (_, { settings, code }) => {
    const compilerOptions = { ...settings, target: "es2022", strict: true, noEmit: true, skipDefaultLibCheck: true };
    writeFiles(folder, {
      "typed/tsconfig.json": JSON.stringify({ compilerOptions }),
      "typed/use.ts": `import * as lib from "subspace-learn";
      ${code}
      // @ts-expect-error
      new lib.LDA({ nComponents: "two" });`,
    });
    expect(node([at("node_modules/typescript/bin/tsc"), "-p", join(folder, "typed")])).toMatchObject({
      stdout: "",
      status: 0,
    });
  },
);

describe.each([
  ["esm", "server.mjs"],
  ["cjs", "server.cjs"],
])("a Node application bundled as %s", (format, name) => {
  test("runs on the addon beside node_modules, and on WASM away from it", async () => {
    const contents = `import { backendInfo, LDA } from "subspace-learn";
      import { createPool, readImage, readModel, writeModel } from "subspace-learn/node";
      ${DATA}
      (async () => {
        await writeModel("lda.model", await new LDA().fitAsync(X, y));
        const models = [await readModel("lda.model"), await new LDA().fitAsync(X, y, { pool: createPool() })];
        const outputs = models.map((model) => model.transform(X).toArray());
        console.log(JSON.stringify([backendInfo().name, [...(await readImage("a.png")).pixels], outputs]));
      })();`;
    const settings = { stdin: { contents, resolveDir: folder }, outfile: join(folder, name), logLevel: "silent" };
    expect((await esbuild.build({ ...settings, bundle: true, platform: "node", format })).warnings).toEqual([]);
    const away = scratchFolder();
    cpSync(join(folder, name), join(away, name));
    for (const [cwd, backend] of [
      [folder, FASTEST],
      [away, "wasm"],
    ]) {
      writeFiles(cwd, { "a.png": png({ width: 2, height: 1, lines: [[7, 200]] }) });
      const { stdout, stderr } = node([name], { cwd, env: { NODE_PATH: "" } });
      // Where a release has no addon, none was lost.
      const warning = cwd === away ? /not installed beside this bundle/ : /running on WebAssembly/;
      expect(stderr).toMatch(backend === "wasm" && isPrebuilt ? warning : /^$/);
      const [used, pixels, outputs] = JSON.parse(stdout);
      expect([used, pixels]).toEqual([backend, [7, 200]]);
      for (const output of outputs) expectClose(output, expected, 1e-8);
    }
  });
});
