import { INK, MUTED, RULE } from "../charts/look.ts";

export const PAGE_STYLE = `
* { box-sizing: border-box; }
body { margin: 0; color: ${INK}; background: #fff; font: 15px/1.5 system-ui, "Segoe UI", Arial, sans-serif;
  display: grid; grid-template-columns: 15rem minmax(0, 1fr); }
nav { position: sticky; top: 0; height: 100vh; overflow-y: auto; padding: 1.75rem 1rem; background: #F5F7FA; font-size: 14px; }
nav ul { list-style: none; margin: 0; padding: 0; }
nav a { display: block; padding: 0.2rem 0.6rem; border-radius: 4px; color: inherit; text-decoration: none; overflow-wrap: anywhere; }
nav a:hover, nav a:focus { background: #E2E8F0; }
main { padding: 1.5rem 2.5rem 4rem; max-width: 88rem; display: grid; gap: 0 2rem; align-content: start;
  grid-template-columns: repeat(auto-fill, minmax(min(28rem, 100%), 1fr)); }
main > * { grid-column: 1 / -1; min-width: 0; }
main > .plot:is(.plot + *, :has(+ .plot)) { grid-column: auto; }
h1 { margin: 0; font-size: 1.7rem; line-height: 1.25; overflow-wrap: anywhere; }
h2 { margin: 2rem 0 0.4rem; font-size: 1.1rem; overflow-wrap: anywhere; }
p, li { max-width: 52rem; overflow-wrap: anywhere; }
p { margin: 0.3rem 0; }
.aside { color: ${MUTED}; font-size: 13.5px; }
.warnings { margin: 0; padding: 0.6rem 1rem 0.6rem 2rem; max-width: 54rem; border-left: 4px solid #E69F00; background: #FFF8E8; }
.scroll { overflow: auto; max-height: 42rem; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.7rem; border-bottom: 1px solid ${RULE}; text-align: left; vertical-align: top; }
td { max-width: 40rem; overflow-wrap: break-word; }
thead th { position: sticky; top: 0; background: #EEF2F6; vertical-align: bottom; }
tbody th { font-weight: normal; color: ${MUTED}; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid ${INK}; }
th button::after { content: "\\a0↕"; color: ${MUTED}; }
[aria-sort=ascending] button::after { content: "\\a0↑"; }
[aria-sort=descending] button::after { content: "\\a0↓"; }
.number { text-align: right; }
td.number, td.short { white-space: nowrap; }
.marked { background: #FFF7D1; }
svg { display: block; max-width: 100%; height: auto; }
.sparkline { max-width: none; fill: none; stroke-width: 1.4; stroke-linejoin: round; }
.drawing { max-height: none; }
.drawing svg { min-width: var(--least); }
@media (max-width: 800px) { body { display: block; } nav { display: none; } main { padding: 1rem; } }
@media print {
  @page { margin: 15mm; }
  body { display: block; font-size: 10pt; print-color-adjust: exact; }
  nav, th button::after { display: none; }
  main { display: block; padding: 0; }
  h2, .aside { break-after: avoid; }
  tr, .plot, .brief { break-inside: avoid; }
  .plot { display: inline-block; width: 49%; vertical-align: top; padding-right: 3mm; }
  .scroll { overflow: visible; max-height: none; }
  .drawing svg { min-width: 0; }
  table { font-size: 8.5pt; zoom: var(--fit, 1); }
  th, td { padding: 1pt 4pt; overflow-wrap: anywhere; }
  td.short { white-space: normal; }
  thead th { position: static; }
  .aside { font-size: 8.5pt; }
}
`;
