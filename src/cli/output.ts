// Results go to standard output, and everything else to standard error.
import { AsyncLocalStorage } from "node:async_hooks";
import { statSync } from "node:fs";
import type { Label } from "../core/labels.js";
import { toCsvLine } from "../io/data/write/csv.js";
import { writeAtomically } from "../io/files.js";
import { usageError } from "./flags.js";
import { writeOutput } from "./streams.js";

export const print = (text: string) => writeOutput(`${text}\n`);

const collected = new AsyncLocalStorage<string[]>();

export function note(text: string): void {
  if (collected.getStore()?.push(text) === undefined) process.stderr.write(`note: ${text}\n`);
}

/** For a command that prints no figure to put them beside. */
export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
}

/** The rows of a summary table that follow its figure. */
export const warningRows = (warnings: readonly string[]) => warnings.map((warning) => ["warning", warning]);

/** Keeps the notes of this work, instead of printing them. */
export async function collectNotes<Result>(work: () => Promise<Result>): Promise<{ result: Result; notes: string[] }> {
  const notes: string[] = [];
  return { result: await collected.run(notes, work), notes };
}

export const percent = (fraction: number) => `${(100 * fraction).toFixed(1)} %`;

export function toCsv(rows: Label[][]): string {
  return rows.map((row) => toCsvLine(row)).join("\n");
}

/** A line for each row: its label, after its file if it came from an image. */
export function toLabelLines(labels: readonly Label[], files: readonly string[] | undefined): string {
  return toCsv(labels.map((label, row) => (files === undefined ? [label] : [files[row], label])));
}

/** Left-aligned columns. */
export function toTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: readonly string[]) => row.map((cell, column) => cell.padEnd(widths[column])).join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}

export async function printOrWrite(text: string, path: string | undefined): Promise<void> {
  if (path === undefined) print(text);
  else await writeAtomically(path, `${text}\n`);
}

function identityOf(path: string): string | undefined {
  try {
    const file = statSync(path, { bigint: true });
    return file.isFile() ? `${file.dev}:${file.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** A slip of the fingers must not replace the user's data. */
export function refuseToOverwrite(output: string | undefined, inputs: readonly (string | undefined)[]): void {
  const target = output === undefined ? undefined : identityOf(output);
  const input = inputs.find((path) => path !== undefined && target !== undefined && identityOf(path) === target);
  if (input !== undefined) throw usageError(`The output would overwrite ${input}. Choose another name.`);
}
