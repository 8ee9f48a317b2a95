// The pages of the manual, and the examples on them.
import { readFileSync } from "node:fs";
import { at, filesIn } from "../../scripts/lib/shell.js";

export const PAGES = ["README.md", ...filesIn("docs", /\.md$/)];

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
