// Sets everything up, then runs the main job on the bundled digits or on the file that was named.
import { buildAddon } from "./lib/addon.js";
import { buildJavaScript, installDependencies } from "./lib/javascript.js";
import { at, handOver, say, script } from "./lib/shell.js";
import { needs, provide } from "./lib/system.js";

script(() => {
  const canCompile = provide(needs.addon);
  installDependencies();
  if (canCompile) buildAddon();
  else say("Going on with the WASM module.");
  buildJavaScript();

  const args = process.argv.slice(2);
  if (args.length === 0 || args[0].startsWith("-")) args.unshift(at("examples/data/digits.csv"));
  // npm runs scripts in the project, but the user's paths start where they are.
  const command = [at("dist/bundled/subspace.js"), "compare", ...args];
  handOver(process.execPath, command, { cwd: process.env.INIT_CWD ?? process.cwd() });
});
