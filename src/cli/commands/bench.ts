import type { Command } from "commander";
import { type BenchmarkResult, benchmark, type CaseResult, TOLERANCE } from "../../bench/benchmark.js";
import { count, SubspaceError } from "../../core/errors.js";
import { backendInfo } from "../../core/runtime.js";
import { addCommonFlags, type CommonFlags, repeated } from "../flags.js";
import { note, print, toTable } from "../output.js";
import { withProgress } from "../progress.js";

type Flags = CommonFlags & { only?: string[]; quick?: boolean };

const TITLES: Record<string, string> = { native: "native", wasm: "WASM" };

const figure = (value: number) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

function rowOf({ name, size, milliseconds, ratio, difference = 0 }: CaseResult): string[] {
  const compared = ratio === undefined ? [] : [ratio.toFixed(2), difference ? difference.toExponential(0) : "0"];
  return [name, size, ...Object.values(milliseconds).map(figure), ...compared];
}

function toText({ hardware, backends, cases, geometricMean, disagreements }: BenchmarkResult): string {
  const machine = [
    [hardware.cpu, count(hardware.cores, "core"), hardware.runtime].filter(Boolean).join(", "),
    ...Object.entries(backends).map(
      ([name, info]) => `${TITLES[name]}: ${info.blas}, ${count(info.threads, "thread")}`,
    ),
  ];
  const header = ["case", "size", ...Object.keys(backends).map((name) => `${TITLES[name]} ms`)];
  const means = Object.entries(geometricMean).map(([kind, mean]) => `${kind} ${mean.toFixed(2)}`);
  if (means.length === 0) return [...machine, "", toTable([header, ...cases.map(rowOf)])].join("\n");
  return [
    ...machine,
    "",
    toTable([[...header, "WASM / native", "difference"], ...cases.map(rowOf)]),
    "",
    `Geometric mean of WASM / native: ${means.join(", ")}`,
    ...(disagreements.length === 0 ? ["Both backends gave the same answers."] : []),
  ].join("\n");
}

async function bench({ only, quick, backend, threads, json }: Flags): Promise<void> {
  const { whyNotNative } = backendInfo();
  const words = only?.flatMap((list) => list.split(",").map((word) => word.trim()));
  const result = await withProgress("Timing", ({ onSplit }) =>
    benchmark({ only: words, quick, backend, threads, onProgress: onSplit }),
  );
  if (whyNotNative !== undefined && backend === undefined) note(`Only WASM was timed. ${whyNotNative}`);
  print(json ? JSON.stringify(result) : toText(result));
  if (result.disagreements.length === 0) return;
  throw new SubspaceError(
    "NUMERICAL_FAILURE",
    `The backends' answers differ by more than ${TOLERANCE} in: ${result.disagreements.join(", ")}. ` +
      "Please report this, with the output of `subspace info`.",
  );
}

export function addBench(program: Command): void {
  const command = program
    .command("bench")
    .description("time the native backend against WASM on this machine")
    .option("--only <names>", "kernels, methods or kinds, such as GEMM,LDA,predict; may be repeated", repeated)
    .option("--quick", "small data and one round");
  addCommonFlags(command).action(bench);
}
