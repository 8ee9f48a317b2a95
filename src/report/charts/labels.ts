// Names beside points, placed so that they cover neither each other nor a point.
import type { Content } from "../markup.js";
import type { Area } from "./plot.js";
import { fitAll, type Point, textAt, widthOf } from "./text.js";

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

const [LINE, SIZE, LONGEST] = [12, 11, 130];

const overlap = (a: Box, b: Box) => Math.abs(a.y - b.y) < LINE && Math.abs(a.x - b.x) < (a.width + b.width) / 2;

/** Names those of the points, in pixels, for which there is room in the area. Earlier names go first. */
export function placeNames(
  points: readonly Point[],
  named: readonly { at: Point; name: string }[],
  area: Area,
): Content {
  const taken: Box[] = points.map(([x, y]) => ({ x, y, width: 14 }));
  const names = named.map(({ name }) => name);
  return fitAll(names, LONGEST, SIZE).map((name, i) => {
    const [[x, y], width] = [named[i].at, widthOf(name, SIZE)];
    const side = width / 2 + 10;
    const offsets = [
      [side, 0],
      [-side, 0],
      [0, -14],
      [0, 14],
      [side - 12, -14],
      [12 - side, -14],
      [side - 12, 14],
      [12 - side, 14],
    ];
    const isInside = (box: Box) =>
      box.x - width / 2 > area.left &&
      box.x + width / 2 < area.right + 16 &&
      box.y > area.top - 2 &&
      box.y < area.bottom - 6;
    const free = offsets
      .map(([dx, dy]) => ({ x: x + dx, y: y + dy, width }))
      .find((box) => isInside(box) && !taken.some((other) => overlap(box, other)));
    if (free === undefined) return false;
    taken.push(free);
    const anchor = Math.sign(free.x - x);
    return textAt([free.x - (anchor * width) / 2, free.y], `label ${["end", "middle", ""][anchor + 1]}`, name);
  });
}
