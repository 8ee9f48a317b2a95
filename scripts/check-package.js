// Installs the package as users will, each time into an empty folder, and runs the command line and the library.
import { strict as assert } from "node:assert";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { addonPath, buildPrebuilds, checkGlibcVersion } from "./lib/addon.js";
import { installDependencies } from "./lib/javascript.js";
import { at, capture, root, run, say, script } from "./lib/shell.js";
import { insistOn, needs } from "./lib/system.js";
import { checkJest, JEST_PACKAGES } from "./package-checks/jest.js";
import { checkWorkerd, WORKERD_PACKAGES } from "./package-checks/workerd.js";

const USE = `
  readDataset("node_modules/subspace-learn/examples/data/digits.csv").then(({ X, y }) => {
    const score = lib.load(lib.save(new lib.FDLSR().fit(X, y))).score(X, y);
    console.log(lib.backendInfo().name, score);
  });`;
const PROGRAMS = {
  "use.mjs": `import * as lib from "subspace-learn"; import { readDataset } from "subspace-learn/node"; ${USE}`,
  "use.cjs": `const lib = require("subspace-learn"), { readDataset } = require("subspace-learn/node"); ${USE}`,
};

const scratch = mkdtempSync(join(tmpdir(), "subspace-package-"));

/** Twelve samples in columns, of which the sick have more of the first ten genes. @param {string} folder */
function writeGenes(folder) {
  const ids = Array.from({ length: 12 }, (_, at) => `GSM${101 + at}`);
  const labels = ids.map((_, at) => (at % 2 === 0 ? "sick" : "well"));
  const genes = Array.from({ length: 40 }, (_, gene) => [
    `gene${gene + 1}`,
    ...labels.map((label, at) =>
      (Math.sin((gene * 12 + at) ** 2) + (gene < 10 && label === "sick" ? 9 : 5)).toFixed(3),
    ),
  ]);
  const files = {
    "x.gct": [["#1.2"], [40, 12], ["Name", "Description", ...ids], ...genes.map((row) => row.toSpliced(1, 0, "na"))],
    "x.cls": [["12 2 1"], ["# sick well"], [ids.map((_, at) => at % 2).join(" ")]],
    "counts.tsv": [["gene", ...ids], ...genes],
    "samples.tsv": [["sample", "condition"], ...ids.map((id, at) => [id, labels[at]]).reverse()],
  };
  for (const [name, rows] of Object.entries(files))
    writeFileSync(join(folder, name), rows.map((row) => `${row.join("\t")}\n`).join(""));
  const lines = ids.map((id, at) => `${id},${labels[at]}(,0\\.\\d+){2}`);
  return new RegExp(`^id,prediction,p\\(sick\\),p\\(well\\)\n${lines.join("\n")}$`);
}

/** From files with the samples in columns to a report and named predictions.
 * @param {(command: string) => string} subspace @param {string} folder */
function checkMainJob(subspace, folder) {
  const expected = writeGenes(folder);
  for (const [data, labels] of Object.entries({ "x.gct": "x.cls", "counts.tsv": "samples.tsv" })) {
    assert.match(
      subspace(`compare ${data} --labels ${labels} -o m --report r.html`),
      /12 rows, 40 features, 2 classes/,
    );
    assert(readFileSync(join(folder, "r.html"), "utf8").includes(`Methods compared on ${data}`));
    assert.match(subspace(`predict m ${data} --details`).trim(), expected);
  }
}

/** @param {string} title @param {string[]} args @param {string} backend @param {Record<string, string>} [env] */
function checkInstall(title, args, backend, env = {}) {
  say(`Installing ${title}`);
  const cwd = join(scratch, title.replaceAll(/\W+/g, "-"));
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  // With the caller's own PATH, so that none of this project's tools can stand in for a missing dependency.
  const options = { cwd, env: { PATH: process.env.PATH?.replaceAll(at("node_modules/.bin"), ""), ...env } };
  capture("npm", ["install", "--no-audit", "--no-fund", ...args], options);

  /** @param {string} command */
  const subspace = (command) => capture(join(cwd, "node_modules/.bin/subspace"), command.split(" "), options);
  checkMainJob(subspace, cwd);
  const result = JSON.parse(
    subspace("evaluate node_modules/subspace-learn/examples/data/digits.csv --method FDLSR --json"),
  );
  assert.equal(result.backend, backend);
  assert(result.accuracy.mean > 0.9, `The command line scored ${result.accuracy.mean}.`);
  for (const [name, program] of Object.entries(PROGRAMS)) {
    writeFileSync(join(cwd, name), program);
    assert.equal(capture(process.execPath, [name], options).trim(), `${backend} 1`);
  }
  return cwd;
}

script(() => {
  try {
    insistOn({ ...needs.addon, ...needs.prebuilds });
    installDependencies();
    buildPrebuilds();
    checkGlibcVersion(at(addonPath));
    assert.doesNotMatch(capture("ldd", [at(addonPath)]), /blas|lapack|gfortran|stdc\+\+/, "The addon must be static.");

    const [{ filename }] = JSON.parse(capture("npm", ["pack", "--json", "--pack-destination", scratch]));
    const tarball = join(scratch, filename);
    run("publint", ["run", tarball, "--strict"]);
    // The declarations are those of ES modules, which Node 20.19 and later can also `require`.
    run("attw", [tarball, "--profile", "esm-only", "--no-definitely-typed"]);
    checkInstall("the tarball", [tarball], "native");
    // These tools are no devDependencies, as every install from git would then download them.
    const tools = [...JEST_PACKAGES, ...WORKERD_PACKAGES];
    const project = checkInstall("the tarball without scripts", [tarball, ...tools, "--ignore-scripts"], "native");
    checkJest(project);
    checkWorkerd(project);

    // These two see the last commit, not the working tree.
    const repository = `git+${pathToFileURL(root)}`;
    checkInstall("from git without any BLAS", [repository], "wasm", { SUBSPACE_BLAS: join(scratch, "absent.so") });
    // A cache of its own, or npm could reuse what it has just packed.
    checkInstall("from git", [repository, "--cache", join(scratch, "cache")], "native");
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
});
