// GenePattern's .cls: a line of counts, a line of class names, and a line with each sample's class.
import { count } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";

const wordsIn = (line: string) => line.split(/[\s,;"]+/).filter((word) => word !== "");

/** The labels, or undefined if the lines are not those of a .cls file. */
export function readCls(file: DataFile, all: readonly string[]): string[] | undefined {
  if (/^#numeric/i.test(all[0])) throw file.error("it holds a continuous phenotype, and not classes.");
  const start = all.slice(0, 4).findIndex((line) => /^\d+ \d+ 1$/.test(wordsIn(line).join(" ")));
  const lines = all.slice(start);
  if (start < 0 || !/^"?#/.test(lines[1] ?? "")) return undefined;
  const [samples, classes] = wordsIn(lines[0]).map(Number);
  const [names, codes] = [wordsIn(lines[1].replace("#", "")), lines.slice(2).flatMap(wordsIn)];
  const used = [...new Set(codes)];
  if (codes.length !== samples || names.length !== classes || used.length > classes) {
    const found = `${count(codes.length, "label")} of ${used.length} kinds and ${count(names.length, "name")}`;
    throw file.error(`its first line promises ${count(samples, "sample")} in ${classes} classes, but it has ${found}.`);
  }
  if (used.every((code) => names.includes(code))) return codes;
  // GenePattern counts the names from 0. GSEA gives them out as the codes first appear, so the two can disagree.
  const isIndex = used.every((code) => /^\d+$/.test(code) && Number(code) < classes);
  if (isIndex && used.some((code, at) => Number(code) !== at)) {
    file.warn(
      `In ${file.name}, 0 was read as ${names[0]}, as GenePattern does. GSEA would give that name to ${used[0]}, the first code.`,
    );
  }
  return codes.map((code) => names[isIndex ? Number(code) : used.indexOf(code)]);
}
