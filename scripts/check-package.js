// Installs the package as users will, each time into an empty folder, and runs the command line and the library.
import { strict as assert } from "node:assert";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { addonPath, buildPrebuilds } from "./lib/addon.js";
import { installDependencies } from "./lib/javascript.js";
import { at, capture, root, run, say, script } from "./lib/shell.js";
import { insistOn, needs } from "./lib/system.js";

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

/** @param {string} title @param {string[]} args @param {string} backend @param {Record<string, string>} [env] */
function checkInstall(title, args, backend, env = {}) {
  say(`Installing ${title}`);
  const cwd = join(scratch, title.replaceAll(/\W+/g, "-"));
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  // With the caller's own PATH, so that none of this project's tools can stand in for a missing dependency.
  const options = { cwd, env: { PATH: process.env.PATH?.replaceAll(at("node_modules/.bin"), ""), ...env } };
  capture("npm", ["install", "--no-audit", "--no-fund", ...args], options);

  const command = "evaluate node_modules/subspace-learn/examples/data/digits.csv --method FDLSR --json".split(" ");
  const result = JSON.parse(capture(join(cwd, "node_modules/.bin/subspace"), command, options));
  assert.equal(result.backend, backend);
  assert(result.accuracy.mean > 0.9, `The command line scored ${result.accuracy.mean}.`);
  for (const [name, program] of Object.entries(PROGRAMS)) {
    writeFileSync(join(cwd, name), program);
    assert.equal(capture(process.execPath, [name], options).trim(), `${backend} 1`);
  }
}

script(() => {
  try {
    insistOn({ ...needs.addon, ...needs.prebuilds });
    installDependencies();
    buildPrebuilds();
    assert.doesNotMatch(capture("ldd", [at(addonPath)]), /blas|lapack|gfortran|stdc\+\+/, "The addon must be static.");

    const [{ filename }] = JSON.parse(capture("npm", ["pack", "--json", "--pack-destination", scratch]));
    const tarball = join(scratch, filename);
    run("publint", ["run", tarball, "--strict"]);
    // The package is ES modules alone, which Node 20.19 and later can also `require`.
    run("attw", [tarball, "--profile", "esm-only", "--no-definitely-typed"]);
    checkInstall("the tarball", [tarball], "native");
    checkInstall("the tarball without scripts", [tarball, "--ignore-scripts"], "native");

    // These two see the last commit, not the working tree.
    const repository = `git+${pathToFileURL(root)}`;
    checkInstall("from git without OpenBLAS", [repository], "wasm", { SUBSPACE_OPENBLAS: join(scratch, "absent.a") });
    // A cache of its own, or npm could reuse what it has just packed.
    checkInstall("from git", [repository, "--cache", join(scratch, "cache")], "native");
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
});
