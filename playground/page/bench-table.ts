// This browser's times beside those from a file.
import type { BenchmarkResult, CaseResult } from "subspace-learn/bench";
import type { Headline } from "subspace-learn/report";
import { element } from "./dom.js";

/** The times of one backend on one machine. */
export interface Series {
  readonly kind: "browser" | "native" | "wasm";
  readonly name: string;
  /** In milliseconds, by the case's name and size, since only equal work can be compared. */
  readonly times: ReadonlyMap<string, number>;
}

const NAMES = { browser: "This browser", native: "Native in the file", wasm: "WASM in the file" };
const keyOf = ({ name, size }: CaseResult) => `${name}\n${size}`;
const figure = (value: number) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

/** Those that have any times. */
export function seriesOf(here: BenchmarkResult | undefined, there: BenchmarkResult | undefined): Series[] {
  const series = (kind: Series["kind"], result: BenchmarkResult | undefined): Series => {
    const entries = (result?.cases ?? []).flatMap((one) => {
      const time = one.milliseconds[kind === "native" ? "native" : "wasm"];
      return time === undefined ? [] : [[keyOf(one), time] as const];
    });
    return { kind, name: NAMES[kind], times: new Map(entries) };
  };
  return [series("browser", here), series("native", there), series("wasm", there)].filter(
    ({ times }) => times.size > 0,
  );
}

export function headlinesOf([first, ...others]: readonly Series[]): Headline[] {
  if (first?.kind !== "browser") return [];
  return others.map(({ name, times }) => {
    const logs = [...first.times].flatMap(([key, time]) =>
      times.has(key) ? Math.log(time / Number(times.get(key))) : [],
    );
    const label = `This browser's time over that of ${name.replace("Native", "native")}`;
    if (logs.length === 0)
      return { label, value: "–", detail: "No case was timed at the same size in both. Run it again." };
    const mean = Math.exp(logs.reduce((sum, log) => sum + log) / logs.length);
    return { label, value: `${mean.toFixed(2)}×`, detail: `The geometric mean of the ${logs.length} in common` };
  });
}

function rowOf(key: string, series: readonly Series[]): HTMLElement {
  const [name, size] = key.split("\n");
  const longest = Math.max(...series.map(({ times }) => times.get(key) ?? 0));
  const cells = series.map(({ kind, times }) => {
    const time = times.get(key);
    if (time === undefined) return element("td", {}, "–");
    return element("td", {}, figure(time), element("i", { class: kind, style: `width:${(100 * time) / longest}%` }));
  });
  return element("tr", {}, element("th", { scope: "row" }, `${name} `, element("small", {}, size)), ...cells);
}

export function tableOf(series: readonly Series[]): HTMLElement {
  const keys = new Set(series.flatMap(({ times }) => [...times.keys()]));
  const heads = ["Case", ...series.map(({ name }) => name)].map((name) => element("th", { scope: "col" }, name));
  return element(
    "table",
    { class: "times" },
    element("thead", {}, element("tr", {}, ...heads)),
    element("tbody", {}, ...[...keys].map((key) => rowOf(key, series))),
  );
}
