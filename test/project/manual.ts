// The pages of the manual, and the examples on them.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { at, filesIn } from "../../scripts/lib/shell.js";

export const PAGES = ["README.md", ...filesIn("docs", /\.md$/)];

/** Each needs its own data and the blocks before it, so case-studies.test.ts runs these. */
export const isCaseStudy = ({ name }) => name.startsWith("docs/case-studies/");

export const examplesIn = (...languages) =>
  PAGES.flatMap((page) => {
    const text = readFileSync(at(page), "utf8");
    const blocks = text.matchAll(new RegExp(`^\`\`\`(${languages.join("|")})\n(.*?)^\`\`\``, "gms"));
    return [...blocks].map(({ 1: language, 2: code, index }) => ({
      name: `${page}:${text.slice(0, index).split("\n").length}`,
      language,
      code,
    }));
  });

/** Runs a block of commands, with the built command line as `subspace`. */
export function shell(script, cwd) {
  const program = `subspace() { "${process.execPath}" "${at("dist/bundled/subspace.js")}" "$@"; }\nset -e\n${script}`;
  return spawnSync("bash", ["-c", program], { cwd, encoding: "utf8" });
}
