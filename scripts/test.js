// Sets everything up, then runs the tests. Arguments go to vitest.
import { buildAddon, compileWithCmake } from "./lib/addon.js";
import { buildJavaScript, installDependencies } from "./lib/javascript.js";
import { handOver, script } from "./lib/shell.js";
import { insistOn, needs } from "./lib/system.js";

script(() => {
  insistOn({ ...needs.addon, ...needs.peers, ...needs.browser, ...needs.queue });
  installDependencies();
  buildAddon();
  compileWithCmake("native_tests");
  buildJavaScript();
  handOver("vitest", ["run", ...process.argv.slice(2)]);
});
