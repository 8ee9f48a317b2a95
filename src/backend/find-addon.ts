// Where the addon is, or why it is not there.
import { reasonOf } from "./error.js";
import { environmentVariable, isGranted, mayMeasureMemory } from "./permissions.js";

/** Those for which the published package holds an addon. */
const PREBUILT = ["linux-x64", "linux-arm64", "win32-x64"];
/** Where an install from git says why it built none. */
const NOT_BUILT = "prebuilds/not-built.txt";

/** Nothing is amiss, or the user has been told already. */
class ExpectedAbsence extends Error {}

function requirePermissions(path: string): void {
  if (isGranted({ name: "read", path }) && isGranted({ name: "ffi", path }) && mayMeasureMemory()) return;
  throw new ExpectedAbsence("Deno needs --allow-ffi, --allow-read and --allow-sys to load the addon.");
}

function packageFolder(node: NodeJS.Process): string | undefined {
  const { dirname, join } = node.getBuiltinModule("node:path");
  // A CommonJS bundle has no `import.meta`.
  const url: string = import.meta.url ?? node.argv[1] ?? "";
  const here = url.startsWith("file:") ? node.getBuiltinModule("node:url").fileURLToPath(url) : url;
  const above = join(here, "../../..");
  requirePermissions(above);
  // Unless a bundler has moved this code, that is the package, and Node's slower search is not needed.
  if (node.getBuiltinModule("node:fs").existsSync(join(above, "dist/bundled/subspace.js"))) return above;
  try {
    return dirname(node.getBuiltinModule("node:module").createRequire(here).resolve("subspace-learn/package.json"));
  } catch {
    return undefined;
  }
}

function isAlpine(node: NodeJS.Process): boolean {
  const path = "/etc/alpine-release";
  return isGranted({ name: "read", path }) && node.getBuiltinModule("node:fs").existsSync(path);
}

/** Next.js bundles this file, with the path that it had at build time. scripts/lib/bundling.js has it deploy this folder. */
function tracedByNext(): string | undefined {
  if (!isGranted({ name: "env", variable: "NEXT_RUNTIME" }) || process.env.NEXT_RUNTIME !== "nodejs") return undefined;
  return `${process.cwd()}/node_modules/subspace-learn/prebuilds/${process.platform}-${process.arch}`;
}

function absence(node: NodeJS.Process, home: string | undefined, target: string): Error {
  const { existsSync, readFileSync } = node.getBuiltinModule("node:fs");
  const holds = (path: string) => home !== undefined && existsSync(`${home}/${path}`);
  // In a clone of the repository, the build has just said the same.
  const isClone = holds("native");
  if (holds(NOT_BUILT)) {
    const cause = readFileSync(`${home}/${NOT_BUILT}`, "utf8").trim().replaceAll(/\s+/g, " ");
    return new (isClone ? ExpectedAbsence : Error)(`The addon was not built when the package was installed. ${cause}`);
  }
  const absent = `No native build was found for ${target}`;
  if (isClone) return new ExpectedAbsence(`${absent}. Run \`npm run build\`.`);
  if (!PREBUILT.includes(target)) {
    return new ExpectedAbsence(
      `${absent}. A release has one for ${PREBUILT.join(", ")}; an install from git builds its own.`,
    );
  }
  return new Error(
    `${absent}${home === undefined ? ", as the package is not installed beside this bundle" : ` in ${home}`}. ` +
      'Deploy node_modules/subspace-learn with the application; in Next.js, set serverExternalPackages: ["subspace-learn"].',
  );
}

/** The path of the addon for this machine. Throws the reason if there is none. */
export function findAddon(node: NodeJS.Process): string {
  const { join, resolve } = node.getBuiltinModule("node:path");
  const named = environmentVariable("SUBSPACE_LEARN_PREBUILD");
  const home = named === undefined ? packageFolder(node) : resolve(named);
  const platform = `${node.platform}-${node.arch}`;
  const libc = node.platform !== "linux" ? "" : isAlpine(node) ? ".musl" : ".glibc";
  for (const folder of [home && join(home, "prebuilds", platform), tracedByNext()]) {
    if (folder === undefined) continue;
    requirePermissions(folder);
    const path = join(folder, `subspace-learn${libc}.node`);
    if (node.getBuiltinModule("node:fs").existsSync(path)) return path;
  }
  throw absence(node, home, libc === ".musl" ? `${platform} with musl` : platform);
}

let hasWarned = false;

/** Tells once that the addon should have been here, since WASM gives the same results and the loss would go unseen. */
export function warnOfFallback(node: NodeJS.Process, cause: unknown): void {
  if (hasWarned || cause instanceof ExpectedAbsence) return;
  hasWarned = true;
  node.emitWarning(
    `subspace-learn is running on WebAssembly, which is slower than its native addon. ${reasonOf(cause)} ` +
      'To accept that, set SUBSPACE_BACKEND=wasm or call init({ backend: "wasm" }).',
    { code: "SUBSPACE_WASM_FALLBACK" },
  );
}
