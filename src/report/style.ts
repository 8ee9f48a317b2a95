/** What the markup of `renderSections` needs. It sets the --report-* colours on the root, and styles nothing else. */
export const reportStyle: string = `
:root {
  --report-page: #f5f6f8; --report-card: #fff; --report-ink: #181c25; --report-muted: #5c6575; --report-line: #e3e6ec;
  --report-accent: #2b5fd9; --report-on-accent: #fff; --report-miss: #cf4420; --report-neutral: #8690a2;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --report-page: #0f1218; --report-card: #181c25; --report-ink: #e9ecf2; --report-muted: #9ca6b8; --report-line: #2a303d;
    --report-accent: #7aa5ff; --report-on-accent: #0f1218; --report-miss: #ff8c66; --report-neutral: #7b8598;
  }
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
    padding: 18px 20px; border: 1px solid var(--report-line); border-radius: 12px; background: var(--report-card);
    break-inside: avoid;
  }
  .figure { container-type: inline-size; }
  .warnings { border-color: var(--report-miss); background: color-mix(in srgb, var(--report-miss) 7%, var(--report-card)); }
  .warnings h2 { color: var(--report-miss); }
  .warnings ul { padding: 4px 0 0 18px; }
  .caption { margin: 2px 0 14px; color: var(--report-muted); font-size: 13px; }
  .headlines { display: flex; flex-wrap: wrap; gap: 16px; }
  .headlines > div { flex: 1 1 min(240px, 35%); }
  .headlines dt { color: var(--report-muted); font-size: 13px; font-weight: 500; }
  .headlines b { display: block; font-size: clamp(20px, 2.6vw, 28px); line-height: 1.3; letter-spacing: -0.02em; }

  .plot { padding: 28px 18px 44px 0; }
  .grid { stroke: var(--report-line); }
  .tick, .axis { fill: var(--report-muted); font-size: 11px; }
  .axis { font-size: 12px; font-weight: 500; }
  .label {
    fill: var(--report-ink); stroke: var(--report-card); stroke-width: 3px; stroke-linejoin: round; paint-order: stroke;
    font-size: 11px; text-anchor: middle; dominant-baseline: central; pointer-events: none;
    &.strong { font-size: 13px; font-weight: 700; }
    &.start { text-anchor: start; }
    &.end { text-anchor: end; }
  }
  .narrow { display: none; }
  .curve, .front { fill: none; vector-effect: non-scaling-stroke; stroke-linejoin: round; }
  .curve { stroke: var(--report-accent); stroke-width: 2px; }
  .front { stroke: var(--report-neutral); stroke-dasharray: 4 4; }
  .band { fill: var(--report-accent); opacity: 0.16; }
  .leader { --mark: var(--report-accent); }
  .behind { --mark: var(--report-muted); }
  .dropped { --mark: color-mix(in srgb, var(--report-neutral) 65%, var(--report-card)); }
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

  .scatter, .heatmap { border-radius: 8px; background: var(--report-page); }
  .held, .wrong, .fitted { fill: var(--class, var(--report-neutral)); }
  .held { stroke: var(--report-card); stroke-width: 0.6px; }
  .wrong { stroke: var(--report-ink); stroke-width: 1.8px; }
  .fitted { fill-opacity: 0.12; stroke: var(--class, var(--report-neutral)); stroke-opacity: 0.5; }
  .c0 { --class: #3d74e8; } .c1 { --class: #f08a24; } .c2 { --class: #22a366; } .c3 { --class: #e0454f; }
  .c4 { --class: #9a62e0; } .c5 { --class: #a5714a; } .c6 { --class: #ee7fc2; } .c7 { --class: #21b8cf; }
  .c8 { --class: #b8b820; } .c9 { --class: #7d8799; }
  .legend { display: flex; flex-wrap: wrap; gap: 2px 14px; margin-top: 8px; color: var(--report-muted); font-size: 12px; }
  .legend li { display: grid; grid-template-columns: 12px auto; align-items: center; gap: 5px; max-width: 100%; }
  .legend span, .bars span, .confusion th span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

  .hit { --cell: var(--report-accent); }
  .miss { --cell: var(--report-miss); }
  .heatmap { width: 100%; max-width: 340px; margin: auto; border-radius: 0; }
  .heatmap rect { fill: var(--cell); }
  .scroller { overflow-x: auto; }
  .confusion {
    --side: clamp(18px, min(74cqw, 380px) / var(--classes) - 2px, 140px);
    margin: auto; border-spacing: 2px; font-size: clamp(10px, var(--side) / 3, 16px); overflow-wrap: normal;
    & th, & td { padding: 0; }
    & th { color: var(--report-muted); font-size: 12px; font-weight: 500; }
    & th span { display: block; margin: auto; }
    & thead span { max-width: var(--side); }
    &.upright thead { vertical-align: bottom; }
    &.upright thead span { max-height: 80px; writing-mode: vertical-rl; rotate: 180deg; }
    & tbody span { max-width: 22cqw; padding-right: 6px; text-align: right; }
    & tbody td { width: var(--side); height: var(--side); border-radius: 4px; text-align: center; }
    .hit, .miss { background: color-mix(in srgb, var(--cell) var(--depth), var(--report-card)); }
    .deep { color: var(--report-on-accent); font-weight: 600; }
    .none { background: var(--report-page); color: transparent; }
  }

  .classes {
    width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums;
    & th, & td { padding: 5px 0 5px 10px; font-weight: 500; text-align: right; white-space: nowrap; }
    & th:first-child { padding-left: 0; text-align: left; white-space: normal; }
    & thead { color: var(--report-muted); }
    & tbody tr { border-top: 1px solid var(--report-line); }
  }

  .bars { display: grid; grid-template-columns: fit-content(45%) 1fr auto; align-items: center; gap: 6px 12px; font-size: 13px; }
  .bars li { display: contents; }
  .bars rect { fill: var(--report-accent); }
  .pictures { display: flex; justify-content: center; gap: 16px; }
  .pictures figure { flex: 0 1 260px; min-width: 0; }
  .pictures svg { width: 100%; max-height: 320px; shape-rendering: crispEdges; }
  .pictures figcaption { margin-top: 8px; color: var(--report-muted); font-size: 12px; text-align: center; }
  .ramp { display: flex; align-items: center; gap: 6px; white-space: nowrap; }
  .ramp i { flex: 1; height: 6px; border-radius: 3px; }

  @container (width < 620px) {
    .ranking li { grid-template: "place name score" "time range range" / 22px 1fr auto; column-gap: 6px; }
    .time { display: none; }
    .ranking .grid { display: none; }
    .range { margin-bottom: 4px; }
  }
  @container (width < 460px) {
    .narrow { display: inline; }
    .wide { display: none; }
  }
  @media print {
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
