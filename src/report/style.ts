export const LIGHT = {
  page: "#f5f6f8",
  card: "#fff",
  ink: "#181c25",
  muted: "#5c6575",
  line: "#e3e6ec",
  accent: "#2b5fd9",
  "on-accent": "#fff",
  miss: "#cf4420",
  neutral: "#8690a2",
};

/** For the marks of a drawing: in the page its colours are variables, and in a file of its own they are plain. */
export const drawingStyle = (color: (name: keyof typeof LIGHT) => string) => `
text { font-family: Arial, Helvetica, sans-serif; font-size: 12px; fill: ${color("ink")}; }
.middle { text-anchor: middle; } .end { text-anchor: end; } .strong { font-weight: bold; }
.tick { fill: ${color("muted")}; } .small, .label { font-size: 11px; } .tiny { font-size: 10px; }
.label { stroke: ${color("card")}; stroke-width: 3px; stroke-linejoin: round; paint-order: stroke; }
.deep { fill: ${color("on-accent")}; }
.grid { fill: none; stroke: ${color("line")}; } .rule { fill: none; stroke: ${color("muted")}; }
.line, .curve, .mean, .thin, .faint, .front { fill: none; stroke-linejoin: round; }
.line, .curve, .mean { stroke-width: 2px; } .thin { stroke-width: 1.3px; }
.curve { stroke: ${color("accent")}; } .mean { stroke: ${color("ink")}; }
.faint { stroke: ${color("neutral")}; opacity: 0.55; } .front { stroke: ${color("neutral")}; stroke-dasharray: 4 4; }
.band { fill: ${color("accent")}; opacity: 0.16; }
.hit, .weight, .leader { fill: ${color("accent")}; } .miss { fill: ${color("miss")}; } .behind { fill: ${color("muted")}; }
.symbol, .point, .weight { stroke: ${color("card")}; stroke-width: 0.4px; } .symbol { fill-opacity: 0.85; }
.ring { fill: none; stroke: ${color("ink")}; }
`;

const variables = Object.entries(LIGHT).map(([name, color]) => `--report-${name}: ${color};`);

