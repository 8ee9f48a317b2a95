// A box plot for each of a few features, with the samples on it.
import { brief, shorten } from "../format.js";
import { html } from "../markup.js";
import { heightOf } from "../pictures/sample.js";
import type { Box, BoxPlots } from "../sections.js";
import type { Drawing } from "./drawing.js";
import { classKeys, legend } from "./legend.js";
import { markOf, symbols } from "./palette.js";
import { dot, gutterOf, type Plot, plotIn } from "./plot.js";
import { extent, logScale, rangeScale, type Scale } from "./scale.js";
import { fitAll, px, textAt, widest } from "./text.js";

const [PANEL_WIDTH, PANEL_HEIGHT, TITLE] = [200, 200, 18];

function boxAt(plot: Plot, code: number, { low, quartiles, high }: Box) {
  const [[left], [middle], [right]] = [-0.36, 0, 0.36].map((offset) => plot.at([code + offset, low]));
  const [bottom, first, median, third, top] = [low, ...quartiles, high].map((value) => plot.at([code, value])[1]);
  const outline = `M${left} ${first}H${right}V${third}H${left}z`;
  return {
    under: html`<path fill="${markOf(code).color}" opacity="0.15" d="${outline}"/>`,
    over: html`<path class="rule" d="${outline}M${middle} ${bottom}V${first}M${middle} ${third}V${top}"/><path class="mean" d="M${left} ${median}H${right}"/>`,
  };
}

function scaleOf(feature: BoxPlots["features"][number]): { scale: Scale } {
  const values = [
    ...feature.values.flatMap((value) => value ?? []),
    ...feature.boxes.flatMap((box) => (box ? [box.low, box.high] : [])),
  ];
  const [low, high] = extent(values);
  return low > 0 && high > 50 * low ? { scale: logScale(values) } : { scale: rangeScale(values) };
}

export function boxPlots({ classes, samples, features }: BoxPlots, room: number): Drawing {
  const columns = Math.min(Math.floor(room / PANEL_WIDTH), features.length);
  const step = Math.floor(room / Math.floor(room / PANEL_WIDTH));
  const axes = features.map(scaleOf);
  const gutter = Math.max(...axes.map(gutterOf));
  const at = (place: number) => (place + 0.5) / classes.length;
  // The classes are named under their boxes if there is room, and otherwise in a legend.
  const isNamed = widest(classes.map(String)) + 4 < (step - gutter - 22) / classes.length;
  const x = { scale: { at, ticks: isNamed ? classes.map((label, code) => ({ at: at(code), text: `${label}` })) : [] } };
  const names = features.map(({ name }) => name);
  const titles = fitAll(names, step - 16, 13);

  const panels = features.map(({ values, boxes }, k) => {
    const [left, top] = [step * (k % columns), PANEL_HEIGHT * Math.floor(k / columns)];
    const plot = plotIn(
      { left, top: top + TITLE, right: left + step, bottom: top + PANEL_HEIGHT - 4 },
      x,
      axes[k],
      gutter,
    );
    const spots = samples.flatMap((sample, i) => {
      const value = values[i];
      return value === null
        ? []
        : [{ ...sample, value, at: plot.at([sample.code + 0.56 * (heightOf(i) - 0.5), value]) }];
    });
    const drawn = boxes.flatMap((box, code) => (box ? [boxAt(plot, code, box)] : []));
    const middle = Math.min((plot.left + plot.right) / 2, left + step - widest([titles[k]], 13) / 2 - 4);
    const marks = [
      plot.frame,
      textAt([px(middle), top + 12], "strong middle", titles[k]),
      drawn.map(({ under }) => under),
      classes.map((_, code) =>
        symbols(
          spots.flatMap((spot) => (spot.code === code ? [spot.at] : [])),
          markOf(code),
        ),
      ),
      drawn.map(({ over }) => over),
    ];
    return {
      marks,
      tips: spots.map(({ at, name, value }) => dot(at, 5, "tip", `${shorten(name, 80)}: ${brief(value)}`)),
    };
  });
  const width = Math.max(step * columns, 2 * PANEL_WIDTH);
  const below = legend(
    isNamed ? [] : classKeys(classes),
    [20, PANEL_HEIGHT * Math.ceil(features.length / columns)],
    width,
  );
  return {
    width,
    height: below.bottom,
    label: "Box plots of the leading features, by class",
    marks: [panels.map(({ marks }) => marks), below.marks],
    tips: panels.map(({ tips }) => tips),
  };
}
