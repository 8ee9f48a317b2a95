import { expect, test } from "vitest";
import { summarise } from "../../src/bench/benchmark.js";
import { benchmark, benchmarkCases } from "../../src/bench/index.js";
import { measure, median, relativeDifference } from "../../src/bench/measure.js";
import { backendInfo, init, methods } from "../../src/index.js";
import { has } from "../support/needs.js";
import { node, subspace, subspaceJson } from "../support/processes.js";

test.runIf(has("addon"))("every kernel and method is timed on both backends, which agree", () => {
  const { cases, disagreements, geometricMean, backends, hardware } = subspaceJson("bench", "--quick");
  const fitted = methods.map(({ declaration }) => `${declaration.name} fit`);
  expect(cases.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["GEMM", "eigen", "SVD", "SVT", "ADMM", ...fitted]),
  );
  for (const { name, milliseconds, ratio, difference } of cases) {
    expect(ratio, name).toBe(milliseconds.wasm / milliseconds.native);
    expect(difference, name).toBeLessThan(1e-6);
  }
  // Two different BLAS libraries did run: their rounding differs.
  expect(cases.find(({ name }) => name === "SVD").difference).toBeGreaterThan(0);
  expect(disagreements).toEqual([]);
  expect(Object.keys(geometricMean)).toEqual(["all", "kernel", "fit", "predict"]);
  expect(backends).toMatchObject({ native: { threads: 1 }, wasm: { threads: 1 } });
  expect(hardware.runtime).toBe(`Node ${process.versions.node}`);
});

test.runIf(has("addon"))("the table has the chosen cases, also with only WASM", () => {
  const args = ["bench", "--quick", "--only", "gemm, lda"];
  expect(subspace(...args).stdout).toMatch(
    /WASM \/ native.*\nGEMM .*\nLDA fit .*\nLDA predict .*\n\nGeometric.*\nBoth/,
  );
  const alone = node(["dist/cli/main.js", ...args], { env: { SUBSPACE_BACKEND: "wasm" } });
  expect(alone).toMatchObject({ status: 0, stderr: expect.stringMatching(/Only WASM/) });
  expect(alone.stdout).toMatch(/size +WASM ms\nGEMM/);
  expect(subspace("bench", "--only", "GEM")).toMatchObject({ status: 2, stderr: expect.stringMatching(/"GEMM"\?/) });
});

test.runIf(has("addon"))("an addon that gives a wrong product fails the command", () => {
  const program = `
    import { selection } from "./dist/backend/select.js";
    const { backend } = selection(), { call } = backend;
    backend.call = (name, args) => {
      const results = call(name, args);
      if (name === "multiply") results.product.data[7] += 0.01;
      return results;
    };
    process.argv = ["node", "bench", "--quick", "--json", "--only", "GEMM,SVT"];
    await import("./dist/cli/main.js");`;
  const { status, stdout, stderr } = node(["--input-type=module", "-e", program]);
  expect(stderr).toMatch(/answers differ.* in: GEMM\./);
  expect([status, JSON.parse(stdout).disagreements]).toEqual([1, ["GEMM"]]);
});

test.runIf(has("addon"))("it reports progress, can be aborted, and leaves the backend as it was", async () => {
  const before = { ...(await init({ backend: "native", threads: 2 })), heapBytes: expect.anything() };
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ done, total, latest }) => {
    seen.push([done, total, latest.name]);
    expect(backendInfo()).toEqual(before);
    if (done === 2) controller.abort();
  };
  const running = benchmark({ quick: true, only: ["kernel"], signal: controller.signal, onProgress });
  await expect(running).rejects.toMatchObject({ code: "ABORTED" });
  expect(seen).toEqual([
    [1, 5, "GEMM"],
    [2, 5, "eigen"],
  ]);
  expect(benchmarkCases({ only: ["pca fit"] })).toEqual([
    { name: "PCA fit", subject: "PCA", kind: "fit", size: "200×256" },
  ]);
  await expect(benchmark({ quik: true })).rejects.toThrow(/Did you mean "quick"/);
  await expect(benchmark({ only: "LDA" })).rejects.toThrow(/list of names/);
});

test("the backends take turns", async () => {
  const turns = [];
  const runOn = async (backend, slice) => turns.push(backend) && slice();
  await measure({ run() {}, answer: () => [] }, ["native", "wasm"], { fewestRounds: 2, milliseconds: 0 }, runOn);
  expect(turns).toEqual(["native", "wasm", "native", "wasm", "native", "wasm"]);
});

test("the statistics", () => {
  expect([median([9, 1, 2]), median([9, 1, 2, 4])]).toEqual([2, 3]);
  expect([relativeDifference([1, -8], [3, -8]), relativeDifference([0], [0]), relativeDifference([], [0])]).toEqual([
    0.25, 0, 1,
  ]);
  const { geometricMean, disagreements } = summarise([
    { name: "a", kind: "fit", ratio: 2, difference: 0 },
    { name: "b", kind: "fit", ratio: 8, difference: Number.NaN },
    { name: "c", kind: "kernel", ratio: 0.5, difference: 2e-6 },
  ]);
  expect(geometricMean).toEqual({ all: expect.closeTo(2), fit: expect.closeTo(4), kernel: expect.closeTo(0.5) });
  expect(disagreements).toEqual(["b", "c"]);
});
