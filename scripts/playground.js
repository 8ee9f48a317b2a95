// Builds the playground and serves it to this machine alone. With --build, it only writes the static files.
import { rmSync } from "node:fs";
import { parseArgs } from "node:util";
import { buildJavaScript, installDependencies } from "./lib/javascript.js";
import { buildPlayground } from "./lib/playground.js";
import { at, say } from "./lib/shell.js";

const HOST = "127.0.0.1";
const folder = at("build-playground");

try {
  const { values } = parseArgs({ options: { build: { type: "boolean" }, port: { type: "string" } } });
  if (!/^\d+$/.test(values.port ?? "0")) throw new Error("--port takes a whole number.");
  installDependencies();
  buildJavaScript();
  rmSync(folder, { recursive: true, force: true });
  const build = await buildPlayground(folder);
  if (values.build) {
    await build.dispose();
    say(`The playground is in ${folder}`);
  } else {
    const { port } = await build.serve({ host: HOST, ...(values.port && { port: Number(values.port) }) });
    say(`The playground is at http://${HOST}:${port}/ (Ctrl-C ends it)`);
  }
} catch (error) {
  say(error instanceof Error ? error.message.trim() : String(error));
  process.exit(1);
}
