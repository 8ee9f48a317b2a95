import { describe, expect, test } from "vitest";
import { distances, multiply } from "../../../src/core/linalg.js";
import { KNeighborsClassifier, LDA, Pipeline, SpanCoordinates } from "../../../src/index.js";
import { FAMILIES, nameOf } from "../../../src/methods/auto/families.js";
import { REPRESENTATION_NAMES, stepsFor } from "../../../src/methods/auto/representations.js";
import { expectClose } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, mapValues, randomMatrix } from "../../support/data.js";

const countsOf = (rows, cols, seed) => mapValues(randomMatrix(rows, cols, seed), (x) => Math.floor(Math.exp(1 + x)));

onBothBackends("SpanCoordinates", () => {
  // More columns than one block of them.
  const [wide, queries] = [countsOf(14, 600, 3), countsOf(5, 600, 4)];
  test.each(REPRESENTATION_NAMES)("the span keeps the lengths and distances of %s", (representation) => {
    const imageShape = representation === "orientations" ? [20, 30] : null;
    const steps = stepsFor(representation, imageShape);
    const plain = steps.length > 0 ? new Pipeline(steps).fit(wide) : { transform: (A) => A };
    const span = new SpanCoordinates({ representation, imageShape }).fit(wide);
    const geometry = (model, unit) => {
      const [A, B] = [queries, wide].map((rows) => mapValues(model.transform(rows), (value) => value / unit));
      return [distances(A, B), multiply(A, B, { transposeB: true })];
    };
    const [actual, expected] = [geometry(span, 1), geometry(plain, representation === "snv" ? Math.sqrt(599) : 1)];
    for (const k of [0, 1]) expectClose(actual[k], expected[k], 1e-8);
    expect(span.transform(queries).cols).toBeLessThanOrEqual(15);
  });
});

describe("from the span, a method gives the scores that it gives from the columns, unless it declares readsColumns", () => {
  const [train, { X: queries }] = [1, 2].map((seed) => blobs({ rows: 24, features: 50, spread: 4, seed }));
  const shape = { rows: 24, features: 50, classes: 3, views: 1 };
  const racing = FAMILIES.slice(1).filter(({ Method }) => Method !== LDA && !Method.declaration.readsColumns);
  test.each(racing.map((family) => [nameOf(family), family]))("%s", (_, { Method, variants }) => {
    const [direct, fromSpan] = [[], [new SpanCoordinates()]].map((front) => {
      const step = new Method(variants(shape, shape)[0]);
      const last = step.roles.includes("classifier") ? [] : [new KNeighborsClassifier({ nNeighbors: 1 })];
      return new Pipeline([...front, step, ...last]).fit(train.X, train.y).decisionFunction(queries);
    });
    expectClose(fromSpan, direct, 1e-3);
  });
});
