// Writes the parts of docs/ that come from the declarations. With --check, only says whether they are current.
// A page asks for a method's options and citation with "<!-- options NAME -->" ... "<!-- end -->", and for the table
// of all methods with "<!-- methods -->" ... "<!-- end -->".
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { Declaration } from "../src/core/contract.js";
import { findMethod, methods } from "../src/methods/registry.js";
import { at, filesIn, script } from "./lib/shell.js";

const BLOCK = /<!-- (options [\w ]+|methods) -->\n[\s\S]*?<!-- end -->/g;
const pages = new Map(filesIn("docs", /\.md$/).map((path) => [path, readFileSync(at(path), "utf8")]));
const indexes = filesIn("src/methods", /\bindex\.ts$/);

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

function optionsOf({ options, citation }: Declaration): string {
  const rows = Object.entries(options).map(([name, { default: initial, expects, doc }]) => {
    return [`\`${name}\``, initial === undefined ? "required" : `\`${JSON.stringify(initial)}\``, expects, doc];
  });
  const body = rows.length === 0 ? "It has no options." : table(["Option", "Default", "Takes", "Meaning"], rows);
  return citation === undefined ? body : `${body}\n\nSource: ${citation}`;
}

/** The folder of src/methods whose index exports the method. */
function familyOf(name: string): string {
  const index = indexes.find((path) => new RegExp(`export {[^}]*\\b${name}\\b`).test(readFileSync(at(path), "utf8")));
  if (index === undefined) throw new Error(`No src/methods/FAMILY/index.ts exports ${name}.`);
  return basename(dirname(index));
}

/** The anchor of the method's heading, which it may share with others, on its family's page. */
function anchorOf(name: string, family: string): string {
  const path = `docs/methods/${family}.md`;
  const text = pages.get(path) ?? "";
  const heading = new RegExp(`^## (.*\\b${name}\\b.*)`, "m").exec(text)?.[1];
  if (heading === undefined || !new RegExp(`<!-- options( \\w+)* ${name}\\b`).test(text))
    throw new Error(`${path} needs a heading "## ${name}", with "<!-- options ${name} -->" below it.`);
  return heading.toLowerCase().replaceAll(",", "").replaceAll(" ", "-");
}

function overview(): string {
  const rows = methods.map(({ declaration: { name, roles, supervised, summary } }) => {
    const family = familyOf(name);
    const links = [`[${name}](${family}.md#${anchorOf(name, family)})`, `[${family}](${family}.md)`];
    return [...links, roles.join(", "), supervised ? "yes" : "no", summary];
  });
  return table(["Method", "Family", "Roles", "Needs labels", "What it is"], rows);
}

/** Several names share one block only if they would each get the same one. */
function render(request: string): string {
  if (request === "methods") return overview();
  const [text, ...others] = new Set(
    request
      .split(" ")
      .slice(1)
      .map((name) => optionsOf(findMethod(name).declaration)),
  );
  if (others.length > 0) throw new Error(`The methods in "<!-- ${request} -->" differ in their options.`);
  return text;
}

script(() => {
  for (const [path, text] of pages) {
    const current = text.replace(
      BLOCK,
      (_, request: string) => `<!-- ${request} -->\n${render(request)}\n<!-- end -->`,
    );
    if (current === text) continue;
    if (process.argv.includes("--check")) throw new Error(`${path} is out of date. Run \`npm run docs\`.`);
    writeFileSync(at(path), current);
  }
});
