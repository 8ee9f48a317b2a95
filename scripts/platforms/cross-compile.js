import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { basename } from "node:path";
import { units } from "../lib/native-settings.js";
import { at, run, writeFile } from "../lib/shell.js";

/** Armadillo's headers apart from the rest of /usr/include, which is this machine's C library. */
function armadilloHeaders() {
  const folder = at("build-platforms/include");
  mkdirSync(folder, { recursive: true });
  for (const name of ["armadillo", "armadillo_bits"]) {
    if (!existsSync(`${folder}/${name}`)) symlinkSync(`/usr/include/${name}`, `${folder}/${name}`);
  }
  return folder;
}

/** Compiles what has changed of the addon, and returns its object files.
 * @param {string} name @param {string} compiler @param {{ host: string[], flags: string[] }} settings */
export function compileObjects(name, compiler, { host, flags }) {
  const folder = `build-platforms/${name}`;
  const headers = [armadilloHeaders(), "node_modules/node-api-headers/include", "node_modules/node-addon-api"];
  const command = [
    compiler,
    "-O2",
    "-DNDEBUG",
    "-DNAPI_VERSION=8",
    "-DNAPI_CPP_EXCEPTIONS",
    "-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
    ...flags,
    "-Inative",
    ...headers.map((path) => `-isystem '${path}'`),
  ];
  const sources = [...units(), "native/addon.cpp", ...host];
  const objects = sources.map((path) => `${folder}/${basename(path, ".cpp")}.o`);
  const plan = [
    `builddir = ${folder}`,
    "rule compile",
    `  command = ${command.join(" ")} -MMD -MF $out.d -c $in -o $out`,
    "  depfile = $out.d",
    "  description = $out",
    ...sources.map((path, index) => `build ${objects[index]}: compile ${path}`),
  ];
  writeFile(at(folder, "build.ninja"), `${plan.join("\n")}\n`);
  run("ninja", ["-f", `${folder}/build.ninja`]);
  return objects;
}
