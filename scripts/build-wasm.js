// Rebuilds the committed WASM module.
import { embedWasm } from "./lib/javascript.js";
import { script } from "./lib/shell.js";
import { insistOn, needs } from "./lib/system.js";
import { buildWasm } from "./lib/wasm.js";

script(() => {
  insistOn(needs.wasm);
  buildWasm();
  embedWasm();
});
