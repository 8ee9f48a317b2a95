export {
  type BenchmarkOptions,
  type BenchmarkProgress,
  type BenchmarkResult,
  benchmark,
  benchmarkCases,
  type CaseOptions,
  type CaseResult,
} from "./benchmark.js";
export type { CaseDescription, CaseKind } from "./cases.js";
