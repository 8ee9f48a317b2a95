// Whether AutoClassifier's figures are true, on simulated rows, where many new ones tell the truth:
//   npm run bench:auto-coverage -- [RUNS]
import { Random } from "../src/core/random.js";
import { confidenceOf, type Figures, meansOf, printFigures } from "./figures.js";
import { libraryAt } from "./release.js";
import { hardware, randomMatrix } from "./timing.js";

const [FEATURES, NEW_ROWS] = [200, 1000];

/** One unit in `period` is of class 1, which is shifted in every column. A unit is `copies` rows that lie close. */
const DESIGNS = {
  noise: { units: 60, period: 2, shift: 0, copies: 1 },
  signal: { units: 60, period: 2, shift: 0.2, copies: 1 },
  groups: { units: 24, period: 2, shift: 0.25, copies: 3 },
  "rare class": { units: 60, period: 10, shift: 0.3, copies: 1 },
};

const { AutoClassifier, init } = await libraryAt();
console.log(hardware, (await init({ threads: 1 })).blas);

function draw({ units, period, shift, copies }: typeof DESIGNS.noise, random: Random) {
  const groups = Array.from({ length: units * copies }, (_, row) => row % units);
  const y = groups.map((unit) => Number(unit % period === 0));
  const X = randomMatrix(units, FEATURES, random).selectRows(groups);
  for (let at = 0; at < X.data.length; at++) X.data[at] += shift * y[Math.floor(at / FEATURES)] + 0.2 * random.normal();
  return { X: X.toArray(), y, groups: copies > 1 ? groups : undefined };
}

const table: Record<string, Figures> = {};
for (const [name, design] of Object.entries(DESIGNS)) {
  const random = new Random(1);
  const runs = Array.from({ length: Number(process.argv[2] ?? 100) }, (): Figures => {
    const [{ X, y, groups }, fresh] = [design, { ...design, units: NEW_ROWS, copies: 1 }].map((each) =>
      draw(each, random),
    );
    const model = new AutoClassifier().fit(X, y, { groups });
    const { interval = [0, 0], betterThanChance } = model.comparison.holdout ?? {};
    const probabilities = model.predictProba(fresh.X);
    const truth = model.score(fresh.X, fresh.y);
    return {
      accuracy: 100 * truth,
      confidence: confidenceOf(probabilities),
      "above 0.9": (100 * probabilities.data.filter((probability) => probability > 0.9).length) / NEW_ROWS,
      "interval holds": interval[0] <= truth && truth <= interval[1] ? 100 : 0,
      "beats chance": betterThanChance ? 100 : 0,
    };
  });
  table[name] = meansOf(runs);
}
printFigures(table);
