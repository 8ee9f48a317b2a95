// `subspace rank` without --model: score a metric on identities that it has not seen, and save it.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { count } from "../../core/errors.js";
import type { Label } from "../../core/labels.js";
import { backendInfo } from "../../core/runtime.js";
import { type Scores, summarize } from "../../evaluation/class-scores.js";
import { multiQuery, multiShot } from "../../evaluation/pooling.js";
import { cmc, meanAveragePrecision, pur } from "../../evaluation/ranking.js";
import type { ImageOptions } from "../../io/data/dataset.js";
import { writeAtomically } from "../../io/files.js";
import { saveWithNotes } from "../../io/model/save.js";
import { scoreHeadline } from "../../report/summaries.js";
import { type CommonFlags, usageError } from "../flags.js";
import { note, percent, print, refuseToOverwrite, toTable } from "../output.js";
import { withProgress } from "../progress.js";
import { checkReportPath, nameOf, type ReportFlags, writeReport } from "../report.js";
import { chooseDescriptor, distancesOf, type FittedMatcher, Matcher, type MatcherFlags } from "./matcher.js";
import { byFolder, readCameras, readTrials, type Trial, type TrialFlags } from "./protocol.js";

const RANKS = [1, 5, 10, 20];

export interface ScoreFlags extends CommonFlags, MatcherFlags, TrialFlags, ImageOptions, ReportFlags {
  multiShot?: boolean;
  multiQuery?: boolean;
}

/** A model can hold hundreds of megabytes, and V8 would let several dead ones pile up before it freed them. */
function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("globalThis.gc?.()");
}

function scoreTrial({ learner, describe, pipeline }: FittedMatcher, trial: Trial, y: Label[], flags: ScoreFlags) {
  const labelsOf = (rows: readonly number[]) => rows.map((row) => y[row]);
  const single = [describe(trial.probes), labelsOf(trial.probes)] as const;
  const [probes, probeLabels] = flags.multiQuery ? multiQuery(...single) : single;
  const byImage = [
    distancesOf(learner, probes, describe(trial.gallery)),
    probeLabels,
    labelsOf(trial.gallery),
  ] as const;
  const [distances, ofProbes, ofGallery] = flags.multiShot ? multiShot(...byImage) : byImage;
  return {
    curve: cmc(distances, ofProbes, ofGallery),
    mAP: meanAveragePrecision(distances, ofProbes, ofGallery),
    pur: pur(distances, ofProbes, ofGallery),
    warnings: pipeline.warnings,
  };
}

function summarizeTrials(results: readonly ReturnType<typeof scoreTrial>[]) {
  // A rank beyond a small gallery has found every match.
  const atRank = (rank: number) => summarize(results.map(({ curve }) => curve[rank - 1] ?? 1));
  return {
    cmc: Object.fromEntries(RANKS.map((rank) => [rank, atRank(rank)])),
    mAP: summarize(results.map(({ mAP }) => mAP)),
    pur: summarize(results.map((result) => result.pur)),
  };
}

function describeProtocol(trials: number, flags: ScoreFlags): string {
  const splits = count(trials, flags.splits === undefined ? "random split" : "fixed split");
  const pooling = `${flags.multiQuery ? ", multi-query" : ""}${flags.multiShot ? ", multi-shot" : ""}`;
  return `${splits} of the identities${pooling}`;
}

function namedScores(scores: ReturnType<typeof summarizeTrials>): [name: string, scores: Scores][] {
  const ranks = RANKS.map((rank): [string, Scores] => [`rank ${rank}`, scores.cmc[rank]]);
  return [...ranks, ["mAP", scores.mAP], ["PUR", scores.pur]];
}

function scoreLines(scores: ReturnType<typeof summarizeTrials>, flags: ScoreFlags): string[][] {
  const line = (name: string, { mean, std, folds }: Scores) => [
    name,
    percent(mean) + (folds.length > 1 ? ` ± ${(100 * std).toFixed(1)}` : ""),
  ];
  return [
    ["protocol", describeProtocol(scores.mAP.folds.length, flags)],
    ...namedScores(scores).map((named) => line(...named)),
  ];
}

export async function scoreMetric(probeFolder: string, galleryFolder: string, flags: ScoreFlags): Promise<void> {
  const { output } = flags;
  if (flags.repeats === 0 && output === undefined)
    throw usageError("--repeats 0 scores nothing, so it needs --output.");
  if (flags.repeats === 0 && flags.report !== undefined)
    throw usageError("--repeats 0 scores nothing, so there is nothing to --report.");
  const descriptor = chooseDescriptor(flags);
  const dataset = await readCameras(probeFolder, galleryFolder, flags);
  const { y, imageShape, color, files = [] } = dataset;
  refuseToOverwrite(output, [flags.splits, ...files]);
  checkReportPath(flags, [flags.splits, ...files]);
  const trials = await readTrials(dataset, flags);

  const start = performance.now();
  const matcher = new Matcher(dataset, descriptor, flags);
  const results = await withProgress(
    matcher.method,
    ({ onProgress, onSplit }) =>
      trials.map((trial, i) => {
        const result = scoreTrial(matcher.fit(trial.train, onProgress), trial, y, flags);
        collectGarbage();
        onSplit({ done: i + 1, total: trials.length });
        return result;
      }),
    trials.length,
  );
  const seconds = (performance.now() - start) / 1000;
  const warnings = results.flatMap((result) => result.warnings);

  const { probes, gallery } = byFolder(dataset, [...y.keys()]);
  const sizes = { probes: probes.length, gallery: gallery.length, identities: new Set(y).size };
  const scores = results.length > 0 ? summarizeTrials(results) : undefined;
  const backend = backendInfo().name;
  const images = `${count(sizes.probes, "probe")}, ${count(sizes.gallery, "gallery image")}`;
  const data = `${images}, ${count(sizes.identities, "identity", "identities")}`;
  const model = matcher.stepNames.join(" → ");
  // The table comes first, so that a model that cannot be written does not cost the scores.
  if (!flags.json) {
    const measured = scores
      ? [...scoreLines(scores, flags), ["time", `${seconds.toFixed(2)} s, ${backend} backend`]]
      : [];
    print(toTable([["data", data], ["model", model], ...measured]));
  }
  if (output !== undefined) {
    const { pipeline } = await withProgress(matcher.method, ({ onProgress }) => matcher.fit(undefined, onProgress));
    warnings.push(...pipeline.warnings);
    collectGarbage();
    await writeAtomically(output, saveWithNotes(pipeline, { imageShape, color }));
    note(`Fitted ${matcher.method} to all ${sizes.identities} identities: ${output}`);
  }
  for (const warning of new Set(warnings)) note(warning);
  const names = { method: matcher.method, descriptor: descriptor ?? null, backend };
  if (flags.json)
    print(JSON.stringify({ ...names, ...sizes, splits: trials.length, ...scores, seconds, model: output }));
  if (flags.report === undefined || scores === undefined) return;
  await writeReport(flags.report, {
    title: `${model} on ${nameOf(probeFolder)} and ${nameOf(galleryFolder)}`,
    subtitle: `${data} · ${describeProtocol(trials.length, flags)}`,
    headlines: namedScores(scores).map(([name, score]) => scoreHeadline(name, score)),
    cmc: results.map(({ curve }) => Array.from(curve)),
    notes: [...new Set(warnings)],
  });
}
