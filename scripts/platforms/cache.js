// Downloads and third-party libraries, which take long to make and seldom change. Several checkouts can share them.
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { at, capture, say, writeFile } from "../lib/shell.js";

const cache = resolve(process.env.SUBSPACE_PLATFORM_CACHE ?? at("build-platforms/cache"));

/** Returns a folder of the cache, which `fill` makes afresh unless it was last made by the same `recipe`.
 * @param {string} name @param {unknown} recipe @param {(folder: string) => void} fill */
export function cached(name, recipe, fill) {
  const folder = join(cache, name);
  const stamp = join(folder, "recipe.json");
  const text = JSON.stringify(recipe);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === text) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  fill(folder);
  writeFile(stamp, text);
  return folder;
}

/** Returns the folder with the program of an official Node release, which npm has as one package for each platform.
 * @param {string} name @param {string} version */
export function foreignNode(name, version) {
  const folder = cached(name, version, (cwd) => {
    say(`Fetching ${name} ${version}`);
    const tarball = capture("npm", ["pack", "--silent", `${name}@${version}`], { cwd }).trim();
    capture("tar", ["-xzf", tarball, "package/bin"], { cwd });
    rmSync(join(cwd, tarball));
  });
  return join(folder, "package/bin");
}
