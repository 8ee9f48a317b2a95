import { shorten } from "../format.js";
import type { Markup } from "../markup.js";
import type { EmbeddedRow, Embedding } from "../sections.js";
import { chart, figure } from "./figure.js";
import { type Plot, trace } from "./plot.js";
import { bareScale, rangeScale } from "./scale.js";
import { scatter } from "./scatter.js";

/** More rings than this would hide the points. */
const MOST_RINGED = 20;

const isHeldOut = ({ predicted }: EmbeddedRow) => predicted !== undefined;

export function embeddingFigure(embedding: Embedding): Markup {
  const { caption, title = "Embedding", axes, classes, boundary, heldOutOnly } = embedding;
  const points = heldOutOnly ? embedding.points.filter(isHeldOut) : embedding.points;
  const areFew = points.filter(({ label, predicted = label }) => predicted !== label).length <= MOST_RINGED;
  const spots = points.map((point) => {
    const { x, y, row, label, predicted = label, name = `Row ${row + 1}` } = point;
    const isWrong = predicted !== label;
    const remark = isWrong ? `, taken for ${shorten(predicted, 60)}` : isHeldOut(point) ? "" : ", fitted on";
    return { x, y, name, value: label, remark, isNamed: isWrong && areFew, isRinged: isWrong && areFew };
  });
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  // Around the boundary, so that scores which hardly differ are not stretched apart.
  const across = boundary === undefined ? xs : [...xs, boundary - 0.5, boundary + 0.5];
  const x = { scale: axes ? rangeScale(across) : bareScale(xs), name: axes?.x };
  const y = { scale: axes?.y ? rangeScale(ys) : bareScale(ys), name: axes?.y };
  const behind = (plot: Plot) =>
    boundary !== undefined &&
    trace(
      plot,
      [
        [boundary, Math.min(...ys)],
        [boundary, Math.max(...ys)],
      ],
      "front",
    );
  const drawing = scatter({ label: `${title}, by class`, spots, x, y, classes, ring: "misclassified", behind });
  return figure(title, caption, chart("separation", drawing));
}
