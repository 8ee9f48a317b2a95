// Standard output and standard error that cannot be written.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readModel } from "../../dist/node.js";
import { at } from "../../scripts/lib/shell.js";
import { iris } from "../support/data.js";
import { scratchFolder, subspace } from "../support/processes.js";

const IRIS = at("test/data/iris.csv");
const FULL = /^error: Cannot write standard output: the disk is full\. The output is incomplete\./m;

/** A folder with iris.csv, a model of it, and a batch of two jobs. `run` takes a line of shell, in which `subspace` works. */
function workplace() {
  const cwd = scratchFolder();
  const path = (name) => join(cwd, name);
  writeFileSync(path("iris.csv"), readFileSync(IRIS));
  writeFileSync(
    path("jobs"),
    ["a", "b"].map((output) => JSON.stringify({ data: IRIS, pipeline: "LDA", output })).join("\n"),
  );
  expect(subspace("fit", IRIS, "-m", "LDA", "-o", path("lda")).status).toBe(0);
  // Descriptor 9 is a pipe whose reader has already left.
  const preamble = 'subspace() { "$NODE" "$CLI" "$@"; }; exec 9> >(:); wait $!';
  const env = { ...process.env, NODE: process.execPath, CLI: at("dist/bundled/subspace.js") };
  const run = (line) => spawnSync("bash", ["-c", `${preamble}; ${line}`], { cwd, env, encoding: "utf8" });
  const expectModels = async (names) => {
    for (const name of names) expect((await readModel(path(name))).score(iris.X, iris.y)).toBeGreaterThan(0.9);
  };
  return { path, run, expectModels };
}

const WRITERS = [
  ["fit iris.csv -m LDA -o a", ["a"]],
  ["compare iris.csv --methods LDA,SVC -o a --report page.html", ["a"]],
  ["tune iris.csv -m LDA -o a", ["a"]],
  ["batch jobs --jobs 1", ["a", "b"]],
];

describe.skipIf(!existsSync("/dev/full"))("on a full disk", () => {
  test("every command that prints fails, and says why", () => {
    const { path, run } = workplace();
    writeFileSync(path("face.pgm"), "P5 2 2 255 abcd");
    for (const command of [
      "transform lda iris.csv",
      "predict lda iris.csv --json",
      "evaluate iris.csv -m LDA",
      "cluster iris.csv -m KMeans",
      "select iris.csv -m LSPE",
      "rank face.pgm face.pgm --model lda",
      "inspect iris.csv",
      "methods",
      "info",
      "bench --quick --only GEMM",
      "--version",
      "fit --help",
    ]) {
      expect(run(`subspace ${command} > /dev/full`), command).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(FULL),
      });
    }
    expect(run("subspace info > /dev/full 2>&1").status).toBe(1);
    expect(run("subspace transform lda iris.csv -o z.csv > /dev/full").status).toBe(0);
  });

  test.each(WRITERS)("%s still writes its files", async (command, models) => {
    const { path, run, expectModels } = workplace();
    expect(run(`subspace ${command} > /dev/full`)).toMatchObject({ status: 1, stderr: expect.stringMatching(FULL) });
    await expectModels(models);
    if (command.includes("--report")) expect(readFileSync(path("page.html"), "utf8")).toContain("</html>");
  });
});

test.each(["transform lda iris.csv", "predict lda iris.csv"])("%s fails when a file takes only a part", (command) => {
  const { path, run } = workplace();
  const { stdout } = run(`subspace ${command}`);
  expect(run(`subspace ${command} > whole`).status).toBe(0);
  expect(readFileSync(path("whole"), "utf8")).toBe(stdout);

  const { status, stderr } = run(`trap "" XFSZ; ulimit -f 1; subspace ${command} > part`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot write standard output: .*too large/)]);
  expect(readFileSync(path("part"), "utf8")).toBe(stdout.slice(0, 1024));
});

describe("a pipe", () => {
  test("gets all of a long output, and may be closed early", () => {
    const { path, run } = workplace();
    const [header, ...rows] = readFileSync(IRIS, "utf8").trimEnd().split("\n");
    writeFileSync(path("long.csv"), [header, ...Array(200).fill(rows).flat()].join("\n"));
    const through = (reader) => run(`set -o pipefail; subspace transform lda long.csv | ${reader}`);
    expect(Number(through("wc -l").stdout)).toBe(1 + 200 * rows.length);
    expect(through("head -1")).toMatchObject({ status: 0, stderr: expect.not.stringContaining("error") });
  });

  test.each(WRITERS)("that is closed on both streams does not end %s", async (command, models) => {
    const { path, run, expectModels } = workplace();
    // A terminal and a fast clock, so that the progress bar is drawn too.
    writeFileSync(path("bar.cjs"), "process.stderr.isTTY = true; let now = 0; performance.now = () => (now += 500);");
    expect(run(`NODE_OPTIONS="-r ./bar.cjs" subspace ${command} >&9 2>&9`).status).toBe(0);
    await expectModels(models);
  });

  test("that is closed leaves the status of a failure as it is", () => {
    const { run } = workplace();
    expect(["inspect absent.csv", "fit --wrong"].map((command) => run(`subspace ${command} 2>&9`).status)).toEqual([
      1, 2,
    ]);
  });
});
