// Workers run the built package, so these tests import that.
import { describe, expect, test } from "vitest";
import * as lib from "../../dist/index.js";
import { BACKENDS, FASTEST } from "../support/backends.js";
import { blobs, iris, randomMatrix, range } from "../support/data.js";
import { declared } from "../support/examples.js";
import { endless, failure } from "../support/jobs.js";
import { has } from "../support/needs.js";
import { node } from "../support/processes.js";

const { X, y } = blobs();

describe.each(BACKENDS)("on %s", (backend) => {
  test("fitAsync gives every method's fit, bit for bit, with its progress", async () => {
    await lib.init({ backend, threads: 1 });
    const fits = declared.map(async ({ name, Method, create }) => {
      const model = new (lib.methods.find((Built) => Built.name === name))(create(X.cols).options);
      const context = { viewWidths: Method.declaration.multiView ? [6, 6] : undefined };
      const reported = [];
      await model.fitAsync(X, y, { ...context, onProgress: ({ objective }) => reported.push(objective) });
      const direct = model.clone().fit(X, y, context);
      expect(model, name).toEqual(direct);
      expect(lib.save(model), name).toEqual(lib.save(direct));
      expect(reported, name).toEqual(direct.history);
    });
    await Promise.all(fits);
  });

  test("validation in workers gives what it gives on the calling thread", async () => {
    await lib.init({ backend, threads: 1 });
    const model = new lib.Pipeline([new lib.StandardScaler(), new lib.SVC()]);
    const { seconds: _, ...expected } = lib.crossValidate(model, iris.X, iris.y);
    const told = [];
    expect(
      await lib.crossValidateAsync(model, iris.X, iris.y, { onSplit: ({ done }) => told.push(done) }),
    ).toMatchObject(expected);
    expect(told).toEqual([1, 2, 3, 4, 5]);
    expect(await lib.gridSearchAsync(model, iris.X, iris.y)).toEqual(lib.gridSearch(model, iris.X, iris.y));
    const drawn = { grid: { cost: { min: 0.1, max: 100, log: true } }, nCandidates: 4 };
    expect(await lib.randomSearchAsync(model, iris.X, iris.y, drawn)).toEqual(
      lib.randomSearch(model, iris.X, iris.y, drawn),
    );
  });

  test("an abort ends the fit, keeps the earlier model, and leaves the workers usable", async () => {
    await lib.init({ backend });
    const model = new lib.Pipeline([new lib.StandardScaler(), endless()]);
    model.steps[0].fit(X);
    const before = lib.save(model.steps[0]);
    const controller = new AbortController();
    const context = { signal: controller.signal, onProgress: () => controller.abort("enough") };
    // More than there are cores, so that some are still waiting.
    const fits = range(6).map((i) =>
      (i === 0 ? model : model.clone()).fitAsync(randomMatrix(60, 40), undefined, context),
    );
    for (const { reason } of await Promise.allSettled(fits))
      expect(reason).toMatchObject({ code: "ABORTED", cause: "enough" });
    expect(lib.save(model.steps[0])).toEqual(before);
    expect((await new lib.LDA().fitAsync(X, y)).score(X, y)).toBe(1);
  });
});

describe("fitAsync", () => {
  test("takes views, domains, a target and pairs", async () => {
    await lib.init({ backend: FASTEST, threads: 1 });
    const views = [X, randomMatrix(36, 5).toArray()];
    const cases = [
      [new lib.Pipeline([new lib.StandardScaler(), new lib.HMMF()]), views, y, {}],
      [new lib.XQDA(), X, Int32Array.from(y), { domains: range(36).map((row) => (row < 18 ? "a" : "b")) }],
      [new lib.TransferSubspace({ maxIter: 5 }), X, y, { target: blobs({ seed: 3 }).X }],
      [
        new lib.KISSME(),
        X,
        undefined,
        { pairs: { similar: range(30).map((i) => [i, i + 3]), dissimilar: range(30).map((i) => [i, i + 1]) } },
      ],
    ];
    for (const [model, ...args] of cases)
      expect(lib.save(await model.fitAsync(...args))).toEqual(lib.save(model.clone().fit(...args)));
  });

  test("rejects with the errors of fit", async () => {
    const model = new lib.LDA();
    await expect(model.fitAsync([[1], [Number.NaN]], [0, 1])).rejects.toEqual(
      failure("INVALID_INPUT", /row 1, column 0/),
    );
    await expect(model.fitAsync(X)).rejects.toBeInstanceOf(lib.SubspaceError);
    await expect(model.fitAsync(X, y.slice(1))).rejects.toEqual(failure("SHAPE_MISMATCH", /35 labels/));
    await expect(
      model.fitAsync(
        X,
        y.map(() => () => 1),
      ),
    ).rejects.toEqual(failure("INVALID_INPUT", /a function at row 0/));
    await expect(model.fitAsync(X, y, { singal: 1 })).rejects.toEqual(
      failure("INVALID_OPTION", /Did you mean "signal"/),
    );
    await expect(model.fitAsync(X, y, { pool: 4 })).rejects.toEqual(failure("INVALID_OPTION", /createPool/));
    await expect(model.fitAsync(X, y, { signal: AbortSignal.abort() })).rejects.toEqual(failure("ABORTED", /LDA/));
    await expect(new (class Mine extends lib.LDA {})().fitAsync(X, y)).rejects.toEqual(failure("UNSUPPORTED", /Mine/));
    expect(model.isFitted).toBe(false);
  });

  test("ends with what onProgress throws", async () => {
    const error = new Error("stop");
    const onProgress = () => {
      throw error;
    };
    await expect(endless().fitAsync(X, y, { onProgress })).rejects.toBe(error);
  });

  test("keeps to the memory limit", async () => {
    const { memoryLimit } = await lib.init();
    await lib.init({ memoryLimit: 1000 });
    await expect(new lib.LDA().fitAsync(X, y)).rejects.toEqual(failure("MEMORY_LIMIT", /limit is 1 kB/));
    await lib.init({ memoryLimit });
  });

  test.runIf(has("addon"))("lets timers run meanwhile, with one BLAS thread for each of several fits", async () => {
    await lib.init({ backend: "native", threads: 2 });
    const controller = new AbortController();
    const started = new Set();
    const fits = range(2).map((i) =>
      endless().fitAsync(X, y, { signal: controller.signal, onProgress: () => started.add(i) }),
    );
    await expect.poll(() => started.size, { timeout: 60_000 }).toBe(2);
    expect(lib.backendInfo().threads).toBe(1);
    controller.abort();
    await Promise.allSettled(fits);
    await expect.poll(() => lib.backendInfo().threads, { timeout: 60_000 }).toBe(2);
  });

  test("keeps the process alive while it runs, and no longer", () => {
    const program = `import { PCA } from "./dist/index.js";
      new PCA().fitAsync([[1, 2], [3, 5], [4, 4]]).then((model) => {
        console.log(model.isFitted);
        setTimeout(() => console.log("still alive"), 5000).unref();
      });`;
    expect(node(["--input-type=module", "-e", program])).toMatchObject({ status: 0, stdout: "true\n", stderr: "" });
  });
});
