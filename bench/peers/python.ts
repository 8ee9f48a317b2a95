// The Python side of a comparison, and the turns that the two sides take.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Matrix } from "../../src/index.js";
import { writeDataset } from "../../src/node.js";
import { median, startPeer } from "../timing.js";
import type { Part } from "./sets.js";

export type Clock = "wall" | "cpu";

export function secondsOf(work: () => unknown, clock: Clock): number {
  const now = () => {
    const { user, system } = process.cpuUsage();
    return clock === "cpu" ? (user + system) / 1e6 : performance.now() / 1000;
  };
  const start = now();
  work();
  return now() - start;
}

type Side = () => number | Promise<number>;

/**
 * The median seconds of each side, or the better of two. They take two turns, and then more until together they have
 * had enough time, or `mostTurns` each.
 */
export async function takeTurns(sides: readonly Side[], mostTurns = 15, enoughSeconds = 1): Promise<number[]> {
  const times = sides.map((): number[] => []);
  for (let spent = 0; times[0].length < (spent < enoughSeconds ? mostTurns : 2); ) {
    for (const [i, side] of sides.entries()) {
      times[i].push(await side());
      spent += times[i].at(-1) ?? 0;
    }
  }
  return times.map((seconds) => (seconds.length === 2 ? Math.min(...seconds) : median(seconds)));
}

export function startPython(clock: Clock, reference: string | undefined) {
  const peer = startPeer("peers/methods.py", clock, ...(reference === undefined ? [] : [reference]));
  return {
    ...peer,
    async load(train: Part, test: Part) {
      const X = new Matrix(train.X.rows + test.X.rows, train.X.cols);
      X.data.set(train.X.data);
      X.data.set(test.X.data, train.X.data.length);
      const folder = mkdtempSync(join(tmpdir(), "subspace-bench-"));
      const path = join(folder, "set.npz");
      await writeDataset(path, { X, y: [...train.y, ...test.y] });
      await peer.ask({ action: "load", path, rows: train.X.rows }).finally(() => rmSync(folder, { recursive: true }));
    },
  };
}

export type Python = ReturnType<typeof startPython>;
