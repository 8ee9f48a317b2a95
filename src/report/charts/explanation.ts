// The features that matter: a picture that suits the data, and a table.
import { along, brief, percent, shorten } from "../format.js";
import { type Content, html } from "../markup.js";
import type { ExplainedFeature, Explanation, HeatMap } from "../sections.js";
import { boxPlots } from "./boxes.js";
import { type Cell, csvLink, downloads } from "./downloads.js";
import type { Drawing } from "./drawing.js";
import { chart, figure, longTable, wideChart } from "./figure.js";
import { gridOf } from "./grid.js";
import { imagePair } from "./image.js";
import { RAMP_HEIGHT, rampLegend } from "./legend.js";
import { BLUE_TO_RED, colorOn } from "./palette.js";
import { tip } from "./plot.js";
import { extent } from "./scale.js";
import { spectrumDrawing } from "./spectrum.js";

const [OPEN, MOST_OPEN, LISTED] = [10, 30, 50];
const PICKED = "These features were picked on these samples, so they may part new ones less well.";

function heatMap({ classes, features }: HeatMap): Drawing {
  const names = features.map(({ name }) => name);
  const grid = gridOf(names, classes, { x: "Class" });
  const reach = Math.ceil(extent(features.flatMap(({ means }) => means.map((mean) => Math.abs(mean ?? 0))))[1]) || 1;
  const squares = features.map(({ name, means }, i) =>
    means.map(
      (mean, j) =>
        mean !== null &&
        html`<rect ${grid.square(i, j)} fill="${colorOn(BLUE_TO_RED, 0.5 + mean / (2 * reach))}">${tip(`${shorten(name, 40)} in ${shorten(classes[j], 40)}: ${brief(mean, 2)}`)}</rect>`,
    ),
  );
  const ramp = rampLegend(
    BLUE_TO_RED,
    [-reach, reach],
    [grid.left, grid.height + 6],
    Math.min(grid.right - grid.left, 200),
    "z-score",
  );
  const label = "The mean of each leading feature in each class";
  return { width: grid.width, height: grid.height + 6 + RAMP_HEIGHT, label, marks: [grid.frame, squares, ramp] };
}

const nameOf = ({ name, category }: ExplainedFeature) => (category === undefined ? name : `${name} = ${category}`);

function featuresCsv(features: readonly ExplainedFeature[]) {
  const columns: [string, (feature: ExplainedFeature) => Cell][] = [
    ["feature", nameOf],
    ["description", ({ description }) => description],
    ["reliance", ({ reliance }) => reliance],
    ["share of folds", ({ frequency }) => frequency],
    ["higher in", ({ higherIn }) => higherIn],
    ["lower in", ({ lowerIn }) => lowerIn],
    ["effect", ({ effect }) => effect],
    ["p-value", ({ pValue }) => pValue],
    ["q-value", ({ qValue }) => qValue],
  ];
  const filled = columns.filter(([, cellOf]) => features.some((feature) => cellOf(feature) !== undefined));
  const rows = features.map((feature) => filled.map(([, cellOf]) => cellOf(feature)));
  return csvLink(
    "features",
    filled.map(([head]) => head),
    rows,
  );
}

function featuresTable({ features, panelSize, spectrum }: Explanation): Content {
  const weightOf = ({ reliance, frequency }: ExplainedFeature) => frequency ?? reliance;
  const listed = features.slice(0, panelSize ?? LISTED).filter((feature) => weightOf(feature) !== undefined);
  const most = panelSize ? 1 : Math.max(...listed.map((feature) => weightOf(feature) ?? 0));
  const write = (value: number | null) => (value === null ? "–" : brief(value, 2));
  const rows = listed.map((feature) => {
    const { description, higherIn, effect, qValue } = feature;
    const weight = weightOf(feature) ?? 0;
    const meter = html`<i class="meter" style="--share:${along(Math.max(weight, 0) / (most || 1))}"></i>`;
    return [
      [nameOf(feature), description !== undefined && html` <small>${shorten(description, 90)}</small>`],
      [meter, panelSize ? percent(weight, 0) : write(weight)],
      higherIn ?? "–",
      effect === null ? "–" : effect.toFixed(effect < 10 ? 2 : 0),
      qValue === 0 ? "< 1e-300" : write(qValue),
    ];
  });
  const heads = [spectrum ? "Band" : "Feature", panelSize ? "Chosen" : "Reliance", "Highest in", "Effect", "q-value"];
  return longTable(heads, rows, panelSize ? MOST_OPEN : OPEN, [1, 2]);
}

const COLUMNS =
  "The effect is the gap between the highest and the lowest class mean, in pooled standard deviations; the q-value is the false discovery rate of an F-test, among all features.";

export function explanationFigures(explanation: Explanation): Content {
  const { title, caption, features, measure = "Reliance", boxes, heatMap: heat, spectrum, image } = explanation;
  if (features.length === 0) return figure(title, caption, false, "whole");
  const csv = featuresCsv(features);
  if (image) return figure(title, caption, chart("reliance", imagePair(image, measure), csv), "whole");
  return [
    spectrum &&
      figure(
        "Along the spectrum",
        "Above, each class's mean, with the leading bands shaded. Below, how much the model relies on each band. The bands were picked on these samples.",
        wideChart("spectrum", (width) => spectrumDrawing(spectrum, measure, width)),
        "whole",
      ),
    figure(title, `${caption} ${COLUMNS}`, [featuresTable(explanation), downloads(csv)], "whole"),
    boxes &&
      figure(
        "The leading features, by class",
        `Median, quartiles, and whiskers to 1.5 times the range between them, in the file's own units; an axis that would span more than 50-fold is logarithmic. ${boxes.caption}${PICKED}`,
        wideChart("box-plots", (width) => boxPlots(boxes, width)),
        "whole",
      ),
    heat &&
      figure(
        "The leading features, by class",
        `Each class's mean, in standard deviations from the mean of all samples. ${heat.caption}${PICKED}`,
        chart("heat-map", heatMap(heat)),
        "whole",
      ),
  ];
}
