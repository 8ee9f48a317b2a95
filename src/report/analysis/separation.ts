// The held-out samples, placed by their class scores alone.
import { Matrix } from "../../core/matrix.js";
import { sum } from "../../core/views.js";
import { groupBy } from "../../evaluation/trial.js";
import { flatten, MOST_CLASSES } from "../pictures/embed.js";
import { heightOf, sampleOf } from "../pictures/sample.js";
import type { Embedding, Predictions } from "../sections.js";

const MOST_POINTS = 800;
/** Smaller probabilities all say the same, and their logarithms would swamp the picture. */
const LEAST_PROBABILITY = 1e-4;

/** Undefined without scores, or for more classes than one cloud can show. */
export function separationOf({ samples, classes, areProbabilities }: Predictions): Embedding | undefined {
  if (samples[0]?.scores === undefined || classes.length < 2 || classes.length > MOST_CLASSES) return undefined;
  const firsts = groupBy(samples, ({ row }) => `${row}`).map(([first]) => first);
  const shown = sampleOf([...firsts.keys()], MOST_POINTS).map((i) => firsts[i]);
  // A class that a fold never met has no score, and takes the lowest that there is.
  const finite = shown.flatMap(({ scores = [] }) => scores.filter(Number.isFinite));
  const [least, most] = [Math.min(0, ...finite), Math.max(0, ...finite)];
  const table = shown.map(({ scores = [] }) => scores.map((score) => Math.min(Math.max(score, least), most)));
  const measure = areProbabilities ? "probabilities" : "scores";
  const place = (xs: readonly (readonly number[])[], how: string) => ({
    title: "Held-out samples",
    classes,
    points: shown.map(({ scores: _, ...sample }, i) => ({
      ...sample,
      x: xs[i][0],
      y: xs[i][1] ?? heightOf(sample.row),
    })),
    caption: [
      `Each is placed by the class ${measure} from a model that had not seen it, ${how}.`,
      firsts.length < samples.length && "A sample that was tested several times shows its first test.",
      shown.length < firsts.length && `It shows a random ${shown.length} of ${firsts.length}.`,
    ]
      .filter(Boolean)
      .join(" "),
  });
  if (classes.length === 2) {
    const x = areProbabilities ? `Probability of ${classes[1]}` : `Margin of ${classes[1]} over ${classes[0]}`;
    const xs = table.map(([, second]) => [second]);
    return {
      ...place(xs, "from left to right; heights are random"),
      axes: { x },
      boundary: areProbabilities ? 0.5 : 0,
    };
  }
  const centred = table.map((row) => {
    const logits = areProbabilities ? row.map((p) => Math.log(Math.max(p, LEAST_PROBABILITY))) : row;
    return logits.map((logit) => logit - sum(logits) / logits.length);
  });
  const flat = flatten(Matrix.from(centred));
  if (flat === undefined) return undefined;
  const name = (k: number) => `Axis ${k} of the ${areProbabilities ? "log-probabilities" : "class scores"}`;
  return {
    ...place(flat.plane.toArray(), flat.how),
    axes: { x: name(1), y: flat.plane.cols > 1 ? name(2) : undefined },
  };
}
