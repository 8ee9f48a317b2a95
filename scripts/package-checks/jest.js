import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { at, capture, say } from "../lib/shell.js";

export const JEST_PACKAGES = ["jest@29.7.0", "jest-environment-jsdom@29.7.0"];

const DATA = ["hdf5/v73.mat.gz", "formats/snappy.parquet", "formats/book.xlsx"];

/** Jest as it comes and in its mode for ES modules, each in both environments.
 * @param {string} cwd where the package and JEST_PACKAGES are installed */
export function checkJest(cwd) {
  cpSync(at("test/runtimes/jest"), cwd, { recursive: true });
  for (const path of DATA) cpSync(at("test/data", path), join(cwd, basename(path)));
  capture(process.execPath, ["write-expected.mjs", ...DATA.map((path) => basename(path))], { cwd });

  const modes = { "require.spec.cjs": [], "import.spec.mjs": ["--experimental-vm-modules"] };
  for (const [file, flags] of Object.entries(modes)) {
    for (const environment of ["node", "jsdom"]) {
      say(`Jest: ${file} in ${environment}`);
      const settings = [`--env=${environment}`, `--testMatch=**/${file}`, "--testTimeout=120000"];
      const jest = ["node_modules/jest/bin/jest.js", ...settings, `--cacheDirectory=${join(cwd, "cache")}`];
      capture(process.execPath, [...flags, ...jest], { cwd });
    }
  }
}
