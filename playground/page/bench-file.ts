import type { BenchmarkResult } from "subspace-learn/bench";

/** Far above any real result. A larger file would hold up the page. */
const MOST_BYTES = 1e6;

function isCase(value: unknown): boolean {
  const { name, size, milliseconds } = Object(value);
  const times = Object.values(Object(milliseconds));
  return (
    typeof name === "string" &&
    typeof size === "string" &&
    times.length > 0 &&
    times.every((time) => typeof time === "number" && time > 0)
  );
}

function isResult(value: unknown): value is BenchmarkResult {
  const { hardware, backends, quick, cases } = Object(value);
  const hasCases = Array.isArray(cases) && cases.length > 0 && cases.every(isCase);
  return (
    hasCases && typeof quick === "boolean" && typeof Object(hardware).runtime === "string" && backends instanceof Object
  );
}

/** What `subspace bench --json` printed, or undefined if the file holds anything else. */
export async function readBenchmark(file: File): Promise<BenchmarkResult | undefined> {
  if (file.size > MOST_BYTES) return undefined;
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    // Windows PowerShell redirects output as UTF-16.
    const value: unknown = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
    return isResult(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
