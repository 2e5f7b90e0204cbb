import { Markup } from "./markup.ts";

export const PAGE_STYLE = new Markup(`
:root {
  color-scheme: light dark;
  --paper: #fff; --ink: #1c2026; --faint: #59626e; --rule: #d9dee5;
  --panel: #f3f5f8; --warning: #fff1c9;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #14171c; --ink: #e4e8ee; --faint: #9ba5b3; --rule: #333a45;
    --panel: #1e232b; --warning: #4a3a0c;
  }
}
body {
  max-width: 58rem; margin: 0 auto; padding: 1.5rem 1rem 3rem;
  background: var(--paper); color: var(--ink);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0 0 1rem; font-size: 1.7rem; line-height: 1.2; }
h2 { margin: 2.2rem 0 0.6rem; font-size: 1.2rem; }
dt, summary, .note { color: var(--faint); }
dd { margin: 0; }
code { font: 0.875rem/1.5 ui-monospace, monospace; }
summary { cursor: pointer; }
.warning, .command, .figures div { padding: 0.6rem 0.9rem; border-radius: 6px; }
.warning { background: var(--warning); }
.command { display: block; background: var(--panel); white-space: pre-wrap; }
.figures { display: flex; flex-wrap: wrap; gap: 0.6rem; }
.figures div { flex: auto; background: var(--panel); }
.figures dd { font-size: 1.3rem; font-weight: 600; }
.plots { display: flex; flex-wrap: wrap; gap: 1rem; justify-content: center; }
.plots svg { flex: 1 1 20rem; min-width: 0; max-width: 32rem; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; }
th, td {
  padding: 0.25rem 0.6rem; border-bottom: 1px solid var(--rule);
  text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums;
}
.antipodes { display: grid; gap: 1.2rem; }
.antipodes.cubes { grid-template-columns: repeat(auto-fill, minmax(10rem, 1fr)); }
figure { margin: 0; }
.facts { display: grid; grid-template-columns: max-content 1fr; gap: 0.3rem 1rem; }
.facts dt { grid-column: 1; max-width: 8rem; }
.facts dd { grid-column: 2; }
@media (max-width: 30rem) {
  .antipodes.cubes { grid-template-columns: 1fr 1fr; }
  table { font-size: 0.85rem; }
  th, td { padding-inline: 0.4rem; }
}
`);
