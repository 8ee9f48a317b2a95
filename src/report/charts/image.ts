import { groupBy } from "../../evaluation/trial.js";
import { html } from "../markup.js";
import type { Pixels, ScoredImage } from "../sections.js";
import { type Drawing, NARROW } from "./drawing.js";
import { RAMP_HEIGHT, rampLegend } from "./legend.js";
import { colorOn, GREYS, HEAT, type Ramp } from "./palette.js";
import { extent } from "./scale.js";
import { textAt } from "./text.js";

const [SIDE, TALLEST, TOP] = [190, 300, 22];

/** The mean image, beside a score for each of its pixels. */
export function imagePair({ mean, scores }: ScoredImage, scoreName: string): Drawing {
  const zoom = Math.min(SIDE / mean.width, TALLEST / mean.height);
  const bottom = Math.ceil(TOP + zoom * mean.height);
  const picture = ({ width, values }: Pixels, ramp: Ramp, name: string, left: number) => {
    const [low, high] = extent(values);
    const colors = values.map((value) => colorOn(ramp, (value - low) / (high - low || 1)));
    // One path for each shade, which is far shorter than a rectangle for each pixel.
    const shades = groupBy([...values.keys()], (i) => colors[i]).map(
      (pixels) =>
        html`<path fill="${colors[pixels[0]]}" d="${pixels.map((i) => `M${i % width} ${Math.floor(i / width)}h1v1h-1z`)}"/>`,
    );
    return [
      textAt([left + SIDE / 2, 9], "middle", name),
      html`<g shape-rendering="crispEdges" transform="translate(${left + (SIDE - zoom * width) / 2} ${TOP}) scale(${zoom})">${shades}</g>`,
      rampLegend(ramp, [low, high], [left, bottom + 8], SIDE),
    ];
  };
  return {
    width: NARROW,
    height: bottom + 8 + RAMP_HEIGHT,
    label: `Mean image. ${scoreName}`,
    marks: [picture(mean, GREYS, "Mean image", 0), picture(scores, HEAT, scoreName, NARROW - SIDE)],
  };
}
