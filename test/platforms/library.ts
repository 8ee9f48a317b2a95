// Tries the installed package on whatever platform runs it. `npm run check:platforms` bundles it, and runs it as
//   node library.mjs record ANSWERS          on the machine that builds
//   node library.mjs check ANSWERS MODELS    on each target
import { strict as assert } from "node:assert";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { backendInfo, init, LDA, load, PCA, RobustPCA, save } from "../../src/index.js";
import { declared } from "../support/examples.js";
import { answersOf, assertAlike, classes } from "./answers.js";

const [mode, answersFile, modelsFolder] = process.argv.slice(2);

const SMALL = declared.flatMap(({ name }) => [
  [name, 36, 12],
  [name, 24, 60],
]);
/** Large enough for LAPACK's blocked routines, and for products to be cut between threads. */
const LARGE = ["PCA", "LDA", "KernelDA", "RidgeClassifier", "FDLSR"].map((name) => [name, 270, 300]);

/** Runs every check, so that one failure does not hide the next. */
function each(cases, check) {
  for (const item of cases) {
    try {
      check(item);
    } catch (error) {
      console.error(`${item}: ${error.message}`);
      process.exitCode = 1;
    }
  }
  assert(!process.exitCode, "Some checks failed.");
}

function checkSavedModels() {
  const files = readdirSync(modelsFolder).filter((file) => file.endsWith(".safetensors"));
  assert(files.length >= declared.length);
  each(files, (file) => {
    const model = load(readFileSync(join(modelsFolder, file)));
    const { rows, outputs } = JSON.parse(readFileSync(join(modelsFolder, file.replace(/\w+$/, "json")), "utf8"));
    assertAlike(
      Object.fromEntries(Object.keys(outputs).map((method) => [method, model[method](rows)])),
      outputs,
      1e-10,
    );
  });
  console.log(`${files.length} saved models answer as recorded`);
}

async function checkFits() {
  const recorded = JSON.parse(readFileSync(answersFile, "utf8"));
  const check = (fit) => assertAlike(answersOf(...fit), recorded[fit], 1e-6);
  each(SMALL, check);
  assert.equal((await init({ threads: 2 })).threads, 2);
  each(LARGE, check);
  console.log(
    `${declared.length} estimators fit tall and wide data alike, and ${LARGE.length} larger sets on 2 threads`,
  );
}

const endless = () => new RobustPCA({ maxIter: 1e6, tol: 0, penaltyGrowth: 1 });

/** These pass through the C++ as exceptions. */
function checkErrors() {
  const { X, y } = classes(36, 12);
  const identical = X.map(() => X[0]);
  assert.throws(() => new LDA().fit(identical, y), { code: "DEGENERATE_DATA" });
  const onProgress = () => assert.fail("enough");
  assert.throws(() => endless().fit(X, y, { onProgress }), /enough/);
  console.log("errors reach JavaScript");
}

async function checkWorkers() {
  const { X, y } = classes(200, 220);
  const controller = new AbortController();
  const context = { signal: controller.signal, onProgress: () => controller.abort() };
  await assert.rejects(endless().fitAsync(X, undefined, context), { code: "ABORTED" });
  assert.equal((await new LDA().fitAsync(X, y)).score(X, y), 1);

  await init({ threads: 1 });
  const fitted = await Promise.all([new PCA(), new PCA(), new LDA()].map((model) => model.fitAsync(X, y)));
  for (const model of fitted) assert.deepEqual(save(model), save(model.clone().fit(X, y)));
  console.log("fitAsync can be aborted, and several at once give what fit gives");
}

const { name, blas, whyNotNative } = backendInfo();
assert.equal(name, "native", whyNotNative);
await init({ threads: 1 });
if (mode === "record") {
  const answers = [...SMALL, ...LARGE].map((fit) => [fit, answersOf(...fit)]);
  writeFileSync(answersFile, JSON.stringify(Object.fromEntries(answers)));
} else {
  console.log(`Node ${process.version} on ${process.platform}-${process.arch}, native: ${blas}`);
  checkSavedModels();
  await checkFits();
  checkErrors();
  await checkWorkers();
}
