import { type BenchmarkResult, benchmark, type CaseOptions } from "subspace-learn/bench";
import type { OnProgress } from "../protocol.js";

export function runBenchmark(options: CaseOptions, tell: OnProgress): Promise<BenchmarkResult> {
  tell("Timing");
  return benchmark({
    ...options,
    onProgress: ({ done, total, latest }) => tell(`${done} of ${total}: ${latest.name}`, done / total),
  });
}
