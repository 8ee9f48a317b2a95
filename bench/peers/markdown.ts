// Tables as docs/performance.md has them.
import type { Timing } from "./methods.js";

export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export const milliseconds = (seconds: number) => Number((1000 * seconds).toPrecision(2)).toLocaleString("en-US");

export const times = (ratio: number) => `${ratio.toFixed(ratio < 10 ? 1 : 0)}×`;

/** A row for each method and a column for each set: our milliseconds, and how many times faster that is. */
export function fitsTable(timings: readonly Timing[]): string {
  const sets = [...new Set(timings.map(({ set }) => set))];
  const cell = (method: string, set: string) => {
    const found = timings.find((timing) => timing.method === method && timing.set === set);
    return found === undefined ? "" : `${milliseconds(found.ours)} (${times(found.theirs / found.ours)})`;
  };
  const methods = [...new Set(timings.map(({ method }) => method))].sort();
  return markdownTable(
    ["Method", ...sets],
    methods.map((method) => [method, ...sets.map((set) => cell(method, set))]),
  );
}
