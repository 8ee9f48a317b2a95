// Each fit's speed against its peer's, as a dot on a logarithmic axis.
import type { Timing } from "./methods.js";
import { geometricMean } from "./session.js";

const COLORS: Record<string, string> = {
  ORL: "#2563eb",
  YaleB6: "#7c3aed",
  YaleB: "#d97706",
  USPS: "#059669",
  genes: "#db2777",
  VIPeR: "#64748b",
};
const TICKS = [0.5, 1, 2, 4, 8, 16, 32];
const [LEFT, WIDTH, LINE, TOP] = [200, 520, 14, 44];

export function drawChart(groups: Record<string, readonly Timing[]>): string {
  const [least, most] = [TICKS[0], TICKS[TICKS.length - 1]];
  const x = (ratio: number) =>
    Math.round(LEFT + (WIDTH * Math.log(Math.min(Math.max(ratio, least), most) / least)) / Math.log(most / least));
  const marks: string[] = [];
  let y = TOP;
  for (const [title, timings] of Object.entries(groups)) {
    y += 1.5 * LINE;
    marks.push(`<text x="8" y="${y}" font-weight="600">${title}</text>`);
    const methods = [...new Set(timings.map(({ method }) => method))].map((method) => {
      const own = timings.filter((timing) => timing.method === method);
      return { method, own, mean: geometricMean(own.map(({ ours, theirs }) => theirs / ours)) };
    });
    for (const { method, own } of methods.sort((a, b) => b.mean - a.mean)) {
      y += LINE;
      marks.push(`<text x="${LEFT - 10}" y="${y}" text-anchor="end">${method}</text>`);
      marks.push(`<path d="M${LEFT} ${y - 4}h${WIDTH}" stroke="#f1f5f9"/>`);
      for (const { set, ours, theirs } of own)
        marks.push(`<circle cx="${x(theirs / ours)}" cy="${y - 4}" r="4" fill="${COLORS[set]}"/>`);
    }
  }
  const axis = TICKS.map(
    (tick) =>
      `<path d="M${x(tick)} ${TOP + 4}V${y + 6}" stroke="${tick === 1 ? "#0f172a" : "#cbd5e1"}"/>` +
      `<text x="${x(tick)}" y="${TOP}" text-anchor="middle">${tick}×${tick === most ? " or more" : ""}</text>`,
  );
  const legend = Object.entries(COLORS).map(
    ([set, color], i) => `<text x="${390 + 62 * i}" y="18" fill="${color}">● ${set}</text>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${LEFT + WIDTH + 50} ${y + 16}" font-family="system-ui, sans-serif" font-size="11" fill="#0f172a">`,
    `<title>How many times faster each fit is than its peer's</title><rect width="100%" height="100%" fill="#fff"/>`,
    '<text x="8" y="18" font-size="13" font-weight="600">How many times faster a fit is, on one thread</text>',
    ...[...legend, ...axis, ...marks],
    "</svg>\n",
  ].join("\n");
}
