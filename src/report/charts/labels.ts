// Names beside points, placed so that they cover neither each other nor a point.
import type { Point } from "./plot.js";

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

const LINE = 14;
const LETTER = 7;

const overlap = (a: Box, b: Box) => Math.abs(a.y - b.y) < LINE && Math.abs(a.x - b.x) < (a.width + b.width) / 2;

/** For each point in pixels, the offset of its name's centre, or nothing if there is no room. Earlier names go first. */
export function placeNames(
  points: readonly Point[],
  names: readonly string[],
  plotWidth: number,
): (Point | undefined)[] {
  const taken: Box[] = points.map(([x, y]) => ({ x, y, width: 10 }));
  return points.map(([x, y], i) => {
    const width = LETTER * names[i].length;
    const offsets: Point[] = [
      [width / 2 + 8, 0],
      [-width / 2 - 8, 0],
      [0, -LINE],
      [0, LINE],
    ];
    const free = offsets.find(([dx, dy]) => {
      const box = { x: x + dx, y: y + dy, width };
      return box.x > width / 2 && box.x < plotWidth + 16 - width / 2 && !taken.some((other) => overlap(box, other));
    });
    if (free) taken.push({ x: x + free[0], y: y + free[1], width });
    return free;
  });
}
