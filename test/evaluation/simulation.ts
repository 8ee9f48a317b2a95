// Draws data sets from a known population, to see how often a holdout's interval and p-value tell the truth.
import { Random } from "../../src/core/random.js";
import { scoreHoldout } from "../../src/evaluation/holdout.js";
import { pick } from "../../src/evaluation/labelled-data.js";
import { balancedAccuracy, groupKFold, RidgeClassifier } from "../../src/index.js";
import { range } from "../support/data.js";

const FEATURES = 40;

/** `sizes` counts each class's subjects. Each has `replicates` rows about a centre of its own, `spread` from its class's. */
export function simulate({ runs, sizes, shift = 0, replicates = 1, spread = 1, folds = 5 }) {
  const random = new Random(1);
  const draw = (times, rowsEach) => {
    const subjects = sizes.flatMap((size, label) => Array(size * times).fill(label));
    const X = subjects.flatMap((label) => {
      const centre = range(FEATURES).map((j) => spread * random.normal() + (j % 4 === label ? shift : 0));
      return range(rowsEach).map(() => centre.map((value) => value + 0.5 * random.normal()));
    });
    const groups = X.map((_, row) => Math.floor(row / rowsEach));
    return { X, y: pick(subjects, groups), groups };
  };
  const population = draw(Math.ceil(1500 / sizes.reduce((a, b) => a + b)), 1);
  const counts = { covered: 0, balancedCovered: 0, significant: 0 };
  for (let seed = 0; seed < runs; seed++) {
    const { X, y, groups } = draw(1, replicates);
    const fit = (rows) => new RidgeClassifier({ ridgePenalty: "auto" }).fit(pick(X, rows), pick(y, rows));
    const splits = groupKFold(y, groups, { seed }).slice(0, folds);
    const rows = splits.flatMap(({ test }) => test);
    const predictions = splits.flatMap(({ train, test }) => fit(train).predict(pick(X, test)));
    const holdout = scoreHoldout({ y, groups, rows, predictions, folds });
    const predicted = fit(range(y.length)).predict(population.X);
    const accuracy = predicted.filter((label, row) => label === population.y[row]).length / predicted.length;
    const holds = ([low, high], truth) => Number(low <= truth && truth <= high);
    counts.covered += holds(holdout.interval, accuracy);
    counts.balancedCovered += holds(holdout.balancedInterval, balancedAccuracy(population.y, predicted));
    counts.significant += Number(holdout.betterThanChance);
  }
  return Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, count / runs]));
}
