import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { describe, expect, test } from "vitest";
import { addonPath } from "../../scripts/lib/addon.js";
import { at, filesIn } from "../../scripts/lib/shell.js";
import { backendInfo, FDLSR, init, MENLR } from "../../src/index.js";
import { expectClose } from "../support/assertions.js";
import { BACKENDS } from "../support/backends.js";
import { blobs, range } from "../support/data.js";
import { has } from "../support/needs.js";
import { node, scratchFolder } from "../support/processes.js";
import { writeFiles } from "../support/site.js";

const { X, y } = blobs({ rows: 120, features: 200, classes: 6 });
const builtLibrary = pathToFileURL(at("dist/index.js")).href;

test.runIf(has("compiler"))("the SVD falls back to dgesvd when dgesdd does not converge", () => {
  expectClose(JSON.parse(execFileSync(at("build-cmake/svd_fallback"))), [1, 5, 3, 0], 1e-14);
});

test("the globals that jsdom lacks are taken from src/backend/globals.ts", () => {
  const careless = filesIn("src", /^src\/(?!cli|backend\/(globals|sandbox)).*\.ts$/).filter((path) => {
    const text = readFileSync(at(path), "utf8");
    const used = text.match(/\b(TextEncoder|TextDecoder|structuredClone)(?=\()/g) ?? [];
    return used.some((name) => !new RegExp(`import .*${name}.*/globals.js`).test(text));
  });
  expect(careless).toEqual([]);
});

describe("choosing a backend", () => {
  /** `subspace info` in a copy of the package whose addon is absent, or has the given content. */
  function infoWithout(addon, env = {}, files = {}) {
    const folder = scratchFolder();
    for (const name of ["dist", "package.json"]) cpSync(at(name), join(folder, name), { recursive: true });
    symlinkSync(at("node_modules"), join(folder, "node_modules"));
    mkdirSync(dirname(join(folder, addonPath)), { recursive: true });
    if (addon !== undefined) writeFileSync(join(folder, addonPath), addon);
    writeFiles(folder, files);
    return node([join(folder, "dist/bundled/subspace.js"), "info", "--json"], { env });
  }

  test.each([
    [undefined, /No native build was found/],
    ["not a library", /subspace-learn(\.\w+)?\.node/],
  ])("Node falls back to WASM and says why (addon: %s)", (addon, reason) => {
    expect(JSON.parse(infoWithout(addon).stdout)).toMatchObject({
      backend: "wasm",
      whyNotNative: expect.stringMatching(reason),
    });
  });

  test("an install that could not build the addon says why, once, unless WASM is chosen", () => {
    const files = { "prebuilds/not-built.txt": "No BLAS was found.\nInstall one.\n" };
    const { stdout, stderr } = infoWithout(undefined, {}, files);
    expect(JSON.parse(stdout).whyNotNative).toMatch(/not built.* No BLAS was found. Install one.$/);
    expect(stderr.match(/running on WebAssembly.*No BLAS was found.*SUBSPACE_BACKEND=wasm/g)).toHaveLength(1);
    expect(infoWithout(undefined, { SUBSPACE_BACKEND: "wasm" }, files)).toMatchObject({ status: 0, stderr: "" });
  });

  test.runIf(has("addon"))("SUBSPACE_LEARN_PREBUILD names another folder that holds prebuilds", () => {
    const { stdout, stderr } = infoWithout(undefined, { SUBSPACE_LEARN_PREBUILD: at(".") });
    expect([JSON.parse(stdout).backend, stderr]).toEqual(["native", ""]);
  });

  test("where permissions are withheld, as in Deno, no variable of ours is read and WASM is used quietly", () => {
    const program = `
      globalThis.Deno = { permissions: { querySync: () => ({ state: "prompt" }) } };
      const { backendInfo } = await import("${builtLibrary}");
      console.log(backendInfo().name, backendInfo().whyNotNative);`;
    const { stdout, stderr } = node(["--input-type=module", "-e", program], { env: { SUBSPACE_BACKEND: "gpu" } });
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^wasm Deno needs --allow-ffi/), ""]);
  });

  test("init takes a compiled module, and a wrong one changes nothing", async () => {
    const bytes = readFileSync(at("dist/subspace.wasm"));
    expect(await init({ wasm: new WebAssembly.Module(bytes) })).toMatchObject({ name: "wasm" });
    const empty = new WebAssembly.Module(bytes.subarray(0, 8));
    await expect(init({ wasm: bytes })).rejects.toThrow(/must be a compiled WebAssembly.Module/);
    await expect(init({ wasm: empty })).rejects.toThrow(/must be compiled from subspace-learn\/subspace.wasm/);
    await init({ backend: "wasm" });
    expect(new FDLSR().fit(X, y).score(X, y)).toBe(1);
  });

  test("require and import give one library", () => {
    const program = `for (const entry of ["", "/node", "/queue", "/report", "/bench"]) {
      const required = require("subspace-learn" + entry);
      import("subspace-learn" + entry).then((all) => console.log(Object.keys(all).every((name) => all[name] === required[name])));
    }`;
    expect(node(["-e", program]).stdout).toBe("true\n".repeat(5));
  });

  test("a forced backend never falls back", () => {
    const { status, stderr } = infoWithout(undefined, { SUBSPACE_BACKEND: "native" });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/native addon cannot be loaded/)]);
  });

  test.runIf(has("addon"))("SUBSPACE_BACKEND picks one, and must name one", () => {
    const info = (name) =>
      node([at("dist/bundled/subspace.js"), "info", "--json"], { env: { SUBSPACE_BACKEND: name } });
    expect(["", "wasm"].map((name) => JSON.parse(info(name).stdout).backend)).toEqual(["native", "wasm"]);
    expect(info("gpu").stderr).toMatch(/SUBSPACE_BACKEND must be/);
  });

  test.runIf(has("addon"))("init sets the threads, and leaves alone what it is not given", async () => {
    expect(await init({ backend: "native", threads: 2 })).toMatchObject({ name: "native", threads: 2 });
    expect(await init({ threads: 1 })).toMatchObject({
      name: "native",
      threads: 1,
      blas: expect.stringMatching(has("openblas") ? /OpenBLAS/ : /\w/),
    });
    await init({ backend: "wasm" });
    await init();
    expect(backendInfo()).toMatchObject({ name: "wasm", threads: 1 });
    await expect(init({ backend: "gpu" })).rejects.toMatchObject({ code: "INVALID_OPTION" });
  });

  test("without Node's globals, as in a browser, init() is needed and is enough", () => {
    const program = `
      const { stdout } = process;
      Object.defineProperty(process, "getBuiltinModule", { value: undefined });
      const { init, linalg } = await import("${builtLibrary}");
      try { linalg.gram([[3]]); } catch (error) { stdout.write(error.message); }
      stdout.write(" " + (await init()).name + " " + linalg.gram([[3]]).data[0]);`;
    expect(node(["--input-type=module", "-e", program]).stdout).toMatch(/await init\(\).* wasm 9$/);
  });
});

