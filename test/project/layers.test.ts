import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { at, filesIn } from "../../scripts/lib/shell.js";

const LAYERS = [
  ["vendor", "backend", "version.js"],
  ["core"],
  ["evaluation", "preprocessing"],
  ["methods"],
  ["io"],
  ["workflow"],
  ["batch", "bench", "report"],
  ["cli"],
];
const folderOf = (path) => path.split("/")[1];
const heightOf = (path) => LAYERS.findIndex((folders) => folders.includes(folderOf(path)));
const importsOf = (path) =>
  [...readFileSync(at(path), "utf8").matchAll(/(?:from |import\()"(\.(?![./]*node_modules\/)[^"]+)"/g)].map(
    ([, target]) => posix.join(posix.dirname(path), target),
  );

test("a folder of src imports only from itself and from lower layers", () => {
  const files = filesIn("src", /\.ts$/).filter((path) => path.split("/").length > 2);
  const upward = files.flatMap((path) =>
    importsOf(path)
      .filter(
        (target) =>
          folderOf(target) !== folderOf(path) && !(heightOf(target) >= 0 && heightOf(target) < heightOf(path)),
      )
      .map((target) => `${path} → ${target}`),
  );
  expect(files.length).toBeGreaterThan(200);
  expect(upward).toEqual([]);
});

test.each(["playground", "reproduce", "examples"])("%s uses only the public entry points", (folder) => {
  expect(
    filesIn(folder, /\.[jt]s$/)
      .flatMap(importsOf)
      .filter((target) => !target.startsWith(`${folder}/`)),
  ).toEqual([]);
});
