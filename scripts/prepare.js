// What npm runs before packing and on an install from git. It never installs system packages, and never fails for want
// of a compiler, since the committed WASM module runs anywhere.
import { tryToBuildAddon } from "./lib/addon.js";
import { buildJavaScript } from "./lib/javascript.js";
import { script } from "./lib/shell.js";

script(() => {
  buildJavaScript();
  tryToBuildAddon();
});
