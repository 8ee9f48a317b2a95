import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { operation } from "../../src/core/operation.js";
import { Matrix } from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { onBothBackends } from "../support/backends.js";
import { node } from "../support/processes.js";

test("the module, as a server sends it inside the JavaScript, is at most 400 kB", () => {
  expect(gzipSync(readFileSync(at("dist/backend/generated/wasm-binary.js"))).length).toBeLessThan(400_000);
});

onBothBackends("a wrong shape that gets past the JavaScript", () => {
  test("is an error that gives the sizes", () => {
    const args = { A: new Matrix(2, 3), B: new Matrix(4, 5), transposeA: false, transposeB: false };
    expectError(() => operation("multiply")(args), "INTERNAL", /incompatible matrix dimensions: 5x4 and 3x2/);
    const rows = { X: new Matrix(2, 3), mean: new Float64Array(7), components: new Matrix(1, 3), normalize: false };
    expectError(() => operation("project")(rows), "INTERNAL", /expected 3x1, got 7x1/);
  });
});

describe("when WASM memory cannot grow beyond 32 MB", () => {
  /** Runs `body`, which reports through `attempt`, and checks that nothing leaked and that the library still works. */
  function outcomesOf(body) {
    const program = `
      import { backendInfo, init, linalg, Matrix, RobustPCA } from "./dist/index.js";
      import { operation } from "./dist/core/operation.js";
      await init({ backend: "wasm" });
      const data = (rows, cols) => new Matrix(rows, cols, new Float64Array(rows * cols).map((_, i) => 2 + Math.sin(i)));
      const outcomes = [];
      function attempt(work) {
        try {
          work();
          outcomes.push("done");
        } catch (error) {
          outcomes.push(error.code ?? String(error));
        }
        return outcomes.at(-1);
      }
      const before = backendInfo().heapBytes;
      ${body}
      const leaked = backendInfo().heapBytes - before;
      const afterwards = linalg.gram(new Matrix(2, 1_000_000, new Float64Array(2_000_000).fill(3))).data[1];
      console.log(JSON.stringify({ outcomes, leaked, afterwards }));`;
    const { stdout, stderr } = node(["--wasm-max-mem-pages=512", "--input-type=module", "-e", program]);
    expect(stderr).toBe("");
    const { outcomes, leaked, afterwards } = JSON.parse(stdout);
    expect(leaked).toBeLessThan(256);
    expect(afterwards).toBe(9_000_000);
    return outcomes;
  }

  test.each([
    ["an argument", "linalg.gram(new Matrix(5, 1_000_000))"],
    ["a temporary", "linalg.svd(new Matrix(800, 800))"],
    ["a result", "linalg.gram(new Matrix(3000, 1))"],
    // Past the estimate that would refuse these.
    ["a result of over 4 GB", 'operation("gram")({ A: new Matrix(30_000, 1), of: "rows" })'],
    ["a result of over 2³² entries", 'operation("gram")({ A: new Matrix(70_000, 1), of: "rows" })'],
  ])("no room for %s is an ordinary error", (_, call) => {
    expect(outcomesOf(`attempt(() => ${call});`)).toEqual(["MEMORY_LIMIT"]);
  });

  test("so is no room in JavaScript for a result", () => {
    const outcomes = outcomesOf(`
      Float64Array.prototype.slice = () => new Float64Array(2 ** 53);
      attempt(() => linalg.gram(new Matrix(2, 2)));
      delete Float64Array.prototype.slice;`);
    expect(outcomes).toEqual(["MEMORY_LIMIT"]);
  });

  test("a fit is freed wherever it runs out, from its start through its steps to its finish", () => {
    const outcomes = outcomesOf(`
      for (let cols = 500_000; attempt(() => new RobustPCA({ maxIter: 2 }).fit(data(4, cols))) === "MEMORY_LIMIT"; ) {
        cols = Math.floor(0.9 * cols);
      }`);
    expect(outcomes.length).toBeGreaterThan(10);
    expect(outcomes.at(-1)).toBe("done");
  });

  test("solvers that fill it to the last bytes can still be freed", () => {
    const outcomes = outcomesOf(`
      const options = { ...new RobustPCA().options, penalty: 1 };
      const handles = [];
      for (let cols = 2 ** 18; cols >= 1; cols /= 2) {
        const open = () => handles.push(operation("RobustPca")({ ...options, X: data(1, cols) }).handle);
        while (attempt(open) === "done");
      }
      for (const handle of handles) operation("solver.free")({ handle });`);
    expect(new Set(outcomes)).toEqual(new Set(["done", "MEMORY_LIMIT"]));
  });
});
