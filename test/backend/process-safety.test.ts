// The addon inside someone else's process: it must not crash it, freeze it, print, or outstay a worker.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { has, need } from "../support/needs.js";
import { node } from "../support/processes.js";

need("addon");

const LIBRARY = JSON.stringify(at("dist/bundled/index.js"));
const PRELUDE = `
  const lib = await import(${LIBRARY});
  const { Worker, parentPort } = await import("node:worker_threads");
  const { once } = await import("node:events");
  const noise = (rows, cols) => new lib.Matrix(rows, cols, Float64Array.from({ length: rows * cols }, (_, i) => Math.sin(i * i)));
  const labels = (rows) => Array.from({ length: rows }, (_, row) => row % 5);`;
const inWorker = (code, options = {}) =>
  `new Worker(${JSON.stringify(`(async () => { ${PRELUDE} ${code} })()`)}, { eval: true, execArgv: [], ...${JSON.stringify(options)} })`;

/** What the program printed. It must end by itself, without a word on standard error. */
function run(program, env = {}) {
  const { stdout, stderr, status, signal } = node(["--input-type=module", "-e", PRELUDE + program], { env });
  expect({ status, signal, stderr }).toEqual({ status: 0, signal: null, stderr: "" });
  return stdout.trim();
}

test.runIf(has("openblas"))(
  "loading starts no thread and changes no setting, and threads are still counted as before",
  () => {
    const program = `
    const { readdirSync } = await import("node:fs");
    const threads = () => readdirSync("/proc/self/task").length;
    const before = threads(), { name, threads: stated } = await lib.init();
    console.log(name, stated, threads() - before, process.env.OPENBLAS_NUM_THREADS);`;
    expect(run(program, { OPENBLAS_NUM_THREADS: "7" })).toBe("native 7 0 7");
  },
);

test.runIf(has("openblas") && process.arch === "x64")(
  "the kernel follows the processor's features, unless the user has chosen",
  () => {
    const offers = (...flags) => flags.every((flag) => readFileSync("/proc/cpuinfo", "utf8").includes(` ${flag} `));
    const best = offers("avx512f", "avx512vl", "avx512dq", "avx512bw")
      ? "SkylakeX"
      : offers("avx2", "fma")
        ? "Haswell"
        : "Prescott";
    const program = "console.log(lib.backendInfo().blas);";
    expect(run(`delete process.env.OPENBLAS_CORETYPE; ${program}`)).toContain(best);
    expect(run(program, { OPENBLAS_CORETYPE: "Prescott" })).toContain("Prescott");
  },
);

test("large factorisations on two threads fit in a worker's small stack", () => {
  const work = `
    await lib.init({ threads: 2 });
    for (let turn = 0; turn < 5; turn++) lib.linalg.lu(noise(600, 600));
    for (const Method of [lib.RLAR, lib.KernelKISSME]) new Method().fit(noise(300, 400), labels(300));`;
  const worker = inWorker(work, { resourceLimits: { stackSizeMb: 1 } });
  // The second worker finds the addon's threads still there, although the first was the only one to load it.
  expect(run(`for (const _ of [1, 2]) console.log(...(await once(${worker}, "exit")));`)).toBe("0\n0");
});

test("child processes may start during a threaded fit", () => {
  const program = `
    const { execFile } = await import("node:child_process");
    await lib.init({ threads: 2 });
    let [isFitting, children] = [true, 0];
    const fit = new lib.KernelDA().fitAsync(noise(1200, 300), labels(1200)).finally(() => { isFitting = false; });
    for (; isFitting; children++) await once(execFile("true"), "exit");
    console.log((await fit).isFitted, children > 1);`;
  expect(run(program)).toBe("true true");
});

test.each([1, 2])("a call that would take days ends with its worker, on %i threads", (threads) => {
  const work = `
    await lib.init({ threads: ${threads} });
    const model = new lib.JSSL({ maxIter: 1e9 }).fit(noise(200, 200), labels(200), { viewWidths: [100, 100] });
    parentPort.postMessage("predicting");
    model.predict(noise(200, 200));`;
  const program = `
    const worker = ${inWorker(work)};
    await once(worker, "message");
    await new Promise((resolve) => setTimeout(resolve, 300));
    console.log(await worker.terminate());`;
  expect(run(program)).toBe("1");
});

test.runIf(has("openblas"))("with little address space a fit works or is refused, and does not wait for ever", () => {
  const program = `
    const { readFileSync } = await import("node:fs");
    const { execFileSync } = await import("node:child_process");
    await lib.init({ threads: 2 });
    const X = noise(400, 400);
    const used = 1024 * /VmSize:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
    for (const spare of [60e6, 200e6]) {
      execFileSync("prlimit", ["--pid", String(process.pid), "--as=" + (used + spare) + ":"]);
      try {
        console.log(lib.linalg.multiply(X, X).rows);
      } catch (error) {
        console.log(error.code);
      }
    }`;
  const options = { encoding: "utf8", timeout: 100_000, env: { ...process.env, SUBSPACE_BACKEND: "native" } };
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", PRELUDE + program], options);
  expect([stdout, stderr]).toEqual(["MEMORY_LIMIT\n400\n", ""]);
});

test.runIf(has("openblas") && has("compiler"))(
  "an illegal BLAS call is an error that prints nothing, and 300 callers take turns at 128 buffers",
  () => {
    const findings = JSON.parse(execFileSync(at("build-cmake/blas_host")));
    expect(findings).toMatchObject({ complaint: "INTERNAL: Argument 6 of DGEMV was illegal.", wrongProducts: 0 });
    expect(findings.mostCallers).toBeGreaterThan(1);
    expect(findings.mostCallers).toBeLessThan(128);
  },
);

test("DLPPL1 on one feature prints nothing", () => {
  expect(run("console.log(new lib.DLPPL1().fit(noise(30, 1), labels(30)).isFitted);")).toBe("true");
});
