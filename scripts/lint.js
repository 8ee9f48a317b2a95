// Every static check: Biome, tsc, clang-format, clang-tidy, the generated docs, and that the WASM module is current.
import { buildJavaScript, installDependencies } from "./lib/javascript.js";
import { joinSources, settingsFor } from "./lib/native-settings.js";
import { at, filesIn, run, say, script } from "./lib/shell.js";
import { insistOn, needs } from "./lib/system.js";
import { checkWasmIsCurrent } from "./lib/wasm.js";

const settings = settingsFor({ platform: "linux", arch: process.arch, blas: "openblas" });

/** Checks files as one unit, since clang-tidy would otherwise spend its time on Armadillo, once for each.
 * @param {string} name @param {string[]} sources @param {string[]} flags */
function tidy(name, sources, flags = []) {
  run("clang-tidy", [
    "--quiet",
    joinSources(`lint-${name}`, sources),
    "--",
    ...settings.flags,
    `-I${at("native")}`,
    ...flags,
  ]);
}

script(() => {
  insistOn({ ...needs.addon, ...needs.lint });
  installDependencies();
  checkWasmIsCurrent();
  // The benchmarks and examples import the built package.
  buildJavaScript();
  run("biome", ["check", "--error-on-warnings"]);
  run("tsc", []);
  run("tsx", ["scripts/document-options.ts", "--check"]);

  const cpp = ["native", "wasm", "test/native"].flatMap((folder) => filesIn(folder, /\.[ch]pp$/));
  run("clang-format", ["--dry-run", "--Werror", ...cpp]);
  say("Running clang-tidy");
  const nodeHeaders = ["node-addon-api", "node-api-headers/include"].map(
    (name) => `-isystem${at("node_modules", name)}`,
  );
  tidy("native", [...settings.sources, "native/addon.cpp"], [...nodeHeaders, "-DNAPI_CPP_EXCEPTIONS"]);
  tidy("host", settings.host);
  tidy("any-blas", ["native/host/any_blas.cpp"]);
  // For the host, which does not know WebAssembly's attributes or its C library.
  tidy(
    "wasm",
    filesIn("wasm", /\.cpp$/).filter((path) => !path.endsWith("exports.cpp")),
  );
  tidy("wasm-exports", ["wasm/exports.cpp"], ["-Wno-unknown-attributes", "-Wno-deprecated-declarations"]);
  // Each is a program of its own.
  for (const test of filesIn("test/native", /\.cpp$/)) tidy("test", [test]);
});
