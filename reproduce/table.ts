// The results as the table of docs/reproduction.md.
import type { Experiment, Outcome, Paper } from "./experiment.js";

export interface Row {
  readonly paper: Paper;
  readonly experiment: Experiment;
  readonly outcome: Outcome;
}

/** A figure this far below the published one, or less, counts as reproduced. */
const TOLERANCE = 2;

const mean = (scores: readonly number[]) => scores.reduce((total, score) => total + score, 0) / scores.length;

export function withSpread(scores: readonly number[]): string {
  const variance = mean(scores.map((score) => (score - mean(scores)) ** 2)) * (scores.length / (scores.length - 1));
  return `${mean(scores).toFixed(1)}${scores.length > 1 ? ` ± ${Math.sqrt(variance).toFixed(1)}` : ""}`;
}

const isComparable = ({ experiment }: Row) => experiment.sameData && experiment.published !== null;
const isShort = (row: Row) =>
  isComparable(row) && mean(row.outcome.ours) < (row.experiment.published?.[0] ?? 0) - TOLERANCE;

export function renderTable(rows: readonly Row[]): string {
  const remarks = [...new Set(rows.flatMap(({ experiment }) => experiment.remark ?? []))];
  const lines = rows.map((row, i) => {
    const { paper, experiment, outcome } = row;
    const { method, protocol, published, sameData, baseline, remark } = experiment;
    return [
      rows[i - 1]?.paper === paper ? "" : `${paper.name} (${paper.authors})`,
      `${method === paper.name ? "" : `${method}: `}${protocol}${remark ? ` [${remarks.indexOf(remark) + 1}]` : ""}`,
      published ? `${published[0].toFixed(1)} (${published[1]})` : "",
      isShort(row) ? `**${withSpread(outcome.ours)}**` : withSpread(outcome.ours),
      outcome.chosenOnTraining ? withSpread(outcome.chosenOnTraining) : "",
      `${mean(outcome.baseline).toFixed(1)}${baseline ? ` (${baseline})` : ""}`,
      sameData ? "yes" : "no",
    ];
  });
  const header = ["Paper", "Protocol", "Published", "Ours", "Chosen on training rows", "Baseline", "Same data"];
  const [comparable, short] = [isComparable, isShort].map((test) => rows.filter(test).length);
  return [
    `Of the ${comparable} rows with the same data, ${comparable - short} are within ${TOLERANCE} points of the published figure or above it. The others are in bold.`,
    [header, header.map(() => "---"), ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n"),
    remarks.map((remark, i) => `${i + 1}. ${remark}`).join("\n"),
  ].join("\n\n");
}
