import { node } from "../backend/node.js";
import type { BackendName } from "../backend/protocol.js";
import { SubspaceError, show, suggestion } from "../core/errors.js";
import { boolean, choice, integer, nullable, resolveOptions } from "../core/options.js";
import { backendInfo, init, runningOn } from "../core/runtime.js";
import { coreCount } from "../core/workers/thread.js";
import { allCases, type Case, type CaseDescription, type CaseKind } from "./cases.js";
import { measure, type RunOn, relativeDifference } from "./measure.js";

/** The largest relative difference between the backends' answers that still counts as the same. */
export const TOLERANCE = 1e-6;

const EFFORTS = { full: { fewestRounds: 3, milliseconds: 100 }, quick: { fewestRounds: 1, milliseconds: 0 } };
const KINDS: readonly CaseKind[] = ["kernel", "fit", "predict"];
const SLICE_MILLISECONDS = 25;

export interface CaseOptions {
  /** Kernels, methods, kinds or whole names of cases, in any case: `["GEMM", "LDA", "PCA fit", "predict"]`. */
  only?: readonly string[];
  /** Small data and one round: a check in a few seconds, whose times say little. */
  quick?: boolean;
}

export interface BenchmarkOptions extends CaseOptions {
  /** Time this one alone. By default it is both if the native backend is in use, and otherwise WASM. */
  backend?: BackendName;
  /** BLAS threads of the native backend. The default is 1, which is what WASM has. */
  threads?: number;
  signal?: AbortSignal;
  /** Called after each case. */
  onProgress?: (progress: BenchmarkProgress) => void;
}

export interface BenchmarkProgress {
  readonly done: number;
  readonly total: number;
  readonly latest: CaseResult;
}

export interface CaseResult extends CaseDescription {
  /** The median time of one run, for each backend that was timed. */
  readonly milliseconds: { readonly [Name in BackendName]?: number };
  readonly rounds: number;
  /** With both backends: WASM's time over native's. */
  readonly ratio?: number;
  /** With both backends: the largest difference between their answers, relative to the largest entry. */
  readonly difference?: number;
}

/** Plain data. `subspace bench --json` prints it. */
export interface BenchmarkResult {
  /** A browser does not tell its `cpu`. `runtime` is Node's version, or the user agent. */
  readonly hardware: { readonly cpu?: string; readonly cores: number; readonly runtime: string };
  readonly backends: { readonly [Name in BackendName]?: { readonly blas: string; readonly threads: number } };
  readonly quick: boolean;
  readonly cases: readonly CaseResult[];
  /** Of the ratios: over all cases, and over each kind. Empty with one backend. */
  readonly geometricMean: { readonly [Kind in CaseKind | "all"]?: number };
  /** The names of the cases whose `difference` is above 10⁻⁶. */
  readonly disagreements: readonly string[];
}

const OPTIONS = {
  quick: boolean({ default: false, doc: "" }),
  backend: nullable(choice(["native", "wasm"], { doc: "" })),
  threads: integer({ default: 1, min: 1, max: 1024, doc: "" }),
};

function chooseCases(only: CaseOptions["only"], quick: boolean): Case[] {
  const cases = allCases(quick);
  if (only === undefined) return cases;
  if (!Array.isArray(only) || only.length === 0 || only.some((word) => typeof word !== "string")) {
    throw new SubspaceError("INVALID_OPTION", `only must be a list of names, such as ["LDA"], not ${show(only)}.`);
  }
  const matches = (word: string, { name, subject, kind }: Case) =>
    [name, subject, kind].some((known) => known.toLowerCase() === word.toLowerCase());
  const unknown = only.find((word) => !cases.some((one) => matches(word, one)));
  if (unknown === undefined) return cases.filter((one) => only.some((word) => matches(word, one)));
  const known = [...KINDS, ...new Set(cases.map(({ subject }) => subject))];
  const help = suggestion(unknown, known) || ` The choices are: ${known.join(", ")}.`;
  throw new SubspaceError("INVALID_OPTION", `There is no benchmark ${show(unknown)}.${help}`);
}

const describe = ({ name, subject, kind, size }: Case): CaseDescription => ({ name, subject, kind, size });

/** The cases that `benchmark` would run. */
export function benchmarkCases({ only, quick = false }: CaseOptions = {}): CaseDescription[] {
  return chooseCases(only, quick).map(describe);
}

function hardware(): BenchmarkResult["hardware"] {
  if (node === undefined) return { cores: coreCount(), runtime: navigator.userAgent };
  const cpu = node.getBuiltinModule("node:os").cpus()[0]?.model;
  return { cpu, cores: coreCount(), runtime: `Node ${node.versions.node}` };
}

export function summarise(cases: readonly CaseResult[]): Pick<BenchmarkResult, "geometricMean" | "disagreements"> {
  const means = ["all", ...KINDS].flatMap((group) => {
    const logs = cases.flatMap(({ kind, ratio }) => (ratio && [kind, "all"].includes(group) ? Math.log(ratio) : []));
    return logs.length === 0 ? [] : [[group, Math.exp(logs.reduce((sum, log) => sum + log) / logs.length)]];
  });
  const unlike = cases.filter(({ difference = 0 }) => !(difference <= TOLERANCE));
  return { geometricMean: Object.fromEntries(means), disagreements: unlike.map(({ name }) => name) };
}

function slicing(threads: number, signal: AbortSignal | undefined): RunOn {
  let lastTurn = performance.now();
  return async (backend, slice) => {
    if (performance.now() - lastTurn > SLICE_MILLISECONDS) {
      await new Promise((resume) => setTimeout(resume));
      lastTurn = performance.now();
    }
    if (signal?.aborted) throw new SubspaceError("ABORTED", "The benchmark was aborted.", { cause: signal.reason });
    return runningOn(backend, threads, slice);
  };
}

/**
 * Times the kernels, and the fit and use of every method, on this thread. The event loop gets a turn between runs, but
 * one run can take some tenths of a second, so a page does best to call it in a worker.
 *
 * @example const { cases } = await benchmark({ only: ["kernel", "LDA"] });
 */
export async function benchmark(options: BenchmarkOptions = {}): Promise<BenchmarkResult> {
  const { only, signal, onProgress, ...plain } = options;
  const { quick, backend, threads } = resolveOptions("benchmark", OPTIONS, plain);
  const chosen = chooseCases(only, quick);
  const inUse = (await init()).name;
  const names: BackendName[] = backend === null ? [...new Set([inUse, "wasm"] as const)] : [backend];
  const byBackend = <T>(values: readonly T[]) => Object.fromEntries(names.map((name, i) => [name, values[i]]));
  const runOn = slicing(threads, signal);
  const infos = names.map((name) => runningOn(name, threads, backendInfo));

  const cases: CaseResult[] = [];
  for (const one of chosen) {
    const work = await runOn(names[0], one.prepare);
    const { answers, medians, rounds } = await measure(work, names, EFFORTS[quick ? "quick" : "full"], runOn);
    const compared = names.length > 1 && {
      ratio: medians[1] / medians[0],
      difference: relativeDifference(answers[0], answers[1]),
    };
    const latest = { ...describe(one), milliseconds: byBackend(medians), rounds, ...compared };
    cases.push(latest);
    onProgress?.({ done: cases.length, total: chosen.length, latest });
  }
  const backends = byBackend(infos.map(({ blas, threads }) => ({ blas, threads })));
  return { hardware: hardware(), backends, quick, cases, ...summarise(cases) };
}
