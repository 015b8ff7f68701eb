/** How the sections look, in a report and in the playground. */
export const SECTION_STYLE = `
h3 { font-size: 1rem; margin: 1.4em 0 0.4em; }
h4, caption { color: #59606b; font: 600 0.8rem system-ui, sans-serif; text-align: left; }
h4 { margin: 1.2em 0 0.2em; }
caption { padding-bottom: 0.5em; white-space: nowrap; }
.equation { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.5em 0.3em; padding: 0.35em 0 0.35em 1.5rem; overflow: auto hidden; }
.equation > :first-child { margin-left: -1.4rem; }
.equation > * { flex: none; white-space: nowrap; }
.katex { font-size: 1.08em; position: relative; }
.spaces > * { margin-right: 1.5em; }
.figures { display: flex; flex-wrap: wrap; justify-content: center; align-items: flex-start; gap: 0.75rem; }
figure { margin: 0; max-width: 100%; }
figure img, figure svg { display: block; max-width: 100%; height: auto; margin: auto; }
figcaption { color: #59606b; font: 0.8rem system-ui, sans-serif; margin: 0.2em 0 0.8em; text-align: center; }
.table { max-height: 30rem; margin: 1rem 0; overflow: auto; }
table { border-collapse: collapse; font: 0.85rem system-ui, sans-serif; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25em 0.8em; text-align: right; white-space: nowrap; }
thead { border-block: 1.5px solid #18181c; border-bottom-width: 1px; }
tbody { border-bottom: 1.5px solid #18181c; }
.warning { border-left: 3px solid #d9a21b; padding-left: 0.7em; }
`;

export const PAGE_STYLE = `
body { max-width: 62rem; margin: 2.5rem auto; padding: 0 1.25rem; background: white; color: #18181c; font: 16px/1.5 system-ui, sans-serif; }
h1 { font-size: 1.8rem; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; margin: 2.2em 0 0.8em; padding-bottom: 0.2em; border-bottom: 1px solid #dde0e6; }
header p { color: #59606b; margin: 0.2em 0; overflow-wrap: anywhere; }
pre { padding: 1em; background: #f6f7fa; font-size: 0.8rem; overflow-x: auto; }
figure.narrow { flex: 0 1 29rem; }
@media print { .table { max-height: none; } pre { white-space: pre-wrap; } figure { break-inside: avoid; } }
`;