describe.each(BACKENDS)("worker threads on %s", (backend) => {
  const start = (body) => {
    const program = `
      const { parentPort, workerData: { X, y } } = require("node:worker_threads");
      import("${builtLibrary}").then(async (lib) => { await lib.init({ backend: "${backend}" }); ${body} });`;
    return new Worker(program, { eval: true, workerData: { X, y } });
  };

  test("fit at the same time, with the main thread's result", async () => {
    await init({ backend, threads: 1 });
    const body = "parentPort.postMessage(Array.from({ length: 10 }, () => new lib.MENLR().fit(X, y).components.data));";
    const results = await Promise.all(range(4).map(() => once(start(body), "message")));
    const expected = new MENLR().fit(X, y).components;
    for (const weights of results.flat(2)) expectClose(weights, expected, 1e-12);
  });

  test("can be terminated in mid-fit or mid-failure", async () => {
    await init({ backend });
    const fitting = "for (;;) new lib.FDLSR({ maxIter: 1e6, tol: 0 }).fit(X, y);";
    const failing = "for (;;) try { lib.linalg.cholesky([[-1]]); } catch {}";
    const allocating = "for (;;) lib.linalg.gram(X);";
    for (const loop of [fitting, failing, allocating, fitting, failing, allocating]) {
      const worker = start(`parentPort.postMessage(0); ${loop}`);
      await once(worker, "message");
      await new Promise((resolve) => setTimeout(resolve, 20));
      expect(await worker.terminate()).toBe(1);
    }
    expect(new FDLSR().fit(X, y).score(X, y)).toBe(1);
  });
});

test("a fit may start another fit from its progress callback", async () => {
  for (const backend of BACKENDS) {
    await init({ backend });
    const onProgress = () => new FDLSR({ maxIter: 1 }).fit(X, y);
    expect(new FDLSR().fit(X, y, { onProgress })).toEqual(new FDLSR().fit(X, y));
  }
});
