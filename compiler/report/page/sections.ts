/** The parts of a report, which the playground shows too. */
import katex from "katex";
import { chartSvg, scenePng } from "../../../runtime/plot/draw/index.ts";
import { base64 } from "../../../runtime/plot/draw/output/base64.ts";
import { type Cell, printNumber } from "../../cli/table.ts";
import type { CaptionedChart } from "../charts.ts";
import type { CaptionedTable, Pictures, Results } from "../contents.ts";
import type { Equation, TypesetLocal, TypesetProblem } from "../latex/problems.ts";
import { Html, html } from "./html.ts";

/** A longer table shows this many rows from each end. */
const END_ROWS = 500;

function math(latex: string): Html {
  const options = { throwOnError: false, strict: false, trust: false };
  return new Html(katex.renderToString(`\\displaystyle ${latex}`, options));
}

/** Each term is typeset apart, so that lines break between them. */
function equationHtml({ left, terms: [first, ...rest] }: Equation): Html {
  const pieces = [`${left} ={}`, first, ...rest.map((term) => `{} ${term}`)];
  return html`<div class="equation">${pieces.map(math)}</div>`;
}

function localHtml({ space, tests, equation }: TypesetLocal): Html {
  const all = tests.map((test) => html` ${math(test)},`);
  return html`<p>On each cell ${math("K")}, ${math(space)} satisfies, for all${all}</p>
${equationHtml(equation)}`;
}

export function problemsHtml(problems: readonly TypesetProblem[]): Html {
  const sections = problems.map(({ title, spaces, residual, jacobian, definitions, locals }) => {
    const where = html`<h4>Where</h4>${definitions.map(equationHtml)}${locals.map(localHtml)}`;
    return html`<h3>${title}</h3><div class="spaces">${spaces.map(math)}</div>
<h4>Residual</h4>${equationHtml(residual)}
<h4>Derived Jacobian</h4>${equationHtml(jacobian)}
${definitions.length + locals.length > 0 ? where : ""}`;
  });
  return html`${sections}`;
}

/** A PNG has two pixels to each of the page's. One that is much wider than tall asks for a row. */
function figureHtml(content: Uint8Array, name: string, caption: Html | ""): Html {
  const svg = /\.svg$/i.test(name);
  const address = `data:image/${svg ? "svg+xml" : "png"};base64,${base64(content)}`;
  const header = new DataView(content.buffer, content.byteOffset);
  const [width, height] = [16, 20].map((offset) => header.getUint32(offset));
  const size = svg ? "" : html` width="${Math.round(width / 2)}"`;
  const image = html`<img alt="${name}"${size} src="${address}">`;
  const shape = svg || width > 1.6 * height ? "wide" : "narrow";
  return html`<figure class="${shape}">${image}${caption}</figure>`;
}

export function picturesHtml({ files, fields }: Pictures): Html {
  const figures = [
    ...files.map(({ name, content }) =>
      figureHtml(content, name, html`<figcaption>${name}</figcaption>`),
    ),
    ...fields.map((scene) => figureHtml(scenePng(scene), `The field ${scene.panels[0].label}`, "")),
  ];
  return html`${figures.length > 0 ? html`<div class="figures">${figures}</div>` : ""}`;
}

export function tableHtml({ caption, headings, rows }: CaptionedTable): Html {
  const text = (cell: Cell): string =>
    typeof cell === "number" ? printNumber(cell) : (cell ?? "");
  const gap = headings.map(() => "⋮");
  const long = rows.length > 2 * END_ROWS;
  const shown = long ? [...rows.slice(0, END_ROWS), gap, ...rows.slice(-END_ROWS)] : rows;
  const body = shown.map(
    (row) => html`<tr>${row.map((cell) => html`<td>${text(cell)}</td>`)}</tr>\n`,
  );
  return html`<div class="table"><table>${caption && html`<caption>${caption}</caption>`}
<thead><tr>${headings.map((heading) => html`<th>${heading}</th>`)}</tr></thead>
<tbody>${body}</tbody></table></div>`;
}

export function chartsHtml(charts: readonly CaptionedChart[]): Html {
  const figures = charts.map(
    (chart) =>
      html`<figure>${new Html(chartSvg(chart))}<figcaption>${chart.caption}</figcaption></figure>`,
  );
  return html`${figures.length > 0 ? html`<div class="figures">${figures}</div>` : ""}`;
}

export function resultsHtml({ warnings, tables, charts }: Results): Html {
  const notes = warnings.map((warning) => html`<p class="warning">${warning}</p>`);
  return html`${notes}${tables.map(tableHtml)}${chartsHtml(charts)}`;
}
