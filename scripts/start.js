// Sets everything up, then runs the main job on the bundled digits or on the file that was named.
import { tryToBuildAddon } from "./lib/addon.js";
import { buildJavaScript, installDependencies } from "./lib/javascript.js";
import { at, handOver, script } from "./lib/shell.js";
import { provideForAddon } from "./lib/system.js";

script(() => {
  provideForAddon();
  installDependencies();
  tryToBuildAddon();
  buildJavaScript();

  const args = process.argv.slice(2);
  if (args.length === 0 || args[0].startsWith("-")) args.unshift(at("examples/data/digits.csv"));
  // npm runs scripts in the project, but the user's paths start where they are.
  const command = [at("dist/bundled/subspace.js"), "compare", ...args];
  handOver(process.execPath, command, { cwd: process.env.INIT_CWD ?? process.cwd() });
});
