import type { Markup } from "../markup.js";
import type { Roc, RocLine } from "../sections.js";
import { csvLink } from "./downloads.js";
import { NARROW } from "./drawing.js";
import { chart, figure } from "./figure.js";
import { legend, lineKey } from "./legend.js";
import { markOf } from "./palette.js";
import { areaOf, plotIn, trace } from "./plot.js";
import { rangeScale } from "./scale.js";
import { fitAll } from "./text.js";

const HEIGHT = 340;
const MOST_COLORED = 8;
/** Of many classes, this many of the worst get a colour and a name, and no more than MOST_DRAWN a line. */
const [WORST_NAMED, MOST_DRAWN] = [3, 100];

const withAuc = (name: string | number, { auc }: Pick<RocLine, "auc">) => `${name} (AUC ${auc.toFixed(3)})`;

export function rocFigure({ curves, mean, caption }: Roc): Markup {
  const scale = rangeScale([0, 1], 0.015);
  const plot = plotIn(areaOf(NARROW, HEIGHT), { scale, name: "1 − specificity" }, { scale, name: "Sensitivity" });
  const isCrowded = curves.length > MOST_COLORED;
  const worstFirst = curves.toSorted((a, b) => a.auc - b.auc);
  const named = isCrowded ? worstFirst.slice(0, WORST_NAMED).filter(({ auc }) => auc < 1) : curves;
  const others = isCrowded ? worstFirst.slice(named.length, MOST_DRAWN) : [];
  const colorOf = (k: number) => markOf(isCrowded ? k : named[k].code).color;
  const labels = named.map(({ label }) => label);
  const keys = [
    ...fitAll(labels, 200).map((name, k) => lineKey(withAuc(name, named[k]), "line", colorOf(k))),
    ...(others.length > 0 ? [lineKey(named.length > 0 ? `${others.length} others` : "Each class", "faint")] : []),
    ...(mean ? [lineKey(withAuc("Mean", mean), "mean")] : []),
    lineKey("Chance", "front"),
  ];
  const below = legend(keys, [20, HEIGHT + 4], NARROW);
  const marks = [
    plot.frame,
    trace(
      plot,
      [
        [0, 0],
        [1, 1],
      ],
      "front",
    ),
    others.map((curve) => trace(plot, curve.points, "faint", undefined, withAuc(curve.label, curve))),
    named.map((curve, k) => trace(plot, curve.points, "line", colorOf(k), withAuc(curve.label, curve))),
    mean && trace(plot, mean.points, "mean"),
    below.marks,
  ];
  const csv = csvLink(
    "roc",
    ["class", "auc", "false positive rate", "true positive rate"],
    curves.flatMap(({ label, auc, points }) => points.map((point) => [label, auc, ...point])),
  );
  const title = curves.length > 1 ? "ROC curves" : "ROC curve";
  const worst = isCrowded && named.length > 0 && " Those with the least area are named.";
  return figure(
    title,
    [caption, worst],
    chart("roc", { width: NARROW, height: below.bottom, label: title, marks }, csv),
  );
}
