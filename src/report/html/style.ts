/** The report's style sheet. It follows the width of its container, so it also fits a pane of the playground. */

/** The colours, which the playground shares. */
export const THEME = `
:root { color-scheme: light dark;
  --page: light-dark(#f4f5f7, #14171c); --card: light-dark(#fff, #1d2128); --rule: light-dark(#dadee5, #363c47);
  --ink: light-dark(#1b2230, #e6e9ef); --soft: light-dark(#566072, #a3acbb); --wash: light-dark(#edf2fc, #25324a);
  --accent: light-dark(#1f57c3, #86b0ff); --warm: light-dark(#c2500f, #ffa066); --good: light-dark(#146c3a, #74d69c);
  --band: light-dark(#ffe08a, #6b5714); --glow: light-dark(#8fdcae, #2c7a4d); --bad: light-dark(#b3261e, #ff938a);
}
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; }
`;

export const REPORT_STYLE = `
.report { container-type: inline-size; max-width: 1280px; margin: auto; padding: 16px; overflow-wrap: anywhere; }
.report * { box-sizing: border-box; }
.report :focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
h1 { font-size: 1.45em; margin: 0; }
h1 .note { display: block; }
h2 { font-size: 1em; margin: 0 0 8px; }
p { margin: 8px 0; }
header > p { margin: 4px 0; }
header > .pending { height: 178px; margin: 12px 0 0; }
.note, .more, dt { color: var(--soft); font: 13px/1.45 system-ui, sans-serif; }
.more { white-space: nowrap; }
.card { background: var(--card); border: 1px solid var(--rule); border-radius: 8px; padding: 12px 16px; min-width: 0; }
.report > .card, .figures, .structure { margin-top: 12px; }
.figures, .structure, .beside { display: grid; gap: 12px; grid-template-columns: minmax(0, 1fr); }
.structure { align-items: start; }
@container (min-width: 600px) { .figures { grid-template-columns: minmax(0, 4fr) minmax(0, 3fr); } }
/* In one column both are one card. The picture stays above the blocks, and its legend scrolls away beneath it. */
@container (max-width: 739px) {
  .report .frame { height: min(34vh, 75cqw); }
  .report .legend { gap: 0 10px; font-size: 11px; }
  .structure { display: block; background: var(--card); border: 1px solid var(--rule); border-radius: 8px; padding: 4px 10px 12px; }
  .picture, .picture figure:not([hidden]) { display: contents; }
  .structure .blocks { margin-top: 12px; padding: 0; border: 0; }
  .picture :is(.heading, .frame) { position: sticky; z-index: 1; background: var(--card); }
  .picture .heading { top: 0; height: 36px; margin: 0; flex-wrap: nowrap; overflow-wrap: normal; }
  .picture .frame { top: 36px; scroll-margin-top: 36px; border-bottom: 1px solid var(--rule); }
  .blocks :is(summary, button, select) { scroll-margin-top: calc(44px + min(34vh, 75cqw)); scroll-margin-bottom: 4em; }
}
@container (min-width: 740px) {
  .structure, .beside { grid-template-columns: minmax(0, 4fr) minmax(0, 3fr); }
  .picture { position: sticky; top: 12px; }
}
.badge { border: 1px dashed; border-radius: 10px; color: var(--soft); font-size: 12px; padding: 1px 8px; white-space: nowrap; }
.badge.exact { border-style: solid; color: var(--good); font-weight: 600; }

table { border-collapse: collapse; width: 100%; font-size: 14px; overflow-wrap: normal; }
th { font-weight: 400; text-align: left; white-space: nowrap; }
th, td { padding: 3px 10px 3px 0; }
th[scope=col], .number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.bounds .number { font-weight: 600; }
.track { width: 100%; padding: 0 8px 0 12px; }
.track div { position: relative; height: 20px; background: linear-gradient(var(--rule), var(--rule)) center / 100% 1px no-repeat; }
.bar { display: block; height: 6px; margin-left: auto; background: var(--mark); print-color-adjust: exact; }
.track .bar { position: absolute; top: 7px; }
.dot { position: absolute; top: 3px; width: 14px; height: 14px; margin-left: -7px; border: 2px solid var(--mark); border-radius: 50%; background: var(--card); }
.textbook { --mark: var(--soft); }
.textbook .bar { background: repeating-linear-gradient(135deg, var(--mark) 0 2px, transparent 2px 4px); }
.chosen { --mark: var(--accent); }
.chosen .dot, .best .dot { background: var(--mark); }
.best { --mark: var(--ink); }
.best .dot { border-radius: 0; rotate: 45deg; scale: 0.85; }
.sizes { table-layout: fixed; }
.sizes td:first-child { width: 5.8em; }
.sizes th[scope=col] { white-space: normal; }
.sizes :is(th, td):last-child { padding-right: 0; }
.figures .card { container: figure / inline-size; }
@container figure (max-width: 380px) {
  .bounds tr { display: grid; grid-template-columns: minmax(0, 1fr) auto; }
  .bounds :is(th, td) { padding: 2px 0 0; white-space: normal; }
  .bounds .note:has(sup) { grid-column: 1 / -1; }
  .bounds .track { grid-column: 1 / -1; padding: 0 8px 2px; }
}

figure { margin: 0; }
.frame { height: min(62vh, 44cqw, 520px); overflow: auto; }
.frame svg { display: block; width: calc(var(--zoom, 1) * 100%); height: calc(var(--zoom, 1) * 100%); }
.heading { display: flex; flex-wrap: wrap; gap: 4px; align-items: center; margin: -4px 0 4px; }
.heading h2 { margin: 0 auto 0 0; }
.heading label { margin-right: 4px; white-space: nowrap; }
.heading input { margin: 0; vertical-align: -2px; accent-color: var(--good); }
.heading button { width: 28px; height: 28px; border: 1px solid var(--rule); border-radius: 6px; background: var(--card); color: inherit; font: inherit; cursor: pointer; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 14px; list-style: none; margin: 8px 0 0; padding: 0; color: var(--soft); font-size: 13px; }
.legend li { display: flex; align-items: center; gap: 4px; }
.legend svg { width: 33px; height: 18px; }
.link { fill: none; stroke: var(--soft); stroke-width: 1.7; }
.positive { stroke: var(--warm); }
.negative { stroke: var(--accent); stroke-dasharray: 6 4; }
.compound { stroke-dasharray: 0.1 5; stroke-linecap: round; stroke-width: 2.4; }
.precedence, .definition { stroke: var(--ink); stroke-width: 1.2; }
.conflict { stroke: var(--bad); stroke-dasharray: 9 3 2 3; }
.equation { stroke-dasharray: 3 3; }
svg .symbol { font-size: max(17px, 1.2 * var(--least, 0px)); text-anchor: middle; dominant-baseline: central; paint-order: stroke; stroke: var(--card); stroke-width: 9; stroke-linejoin: round; }
.recovered .frame { height: min(40vh, 75cqw, 340px); }
.frustrated { fill: none; stroke: var(--band); stroke-width: 13; stroke-linecap: round; }
.junction { fill: var(--soft); }
.variable, .group, .switched, .branch { fill: var(--card); stroke: var(--ink); stroke-width: 1.5; }
.switched { fill: var(--ink); }
.branch { stroke-width: 3; }
svg text { fill: var(--ink); font-size: 12px; }
.node text { text-anchor: middle; }
.graph .node > :not(.label) { scale: var(--growth, 1); }
.graph .node.fixed > :not(.label) { scale: var(--wanted-growth, 1); }
.no-values .node:not(.graph .fixed) .value { visibility: hidden; }
.node .label { font-size: max(var(--label), var(--least, 0px)); dominant-baseline: central; paint-order: stroke; stroke: var(--card); stroke-width: 0.25em; stroke-linejoin: round; }
.value { font-weight: 700; }
.value.wide { paint-order: stroke; stroke: var(--card); stroke-width: 7; stroke-linejoin: round; }
.node:not(.fixed):has(> :not(.faded) > .switched) .value { fill: var(--card); }
.ring { fill: var(--glow); display: none; }
.on .ring { display: inline; }
.chosen-member .group { fill: oklch(0.72 0.15 calc(150 + 137 * var(--member))); }
.matrix { overflow: visible; padding-block: 4px; }
.matrix .node .label { --label: 12px; text-anchor: end; }
.matrix .branch { stroke-width: 1.5; }
.matrix .range { font-size: max(24px, var(--least, 0px)); text-anchor: end; }
.graph [data-blocks] { cursor: pointer; transition: opacity 0.15s; }
.faded, .outside, :is(.link, .term, .cell).fixed, .in-case .graph .frustrated { opacity: 0.13; }
.term:is(.faded, .outside, .fixed) .link { opacity: 1; }
.node > .faded { opacity: 0; }
.node.fixed :is(circle, rect, polygon) { fill: var(--band); }
.overview { display: flex; flex-wrap: wrap; gap: 0 32px; justify-content: center; }
.overview div { flex: 1 1 280px; }
.density { width: 176px; }
.density text { font-size: 16px; }
.above { fill: var(--warm); }
.below { fill: var(--accent); }
.cell { shape-rendering: crispEdges; }
.mixed { fill: color-mix(in srgb, var(--soft) 60%, var(--card)); }
.outline { fill: none; stroke: var(--soft); stroke-width: 0.5; }

.kinds { margin: 0 0 8px; padding-left: 18px; font-size: 14px; }
.kinds ul { margin: 0 0 6px; padding: 0; list-style: none; }
.block { border-top: 1px solid var(--rule); padding: 8px 0; font-size: 14px; }
summary { cursor: pointer; }
summary .badge { float: right; }
.finding { display: block; }
.math, var { font-family: "STIX Two Text", "Cambria", "Times New Roman", serif; font-size: 16px; }
var { line-height: 1; }
.math var { font-size: inherit; }
sub { font-size: 0.78em; line-height: 0; }
sub i { font-size: 0; }
.long-name, .summand, .case .more { display: inline-block; }
.formula { background: var(--page); border-radius: 6px; padding: 6px 10px; }
.big { font-size: 1.4em; }
.cases { display: grid; grid-template-columns: 16px minmax(0, 1fr); gap: 6px 4px; align-items: center; }
.cases, .bags { max-height: 30em; overflow-y: auto; padding: 4px; }
.block fieldset { display: flex; flex-wrap: wrap; gap: 4px 14px; min-width: 0; margin: 8px 0 0; border: 1px solid var(--rule); border-radius: 6px; }
.block select { min-height: 24px; font: inherit; }
.case, .bag { border: 0; background: none; color: inherit; font: inherit; text-align: left; cursor: pointer; overflow-wrap: anywhere; }
.case { display: grid; grid-template-columns: minmax(0, 1fr); padding: 3px 10px; border-inline: 2px solid var(--ink); border-radius: 6px; }
@media screen {
  .case[aria-pressed=false] > span + span { color: var(--soft); overflow: clip visible; text-overflow: ellipsis; white-space: nowrap; }
}
.bags { display: flex; flex-wrap: wrap; gap: 4px; align-items: baseline; }
.bag { border: 1px solid var(--rule); border-radius: 6px; padding: 1px 6px; }
.case:hover, .bag:hover { background: var(--page); }
:is(.case, .bag)[aria-pressed=true] { background: var(--wash); box-shadow: 0 0 0 2px var(--accent); }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 2px 12px; align-items: baseline; margin: 10px 0; }
dd { margin: 0; }
@container (max-width: 400px) { dl { display: block; } dt { margin-top: 4px; } }
@media print { .heading button { display: none; } .report :is(.cases, .bags) { max-height: none; } .card { break-inside: avoid; } }
@media (prefers-reduced-motion) { .graph [data-blocks] { transition: none; } }
`;
