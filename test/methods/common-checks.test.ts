// What every estimator must do. A method is under these checks by being declared.
import { Matrix as Dense } from "ml-matrix";
import { describe, expect, test } from "vitest";
import {
  accuracy,
  backendInfo,
  init,
  KNeighborsClassifier,
  load,
  Matrix,
  StandardScaler,
  SubspaceError,
  save,
} from "../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../support/assertions.js";
import { fromBothBackends, onBothBackends } from "../support/backends.js";
import { blobs, mapValues, range, subset } from "../support/data.js";
import { declared, outputsOf } from "../support/examples.js";
import { node } from "../support/processes.js";

const SHAPES = { tall: { rows: 36, features: 12 }, wide: { rows: 24, features: 60 } };
const { X, y } = blobs(SHAPES.tall);
const queries = blobs({ ...SHAPES.tall, seed: 2 }).X;

const withValue = (value) => mapValues(X, (old, i) => (i === 2 * X.cols + 5 ? value : old));
const withColumns = (change) => Matrix.from(X.toArray().map((row) => [...row, ...change(row)]));

const HARD_DATA = {
  "constant and zero columns": { X: withColumns(() => [7, 0]), y },
  "duplicate columns": { X: withColumns((row) => row), y },
  "duplicate rows": subset({ X, y }, [...range(18), ...range(18)]),
  "duplicate rows with different labels": { X: X.selectRows([...range(17), ...range(17)]), y: y.slice(0, 34) },
  "a row of zeros": { X: mapValues(X, (value, i) => (i < X.cols ? 0 : value)), y },
  "a class of one sample": { X, y: y.with(0, 9) },
  "only classes of one sample": { X: X.selectRows(range(8)), y: range(8) },
  "no within-class scatter": blobs({ spread: 0 }),
  "identical rows": { X: mapValues(X, () => 3), y },
  "only zeros": { X: mapValues(X, () => 0), y },
  "two rows": subset({ X, y }, [0, 1]),
  "two classes": blobs({ classes: 2 }),
  "one feature": blobs({ features: 1 }),
  "far more features than rows": blobs({ rows: 12, features: 3000 }),
  "a large offset": { X: mapValues(X, (value) => value + 1e8), y },
  "huge values": { X: mapValues(X, (value) => value * 1e200), y },
  "tiny values": { X: mapValues(X, (value) => value * 1e-200), y },
};
const NAMED_CAUSES = ["DEGENERATE_DATA", "INVALID_OPTION", "NUMERICAL_FAILURE"];

/** The rows with one more column. */
const withColumn = (A, valueAt) => Matrix.from(A.toArray().map((row, i) => row.toSpliced(5, 0, valueAt(i))));
/** Values of one number that differ by rounding: in step with the classes, and not. */
const ROUNDED = [(i) => (i % 3 ? 0.3 : 0.1 + 0.2), (i) => (i % 2 ? 0.3 : 0.1 + 0.2)];

/** Classes of unequal size, which is where a swamped model shows, with a column that is constant in one of them. */
function unequalClasses(seed) {
  const { X, y } = subset(
    blobs({ rows: 60, seed }),
    range(60).filter((row) => row % 3 === 0 || row < 27),
  );
  return { X: withColumn(X, (i) => (y[i] === 0 ? 0 : i % 2)), y };
}
const UNITS = [1e-12, 1e-6, 0.01, 100, 1e6, 1e12];

/** Two easy classes, centred, so that they lie on one line through the origin. */
const twoClasses = (seed) => blobs({ classes: 2, features: 30, seed });
const centring = new StandardScaler().fit(twoClasses(1).X);
const [centred, centredQueries] = [1, 2].map((seed) => ({
  ...twoClasses(seed),
  X: centring.transform(twoClasses(seed).X),
}));

