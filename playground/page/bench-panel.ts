import type { BenchmarkResult } from "subspace-learn/bench";
import { renderSections } from "subspace-learn/report";
import { Activity } from "./activity.js";
import { readBenchmark } from "./bench-file.js";
import { headlinesOf, seriesOf, tableOf } from "./bench-table.js";
import { card, element, field, panel, select } from "./dom.js";
import { DropZone } from "./drop-zone.js";
import { Results } from "./results.js";
import { Runner } from "./runner.js";

const COMMAND = "subspace bench --json > bench.json";

function describeMachine({ hardware, backends: { native } }: BenchmarkResult): string {
  return [hardware.cpu, hardware.runtime, native && `native threads: ${native.threads}`].filter(Boolean).join(", ");
}

export function benchPanel(): HTMLElement {
  let [here, there]: (BenchmarkResult | undefined)[] = [];
  const runner = new Runner();
  const cases = select({
    kernel: "Linear algebra",
    fit: "Fitting every method",
    predict: "Applying every method",
    all: "Everything",
  });
  const size = select({ full: "Full", quick: "Quick, for a check only" });
  const results = new Results(
    "How fast is this browser?",
    element("p", {}, "Time the library here, and set that beside the native addon on any machine:"),
    element("code", {}, COMMAND),
  );

  function show(): void {
    const series = seriesOf(here, there);
    const file = here && new File([JSON.stringify(here)], "bench-browser.json");
    results.show({
      figures: series.length > 0 ? renderSections({ headlines: headlinesOf(series) }) : "",
      downloads: file ? [{ label: "Download these times", file }] : [],
    });
    const caption = element(
      "p",
      {},
      "The median of the runs. Shorter is faster, and each row's bars have their own scale.",
    );
    if (series.length > 0) results.append(card("Milliseconds for one run", caption, tableOf(series)));
  }

  const zone = new DropZone("a result", `From ${COMMAND}`, async ([file]) => {
    there = await readBenchmark(file);
    zone.show(file, there ? describeMachine(there) : `This is not a result. Make one with ${COMMAND}`, !there);
    if (there) size.value = there.quick ? "quick" : "full";
    show();
  });
  const activity = new Activity("Run the benchmark", runner, () =>
    activity.run(async (tell) => {
      const only = cases.value === "all" ? undefined : [cases.value];
      here = await runner.run("runBenchmark", { only, quick: size.value === "quick" }, tell);
      show();
      results.reveal();
    }),
  );
  return panel(
    [
      card("In this browser", field("Cases", cases), field("Size", size)),
      card("Beside another machine", zone.element),
      activity.element,
    ],
    results.element,
  );
}
