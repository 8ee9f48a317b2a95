import { spawn } from "node:child_process";
import { cpus } from "node:os";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { python } from "../scripts/lib/system.js";
import { Random } from "../src/core/random.js";
import { Matrix } from "../src/index.js";

export const hardware = `${cpus()[0].model}, Node ${process.versions.node}`;

export function randomMatrix(rows: number, cols: number, random = new Random(1)): Matrix {
  return new Matrix(
    rows,
    cols,
    Float64Array.from({ length: rows * cols }, () => random.normal()),
  );
}

/** The milliseconds of each of `repeats` runs. */
export function time(work: () => unknown, repeats: number): number[] {
  return Array.from({ length: repeats }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
}

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A Python process on one thread that answers each JSON line with one, so that its turns interleave with ours. */
export function startPeer(script: string, ...args: string[]) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
  const child = spawn(python, ["-B", path, ...args], { env, stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask<Answer>(request: object): Promise<Answer> {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error(`${script} ended early.`);
      return JSON.parse(value);
    },
    stop: () => child.stdin.end(),
  };
}
