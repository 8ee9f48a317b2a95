export { type ErrorCode, messageOf, SubspaceError } from "../backend/error.js";

/** "3 rows", "1 row". */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount} ${amount === 1 ? singular : plural}`;
}

/** A short rendering of a value that the user gave, for an error message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return value.length === 0 ? "an empty array" : "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + (a[i] === b[j] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[b.length];
}

/** ` Did you mean "x"?` for the known name nearest to a mistyped one, or "" when none is near. */
export function suggestion(typed: string, known: readonly string[]): string {
  const wanted = typed.toLowerCase();
  let best = "";
  let bestDistance = Math.max(2.5, wanted.length / 2);
  for (const name of known) {
    const candidate = name.toLowerCase();
    const edits = editDistance(wanted, candidate);
    const distance = wanted.length > 2 && candidate.includes(wanted) ? Math.min(edits, 1.5) : edits;
    if (distance < bestDistance) [best, bestDistance] = [name, distance];
  }
  return best === "" ? "" : ` Did you mean "${best}"?`;
}
