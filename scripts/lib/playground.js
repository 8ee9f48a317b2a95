import { at } from "./shell.js";

/** Builds the playground into a folder, on the package's own entry points in dist. Dispose of the result when done.
 * @param {string} folder */
export async function buildPlayground(folder) {
  // Not at the top, since it may only just have been installed.
  const { context } = await import("esbuild");
  const sources = ["index.html", "style.css", "main.ts", "worker.ts"].map((name) => at("playground", name));
  const build = await context({
    entryPoints: [...sources, at("examples/data/digits.csv")],
    entryNames: "[name]",
    loader: { ".html": "copy", ".csv": "copy" },
    outdir: folder,
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
  });
  try {
    await build.rebuild();
  } catch (error) {
    await build.dispose();
    throw error;
  }
  return build;
}
