import { expect, test } from "vitest";
import * as built from "../../../dist/index.js";
import { AutoClassifier } from "../../../src/index.js";
import { expectClose } from "../../support/assertions.js";
import { blobs, randomMatrix, range, subset } from "../../support/data.js";

const tall = blobs({ rows: 1600, features: 8, spread: 2 });
const options = { methods: ["LDA", "RidgeClassifier"] };

test("the tested choice is the final one, and its members learn from all the rows", () => {
  const model = new AutoClassifier(options).fit(tall.X, tall.y);
  const { holdout, chosen } = model.comparison;
  const rest = subset(
    tall,
    range(1600).filter((row) => !holdout.rows.includes(row)),
  );
  const blind = new AutoClassifier({ ...options, holdout: 0 }).fit(rest.X, rest.y);
  expect([chosen, holdout.predictions]).toEqual([
    blind.comparison.chosen,
    blind.predict(tall.X.selectRows(holdout.rows)),
  ]);
  for (const member of model.members) {
    expectClose(member.decisionFunction(tall.X), member.clone().fit(tall.X, tall.y).decisionFunction(tall.X), 1e-8);
  }
  expect(model.history).toHaveLength(100);
});

test("workers make the same model", async () => {
  const [here, there] = [new built.AutoClassifier(options), new built.AutoClassifier(options)];
  await there.fitAsync(tall.X.toArray(), tall.y);
  expect(built.save(there)).toEqual(built.save(here.fit(tall.X.toArray(), tall.y)));
});

test("Nystroem features find a boundary that is not linear", () => {
  const X = randomMatrix(1300, 2);
  const y = range(1300).map((row) => Number(X.get(row, 0) * X.get(row, 1) > 0));
  const { comparison } = new AutoClassifier({ methods: ["LDA", "Nystroem"], holdout: 0, folds: 2 }).fit(X, y);
  expect(comparison.chosen[0]).toMatch(/Nystroem\(nComponents 500.* → LDA$/);
  expect(comparison.results[0].accuracy.mean).toBeGreaterThan(0.9);
});

test("rows like embeddings are ranked on two halves", () => {
  const [train, fresh] = [2000, 300].map((rows) => blobs({ rows, features: 600, spread: 8, seed: rows }));
  const model = new AutoClassifier({ methods: ["LDA"], holdout: 0 }).fit(train.X, train.y);
  expect(model.comparison.splits).toBe(2);
  // The centres lie 4.3 deviations apart, so the best possible is 97 %.
  expect(model.score(fresh.X, fresh.y)).toBeGreaterThan(0.9);
});
