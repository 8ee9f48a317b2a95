// The shape of the source: which way imports point, in both languages, and where a method is to be found.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, test } from "vitest";
import { at, filesIn } from "../../scripts/lib/shell.js";
import { methods } from "../../src/index.js";

const textOf = (path) => readFileSync(at(path), "utf8");
const importsOf = (path) =>
  [...textOf(path).matchAll(/(?:from |import\()"(\.(?![./]*node_modules\/)[^"]+)"/g)].map(([, target]) =>
    posix.join(posix.dirname(path), target).replace(/\.js$/, ".ts"),
  );
const includesOf = (path) => [...textOf(path).matchAll(/^#include "(.+)"/gm)].map(([, target]) => `native/${target}`);

const LANGUAGES = {
  src: {
    files: filesIn("src", /\.ts$/),
    targetsOf: importsOf,
    layers: [
      "vendor backend version.ts",
      "core",
      "evaluation",
      "methods",
      "io",
      "workflow",
      "batch bench report",
      "cli",
    ],
    // What any family may use, and the one family that may use the others.
    mayCross: (from, to) => to === "shared" || from === "auto",
  },
  native: {
    files: filesIn("native", /\.[ch]pp$/),
    targetsOf: includesOf,
    layers: [
      "core",
      "host linalg",
      "statistics",
      "pairwise proximal optimization coding",
      "kernel",
      "clustering",
      "methods",
    ],
    mayCross: () => false,
  },
};

function circlesAmong(files, targetsOf) {
  const [finished, circles] = [new Set(), []];
  const visit = (path, trail) => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    else if (!finished.has(path) && files.includes(path)) {
      for (const target of targetsOf(path)) visit(target, [...trail, path]);
      finished.add(path);
    }
  };
  for (const path of files) visit(path, []);
  return circles;
}

describe.each(Object.entries(LANGUAGES))("in %s", (_, { files, targetsOf, layers, mayCross }) => {
  const inFolders = files.filter((path) => path.split("/").length > 2);
  const edges = inFolders.flatMap((path) => targetsOf(path).map((target) => [path.split("/"), target.split("/")]));
  const heightOf = (folder) => layers.findIndex((folders) => folders.split(" ").includes(folder));
  const offending = (isWrong) => edges.filter(isWrong).map((ends) => ends.map((end) => end.join("/")).join(" → "));

  test("a folder uses only itself and lower layers", () => {
    expect(inFolders.length).toBeGreaterThan(150);
    const isUpward = ([[, from], [, to]]) => from !== to && !(heightOf(to) >= 0 && heightOf(to) < heightOf(from));
    expect(offending(isUpward)).toEqual([]);
  });

  test("a family of methods uses no other", () => {
    const isAcross = ([from, to]) =>
      from[1] === "methods" && to[1] === "methods" && from.length > 3 && from[2] !== to[2] && !mayCross(from[2], to[2]);
    expect(offending(isAcross)).toEqual([]);
  });

  test("no file leads back to itself, even for a type", () => {
    expect(circlesAmong(files, targetsOf)).toEqual([]);
  });
});

test.each(["playground", "reproduce", "examples"])(
  "%s uses only the public entry points, without circles",
  (folder) => {
    const files = filesIn(folder, /\.[jt]s$/);
    expect(files.flatMap(importsOf).filter((target) => !target.startsWith(`${folder}/`))).toEqual([]);
    expect(circlesAmong(files, importsOf)).toEqual([]);
  },
);

describe("a method's name leads to it", () => {
  const foldersIn = (folder) =>
    readdirSync(at(folder), { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  const families = foldersIn("src/methods").filter((name) => name !== "shared");
  const snake = (name) => name.replaceAll("-", "_");

  test("each family has one name in the source, the tests and the manual", () => {
    expect(foldersIn("test/methods")).toEqual(families);
    expect(readdirSync(at("docs/methods")).sort()).toEqual(
      ["README.md", ...families.map((name) => `${name}.md`)].sort(),
    );
    expect(families.map(snake)).toEqual(expect.arrayContaining(foldersIn("native/methods")));
  });

  test.each(methods.map(({ name }) => name))("%s", (name) => {
    const pattern = new RegExp(`^export class ${name} `, "m");
    const [path] = filesIn("src/methods").filter((file) => pattern.test(textOf(file)));
    const [family, stem] = [path.split("/")[2], posix.basename(path, ".ts")];
    // A variant such as KernelXQDA or MENLR is in the file of the method that it extends.
    expect(name.toLowerCase()).toContain(stem.replaceAll("-", ""));
    expect(textOf(`docs/methods/${family}.md`)).toMatch(new RegExp(`<!-- options( \\w+)* ${name}\\b`));
    // Not every method has C++ of its own. What one does have is in its family's folder.
    const own = filesIn("native/methods").filter((file) => posix.basename(file) === `${snake(stem)}.cpp`);
    const expected = `native/methods/${snake(family)}/${snake(stem)}.cpp`;
    expect(own).toEqual(existsSync(at(expected)) ? [expected] : []);
  });
});