/** What the markup of `renderSections` needs. It sets the --report-* colours on the root, and styles nothing else. */
export const reportStyle: string = `
:root { ${variables.join(" ")} }
@media screen and (prefers-color-scheme: dark) {
  :root {
    --report-page: #0f1218; --report-card: #181c25; --report-ink: #e9ecf2; --report-muted: #9ca6b8; --report-line: #2a303d;
    --report-accent: #7aa5ff; --report-on-accent: #0f1218; --report-miss: #ff8c66; --report-neutral: #7b8598;
  }
}
.subspace-report .drawing {
  width: 100%; margin: auto;
  .tip { fill: transparent; } .count { pointer-events: none; }
  .tip:hover { stroke: var(--report-ink); }
  ${drawingStyle((name) => `var(--report-${name})`)}
}
.subspace-report {
  display: flex; flex-wrap: wrap; gap: 16px; color: var(--report-ink); overflow-wrap: anywhere; print-color-adjust: exact;
  font: 14px/1.45 Inter, system-ui, sans-serif;
  & * { box-sizing: border-box; }
  & :where(h2, h3, p, ol, ul, dl, dd, figure) { margin: 0; padding: 0; }
  & h2 { font-size: 16px; font-weight: 650; }
  & h3 { margin: 14px 0 2px; font-size: 13px; }
  & b { font-weight: 600; }
  & small { color: var(--report-muted); font-size: 12px; }
  & svg { display: block; overflow: visible; }
  & details { margin-top: 12px; color: var(--report-muted); font-size: 13px; }
  & summary { cursor: pointer; }
  & details ul, .notes, .mistakes { padding: 4px 0 0 18px; color: var(--report-muted); font-size: 13px; }
  .half { flex: 1 1 400px; min-width: 0; }
  .whole { flex: 1 1 100%; min-width: 0; }
  .figure, .headlines > div {
    padding: 18px clamp(12px, 2.4vw, 20px); border: 1px solid var(--report-line); border-radius: 12px; background: var(--report-card);
    break-inside: avoid;
  }
  .figure { container-type: inline-size; }
  .figures { display: flex; flex-wrap: wrap; gap: 16px; margin-top: 12px; color: var(--report-ink); }
  .stack { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
  .choice .headlines > div:first-child { flex: 3 1 300px; }
  & > details { margin: 0; }
  .part { margin-top: 20px; font-size: 21px; letter-spacing: -0.015em; break-after: avoid; }
  .part:first-child { margin-top: 0; }
  .part span { margin-right: 4px; color: var(--report-accent); }
  .verdict { padding-left: 14px; border-left: 4px solid var(--report-accent); font-size: clamp(16px, 2vw, 19px); }
  .doubtful { border-color: var(--report-miss); }
  .paragraph { max-width: 80ch; margin-bottom: 8px; line-height: 1.6; }
  .downloads { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; margin-top: 12px; color: var(--report-muted); font-size: 12px; }
  .downloads a { padding: 3px 9px; border: 1px solid var(--report-line); border-radius: 6px; color: var(--report-accent); text-decoration: none; }
  .beside { width: fit-content; margin: -25px 0 0 auto; position: relative; }
  .views { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 12px; }
  .views label { display: flex; align-items: center; gap: 4px; max-width: 180px; font-size: 13px; cursor: pointer; }
  .views input { flex: none; width: auto; margin: 0; }
  .view { order: 1; width: 100%; margin-top: 6px; }
  .views label:not(:has(:checked)) + .view { display: none; }
  .views:not(:has(:checked)) label:first-of-type + .view { display: block; }
  .warnings { border-color: var(--report-miss); background: color-mix(in srgb, var(--report-miss) 7%, var(--report-card)); }
  .warnings h2 { color: var(--report-miss); }
  .warnings ul { padding: 4px 0 0 18px; }
  .caption { margin: 2px 0 14px; color: var(--report-muted); font-size: 13px; }
  .headlines { display: flex; flex-wrap: wrap; gap: 16px; }
  .headlines > div { flex: 1 1 min(240px, 35%); }
  .headlines dt { color: var(--report-muted); font-size: 13px; font-weight: 500; }
  .headlines b { display: block; font-size: clamp(20px, 2.6vw, 28px); line-height: 1.3; letter-spacing: -0.02em; }

  .range .grid { stroke: var(--report-line); }
  .range .tick { fill: var(--report-muted); font-size: 11px; }
  .narrow { display: none; }
  .leader { --mark: var(--report-accent); }
  .behind { --mark: var(--report-muted); }
  .dropped { color: var(--report-muted); }
  .mark { fill: var(--mark); stroke: var(--report-card); stroke-width: 1.5px; }
  .spread { stroke: var(--mark); stroke-width: 10px; stroke-linecap: butt; opacity: 0.22; }
  .split { fill: var(--mark); opacity: 0.6; }

  .ranking { color: var(--report-ink); font-size: 14px; }
  .ranking li {
    display: grid; grid-template: "place name range score time" / 22px 5fr 6fr 104px 48px; column-gap: 12px;
    align-items: center; font-variant-numeric: tabular-nums;
  }
  .ranking li + li { border-top: 1px solid var(--report-line); }
  .place { grid-area: place; color: var(--report-muted); }
  .name { grid-area: name; padding: 7px 0; line-height: 1.3; }
  .name b, .headlines small { display: block; }
  .leader .name b { color: var(--report-accent); }
  .range { grid-area: range; align-self: stretch; position: relative; min-height: 20px; margin: 0 12px; }
  .range svg { position: absolute; }
  .score { grid-area: score; white-space: nowrap; }
  .time { grid-area: time; text-align: right; white-space: nowrap; }

  .views span, .bars span, .confusion th span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

  .hit { --cell: var(--report-accent); }
  .miss { --cell: var(--report-miss); }
  /* A shadow at the edge says that there is more. */
  .scroller {
    overflow-x: auto;
    background: linear-gradient(var(--report-card) 0 0) right / 16px 100% no-repeat local,
      linear-gradient(90deg, transparent, var(--report-neutral) 160%) right / 14px calc(100% - 4px) no-repeat;
  }
  .confusion {
    --side: clamp(18px, min(66cqw, 320px) / var(--classes) - 2px, 140px);
    margin: auto; border-spacing: 2px; font-size: clamp(10px, var(--side) / 3, 16px); overflow-wrap: normal;
    & th, & td { padding: 0; }
    & th { color: var(--report-muted); font-size: 12px; font-weight: 500; }
    & th span { display: block; margin: auto; }
    & thead span { max-width: var(--side); }
    &.upright thead { vertical-align: bottom; }
    &.upright thead span { max-height: 130px; writing-mode: vertical-rl; rotate: 180deg; }
    & tbody span { max-width: 30cqw; padding-right: 6px; text-align: right; }
    & tbody td { width: var(--side); height: var(--side); border-radius: 4px; text-align: center; }
    .hit, .miss { background: color-mix(in srgb, var(--cell) var(--depth), var(--report-card)); }
    .deep { color: var(--report-on-accent); font-weight: 600; }
    .none { background: var(--report-page); color: transparent; }
  }

  .listing {
    width: 100%; border-collapse: collapse; color: var(--report-ink); font-size: 13px; font-variant-numeric: tabular-nums;
    & th, & td { padding: 5px 0 5px clamp(6px, 2cqw, 16px); font-weight: 400; text-align: right; white-space: nowrap; }
    & th { font-weight: 500; }
    & th:first-child { padding-left: 0; }
    .text { min-width: 4.5em; text-align: left; white-space: normal; }
    & small { font-weight: 400; }
    & thead { color: var(--report-muted); overflow-wrap: normal; }
    & tbody tr { border-top: 1px solid var(--report-line); }
    & td:has(.meter) { white-space: nowrap; }
  }
  .meter {
    display: inline-block; width: 14cqw; height: 9px; margin-right: 8px;
    background: linear-gradient(90deg, var(--report-accent) var(--share), var(--report-page) 0);
  }

  .bars { display: grid; grid-template-columns: fit-content(45%) 1fr auto; align-items: center; gap: 6px 12px; font-size: 13px; }
  .bars li { display: contents; }
  .bars rect { fill: var(--report-accent); }

  @container (width < 620px) {
    .ranking li { grid-template: "place name score" "time range range" / 22px 1fr auto; column-gap: 6px; }
    .time { display: none; }
    .ranking .grid { display: none; }
    .range { margin-bottom: 4px; }
  }
  @container (width < 690px) {
    .narrow { display: block; }
    .wide { display: none; }
  }
  @container (width < 460px) {
    .meter, .listing small { display: none; }
  }
  @media print {
    .downloads { display: none; }
    .half { flex-basis: 300px; }
    .whole { break-inside: auto; }
    .ranking li { break-inside: avoid; }
  }
}`;

/** The rest of a whole report's page. */
export const pageStyle = `
:root { color-scheme: light dark; }
body {
  max-width: 1080px; margin: auto; padding: clamp(12px, 4vw, 44px) clamp(12px, 3vw, 24px); overflow-wrap: anywhere;
  background: var(--report-page); color: var(--report-ink); font: 15px/1.45 Inter, system-ui, sans-serif;
}
header small { color: var(--report-accent); font-weight: 600; }
h1 { margin: 0; font-size: clamp(24px, 4vw, 34px); line-height: 1.2; letter-spacing: -0.025em; }
header p { margin: 4px 0 22px; color: var(--report-muted); }
@media print { :root { color-scheme: light; } body { padding: 0; background: none; } }`;
