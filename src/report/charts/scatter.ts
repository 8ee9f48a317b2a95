// Samples as points, each of which can be named.
import { encodeLabels, type Label } from "../../core/labels.js";
import { groupBy } from "../../evaluation/trial.js";
import { shorten } from "../format.js";
import type { Content } from "../markup.js";
import { type Drawing, NARROW } from "./drawing.js";
import { placeNames } from "./labels.js";
import { classKeys, type Key, legend, RAMP_HEIGHT, rampLegend } from "./legend.js";
import { colorOn, MISSING, markOf, symbols, VIRIDIS } from "./palette.js";
import { type Axis, areaOf, dot, type Plot, plotIn } from "./plot.js";
import { extent } from "./scale.js";
import { fit, textAt } from "./text.js";

export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly name: string;
  /** What gives it its colour. */
  readonly value: Label | null;
  /** Follows the name and the value under the pointer. */
  readonly remark?: string;
  /** Whether its name is written beside it, if there is room. */
  readonly isNamed?: boolean;
  readonly isRinged?: boolean;
}

export interface Scatter {
  readonly label: string;
  readonly spots: readonly Spot[];
  readonly x: Axis;
  readonly y: Axis;
  /** The values that get a mark each, in order, if some may be absent here. Null for numbers on a ramp. */
  readonly classes?: readonly Label[] | null;
  readonly legendTitle?: string;
  /** What a ring means. */
  readonly ring?: string;
  readonly behind?: (plot: Plot) => Content;
}

const HEIGHT = 310;
const MOST_NAMED = 20;

export function scatter({ label, spots, x, y, legendTitle, ring, behind, ...given }: Scatter): Drawing {
  const plot = plotIn(areaOf(NARROW, HEIGHT), x, y);
  const known = spots.flatMap(({ value }) => value ?? []);
  const { classes = encodeLabels(known).classes } = given;
  const [low, high] = extent(known.map(Number));
  const markFor = (value: Label | null) => {
    if (value === null) return MISSING;
    if (classes !== null) return markOf(classes.indexOf(value));
    return { color: colorOn(VIRIDIS, (Number(value) - low) / (high - low || 1)), shape: 0 };
  };
  const placed = spots.map((spot) => ({ ...spot, at: plot.at([spot.x, spot.y]), mark: markFor(spot.value) }));
  const placesOf = (some: typeof placed) => some.map(({ at }) => at);
  const ringed = placed.filter(({ isRinged }) => isRinged);

  const keys: Key[] = classes === null ? [] : classKeys(classes);
  if (known.length < spots.length) keys.push({ text: "missing", sample: (at) => symbols([at], MISSING) });
  if (ring && ringed.length > 0) keys.push({ text: ring, sample: (at) => dot(at, 6, "ring") });
  const top = HEIGHT + (legendTitle === undefined ? 4 : 22);
  const below = legend(keys, [20, top + (classes === null ? RAMP_HEIGHT + 2 : 0)], NARROW);
  return {
    width: NARROW,
    height: below.bottom,
    label,
    marks: [
      plot.frame,
      behind?.(plot),
      groupBy(placed, ({ mark }) => mark.color + mark.shape).map((alike) => symbols(placesOf(alike), alike[0].mark)),
      ringed.map(({ at }) => dot(at, 7, "ring")),
      placeNames(placesOf(placed), placed.filter(({ isNamed }) => isNamed).slice(0, MOST_NAMED), plot),
      legendTitle !== undefined && textAt([20, HEIGHT + 12], "strong", fit(legendTitle, NARROW - 60)),
      classes === null && rampLegend(VIRIDIS, [low, high], [20, top + 2], 200),
      below.marks,
    ],
    tips: placed.map(({ at, name, value, remark = "" }) =>
      dot(at, 6, "tip", `${shorten(name, 80)}: ${shorten(value ?? "missing", 60)}${remark}`),
    ),
  };
}