/** The labels that a fitted model gives new rows, by its clusters or the nearest training row if it has no `predict`. */
function labelsFrom(model, train, rows) {
  if (model.roles.includes("classifier")) return model.predict(rows);
  if (model.roles.includes("clusterer")) {
    return model.labels.map((cluster) => train.y[model.labels.indexOf(cluster)]);
  }
  if (model.roles.includes("metric")) {
    const distances = model.distances(rows, train.X).toArray();
    return distances.map((row) => train.y[row.indexOf(Math.min(...row))]);
  }
  return new KNeighborsClassifier({ nNeighbors: 1 })
    .fit(model.transform(train.X), train.y)
    .predict(model.transform(rows));
}

function expectAlike(actual, expected, compareEmbeddings = expectClose) {
  const { transform, predict, ...scores } = expected;
  expect(actual.predict).toEqual(predict);
  if (transform) compareEmbeddings(actual.transform, transform, 1e-6);
  for (const name of Object.keys(scores)) expectClose(actual[name], scores[name], 1e-6);
}

describe.each(declared)("$name", ({ name, roles, supervised, Method, create }) => {
  const fit = (data, context = undefined) => create(data.X.cols ?? X.cols).fit(data.X, data.y, context);
  const refused = create(X.cols).acceptsMissing ? Infinity : Number.NaN;
  // Left out, not skipped, for a method without the role: a skip here means missing data.
  const asA = (role) => (roles.includes(role) ? test : () => {});

  test("is exported under its declared name, and has the methods of its roles", () => {
    expect(Method.name).toBe(name);
    expect("transform" in Method.prototype).toBe(roles.includes("transformer"));
    expect("score" in Method.prototype).toBe(roles.includes("classifier"));
    expect("distances" in Method.prototype).toBe(roles.includes("metric"));
    expect("fitPredict" in Method.prototype).toBe(roles.includes("clusterer"));
    expect("featureScores" in Method.prototype).toBe(roles.includes("selector"));
  });

  test("accepts every value in its search grids", () => {
    const model = create(X.cols);
    expect(model.clone().options).toEqual(model.options);
    for (const [option, { grid = [], read }] of Object.entries(Method.declaration.options)) {
      for (const value of grid) expect(read(value, option), option).toBeDefined();
    }
  });

  test("refuses an unknown option, and a wrong value for each known one", () => {
    expectError(() => create(X.cols, { nonsense: 1 }), "INVALID_OPTION", /no option "nonsense"/);
    for (const option of Object.keys(Method.declaration.options)) {
      expectError(() => create(X.cols, { [`${option}s`]: 1, [`${option}x`]: 1 }), "INVALID_OPTION", /Did you mean/);
      for (const value of [Number.NaN, Infinity, "nonsense"]) {
        expectError(() => create(X.cols, { [option]: value }), "INVALID_OPTION", option);
      }
    }
  });

  test.each(Object.entries(SHAPES))("native agrees with WASM on %s data", async (_, shape) => {
    const [native, wasm] = await fromBothBackends(() => outputsOf(fit(blobs(shape)), blobs({ ...shape, seed: 2 }).X));
    expectAlike(wasm, native);
    if (roles.includes("clusterer"))
      expect(new Set(await fromBothBackends(() => fit(blobs(shape)).labels.join())).size).toBe(1);
  });

  test("forms no d×d matrix: 10,000 features fit in a WASM heap of 200 MB", () => {
    const program = `
      import { init, methods, Matrix } from "./dist/bundled/index.js";
      await init({ backend: "wasm" });
      const X = new Matrix(70, 10_000, Float64Array.from({ length: 700_000 }, (_, i) => 1 + Math.sin(i * i)));
      const y = Array.from({ length: 70 }, (_, row) => row % 3);
      const options = ${JSON.stringify(create(10_000, "maxIter" in Method.declaration.options ? { maxIter: 3 } : {}).options)};
      console.log(new (methods.find(({ name }) => name === "${name}"))(options).fit(X, y, { viewWidths: ${Method.declaration.multiView ? "[5000, 5000]" : "undefined"} }).isFitted);`;
    // 3,200 pages of 64 kB; a d×d matrix alone would take 800 MB.
    const { stdout, stderr } = node(["--wasm-max-mem-pages=3200", "--input-type=module", "-e", program]);
    expect([stdout, stderr]).toEqual(["true\n", ""]);
  });

  test("frees all that a fit allocates, however the fit ends", async () => {
    await init({ backend: "wasm" });
    const exercise = () => {
      outputsOf(fit({ X, y }), queries);
      const stop = () => {
        throw new Error("stop");
      };
      for (const data of [{ X, y }, HARD_DATA["identical rows"], HARD_DATA["huge values"]]) {
        try {
          fit(data, { onProgress: stop });
        } catch {}
      }
      return backendInfo().heapBytes;
    };
    const settled = exercise();
    // The allocator's own padding varies a little; one leaked matrix of this data is larger.
    expect(Math.max(...range(5).map(exercise)) - settled).toBeLessThan(256);
  });

  onBothBackends("checks", () => {
    test("leaves its inputs unchanged, and keeps no reference to them", () => {
      const [rows, labels, asked] = [Matrix.from(X), [...y], Matrix.from(queries)];
      const model = fit({ X: rows, y: labels });
      const before = outputsOf(model, asked);
      expect([rows, labels, asked]).toEqual([X, y, queries]);
      rows.data.fill(0);
      labels.fill(0);
      asked.data.fill(0);
      expect(outputsOf(model, queries)).toEqual(before);
    });

    test("gives the same when fitted twice, whatever came between", () => {
      const model = fit({ X, y });
      const first = save(model);
      model.fit(...Object.values(blobs({ rows: 40, classes: 4, seed: 5 })));
      expect(save(model.fit(X, y))).toEqual(first);
    });

    test("saves and loads exactly", () => {
      const model = fit({ X, y: y.map((label) => ["a", "é", "3"][label]) });
      const loaded = load(save(model));
      expect(loaded).toBeInstanceOf(Method);
      expect(loaded).toEqual(model);
      expect(outputsOf(loaded, queries)).toEqual(outputsOf(model, queries));
    });

    asA("transformer")("fitTransform equals fit, then transform", () => {
      expect(create(X.cols).fitTransform(X, y)).toEqual(fit({ X, y }).transform(X));
    });

    test("treats a row alone as it does in a batch", () => {
      const model = fit({ X, y });
      const batch = outputsOf(model, queries);
      for (const [method, alone] of Object.entries(outputsOf(model, [queries.row(7)]))) {
        if (method === "predict") expect(alone).toEqual([batch.predict[7]]);
        else if (method === "distances")
          expectClose(model.distances([queries.row(7)], queries), batch.distances.row(7), 1e-9);
        else expectClose(alone, batch[method].row(7), 1e-9);
      }
    });

    test.each(Object.entries(SHAPES))("does not depend on row order, on %s data", (_, shape) => {
      const [data, asked] = [blobs(shape), blobs({ ...shape, seed: 2 }).X];
      const shuffled = subset(
        data,
        range(shape.rows).map((row) => (7 * row + 3) % shape.rows),
      );
      expectAlike(outputsOf(fit(shuffled), asked), outputsOf(fit(data), asked), expectSameGeometry);
    });

    test("does not depend on label type, and returns labels as they were given", () => {
      const numbers = y.map((label) => [2, 10, 33][label]);
      const expected = outputsOf(fit({ X, y: numbers }), queries);
      expect(outputsOf(fit({ X, y: Int32Array.from(numbers) }), queries)).toEqual(expected);
      const asText = roles.includes("classifier") ? { ...expected, predict: expected.predict.map(String) } : expected;
      expect(outputsOf(fit({ X, y: numbers.map(String) }), queries)).toEqual(asText);
    });

    test("takes every form of matrix", () => {
      const expected = outputsOf(fit({ X, y }), queries);
      const forms = [
        (A) => A.toArray(),
        (A) => A.toArray().map((row) => Float64Array.from(row)),
        (A) => ({ rows: A.rows, cols: A.cols, data: [...A.data] }),
        (A) => new Dense(A.toArray()),
      ];
      for (const form of forms) expect(outputsOf(fit({ X: form(X), y }), form(queries))).toEqual(expected);
    });

    asA("classifier")("gives a score for each class, of which the largest is the prediction", () => {
      // Overlapping classes make close votes, and equal rows with different labels make exact ties.
      const overlapping = (seed) => blobs({ rows: 40, classes: 5, spread: 5, seed });
      const contradicted = { X: X.selectRows([...range(36), 1, 2]), y: [...y, 0, 0] };
      for (const data of [overlapping(1), HARD_DATA["two classes"], contradicted]) {
        const model = fit(data);
        for (const rows of [data.X, overlapping(2).X]) {
          const scores = model.decisionFunction(rows);
          expect([scores.rows, scores.cols]).toEqual([rows.rows, model.classes.length]);
          const largest = scores.toArray().map((row) => model.classes[row.indexOf(Math.max(...row))]);
          expect(largest).toEqual(model.predict(rows));
        }
      }
    });

    asA("classifier")("learns well separated classes", () => {
      expect(fit({ X, y }).score(queries, y)).toBeGreaterThan(0.9);
    });

    test.each(["alone", "behind StandardScaler"])(
      "takes a column that is constant but for rounding as constant, %s",
      (place) => {
        const labelsWith = (inTraining, inQueries) => {
          const given = [withColumn(X, inTraining), withColumn(queries, inQueries)];
          const scaler = new StandardScaler().fit(given[0]);
          const [rows, asked] = place === "alone" ? given : given.map((A) => scaler.transform(A));
          return labelsFrom(fit({ X: rows, y }), { X: rows, y }, asked);
        };
        const expected = labelsWith(
          () => 0.3,
          () => 0.3,
        );
        for (const rounded of ROUNDED) expect(labelsWith(rounded, () => Math.fround(0.3))).toEqual(expected);
      },
    );

    // Descriptors of 8-bit images have a unit by definition, and category codes have none.
    const settings = ["LOMO", "StripeDescriptor", "OneHotEncoder"].includes(name) ? [] : [{}];
    if (Method.declaration.options.normalize?.default) settings.push({ normalize: false });
    if (Method.declaration.options.kernel) settings.push({ kernel: "linear" });
    for (const options of settings) {
      test(`does as well in any unit, or warns of the option to change, with ${JSON.stringify(options)}`, () => {
        const [train, asked] = [1, 2].map(unequalClasses);
        const inUnit = (unit) => {
          const [rows, others] = [train, asked].map((data) => mapValues(data.X, (value) => value * unit));
          const model = create(rows.cols, options).fit(rows, train.y);
          return {
            warnings: model.warnings,
            score: accuracy(asked.y, labelsFrom(model, { ...train, X: rows }, others)),
          };
        };
        const usual = inUnit(1);
        expect(usual.warnings.join()).not.toContain("swamps");
        // Options that turn a method's own scaling off are for data in about the right unit.
        for (const unit of Object.keys(options).length === 0 ? UNITS : [1e-6, 0.01, 100]) {
          const { score, warnings } = inUnit(unit);
          const blamed = /^With (\w+) .*swamps the data.*Standardise/.exec(warnings.join())?.[1];
          if (blamed === undefined) expect(score, `× ${unit}`).toBeGreaterThan(usual.score - 0.06);
          else expect(Method.declaration.options).toHaveProperty(blamed);
        }
      });
    }

    asA("classifier")("learns two centred classes, or warns that it cannot", () => {
      const model = fit(centred);
      if (model.warnings.length === 0) expect(model.score(centredQueries.X, centredQueries.y)).toBeGreaterThan(0.9);
      else expect(model.warnings).toEqual([expect.stringContaining("cannot tell a row from its negative")]);
    });

    asA("selector")("scores every feature, and selects the best first", () => {
      const { featureScores, selectedFeatures } = fit({ X, y });
      expect(featureScores.filter(Number.isFinite)).toHaveLength(X.cols);
      expect(new Set(selectedFeatures).size).toBe(selectedFeatures.length);
      const best = [...featureScores].sort((a, b) => b - a).slice(0, selectedFeatures.length);
      expect(selectedFeatures.map((feature) => featureScores[feature])).toEqual(best);
    });

    asA("metric")("puts each row nearest to one of its class", () => {
      const nearest = fit({ X, y })
        .distances(queries, X)
        .toArray()
        .map((row) => y[row.indexOf(Math.min(...row))]);
      expect(accuracy(y, nearest)).toBeGreaterThan(0.9);
    });

    asA("clusterer")("finds well separated classes, and numbers them alike in any row order", () => {
      const labels = create(X.cols).fitPredict(X);
      expect(labels).toEqual(y.map((label) => labels[label]));
      expect(labels.slice(0, 3).sort()).toEqual([0, 1, 2]);
      expect(fit({ X: X.toArray().reverse() }).labels.reverse()).toEqual(labels);
    });

    test("names the cause when used before fit, or on bad rows", () => {
      const model = fit({ X, y });
      for (const method of Object.keys(outputsOf(model, queries))) {
        expectError(() => create(X.cols)[method](X), "NOT_FITTED", `${name} is not fitted`);
        expectError(() => model[method]([[1, 2]]), "SHAPE_MISMATCH", /2 columns.*fitted on 12/);
        expectError(() => model[method](withValue(refused)), "INVALID_INPUT", `${refused} at row 2, column 5`);
        expectError(() => model[method]([]), "INVALID_INPUT", /empty/);
      }
    });

    test("names the cause of bad training data, and keeps the earlier model", () => {
      const model = fit({ X, y });
      const before = save(model);
      const refuses = (rows, labels, code, message) => expectError(() => model.fit(rows, labels), code, message);
      refuses(withValue(refused), y, "INVALID_INPUT", `${refused} at row 2, column 5`);
      refuses(withValue(-Infinity), y, "INVALID_INPUT", /-Infinity at row 2, column 5/);
      refuses([[1, 2], [3]], [0, 1], "INVALID_INPUT", /ragged: row 1/);
      refuses([[1], [null]], [0, 1], "INVALID_INPUT", /null at row 1, column 0/);
      refuses([], [], "INVALID_INPUT", /no rows/);
      refuses([[], []], [0, 1], "INVALID_INPUT", /no columns/);
      if (supervised) {
        refuses(X, undefined, "INVALID_INPUT", /needs labels/);
        refuses(X, y.slice(1), "SHAPE_MISMATCH", /36 rows.*35 labels/);
        refuses(X, y.with(4, Number.NaN), "INVALID_INPUT", /NaN at row 4/);
        refuses(X, Array(36).fill("a"), "DEGENERATE_DATA", /two classes/);
      }
      expectError(() => model.fit(queries, y, { signal: AbortSignal.abort() }), "ABORTED", /aborted/);
      expect(save(model)).toEqual(before);
    });

    test("reports each iteration, and stops at the one that aborts", () => {
      const reported = [];
      const model = fit({ X, y }, { onProgress: ({ objective }) => reported.push(objective) });
      expect(reported).toEqual(model.history);
      expect(model.nIter).toBe(reported.length);
      if (model.nIter === 0) return;
      const before = save(model);
      const controller = new AbortController();
      const onProgress = ({ iteration }) => controller.abort(iteration);
      expectError(() => model.fit(queries, y, { signal: controller.signal, onProgress }), "ABORTED", name);
      expect(save(model)).toEqual(before);
    });

    test.each(Object.entries(HARD_DATA))("gives finite output or names the cause, with %s", (_, data) => {
      let outputs: object;
      try {
        outputs = outputsOf(load(save(fit(data))), data.X);
      } catch (error) {
        expect(error).toBeInstanceOf(SubspaceError);
        expect(NAMED_CAUSES, error.message).toContain(error.code);
        return;
      }
      const { predict = [], ...matrices } = outputs;
      expect(predict.every((label) => (supervised ? data.y.includes(label) : Number.isInteger(label)))).toBe(true);
      for (const matrix of Object.values(matrices)) {
        expect(matrix.rows).toBe(data.X.rows);
        expect(matrix.data.every(Number.isFinite)).toBe(true);
      }
    });

    test.each(["constant and zero columns", "duplicate columns", "duplicate rows", "far more features than rows"])(
      "does fit data with %s",
      (kind) => expect(fit(HARD_DATA[kind]).isFitted).toBe(true),
    );
  });
});
