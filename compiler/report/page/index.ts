/* One page that needs no network and runs no script. It takes plain data, and so bundles apart. */
import type { Report } from "../contents.ts";
import { Html, html } from "./html.ts";
import { katexStyle } from "./katex-style.ts";
import { chartsHtml, picturesHtml, problemsHtml, resultsHtml, tableHtml } from "./sections.ts";
import { PAGE_STYLE, SECTION_STYLE } from "./style.ts";

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:";

function section(title: string, body: Html): Html | string {
  return body.source === "" ? "" : html`<section><h2>${title}</h2>\n${body}</section>\n`;
}

export function reportPage(report: Report): string {
  const { title, summary, params, results, sources } = report;
  const settings = Object.entries(params).map(([name, value]) => `${name} = ${value}`);
  const listings = sources.map(([name, text]) => html`<h3>${name}</h3><pre>${text}</pre>`);
  const sections = [
    section("Formulation", problemsHtml(report.problems)),
    section("Fields", picturesHtml(report.pictures)),
    section("Results", resultsHtml(results)),
    section("Newton’s method", chartsHtml(results.newton)),
    section("Timings", tableHtml(results.timings)),
    section("Source", html`${listings}`),
  ];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title>
<style>${new Html(katexStyle() + PAGE_STYLE + SECTION_STYLE)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${summary}</p><p>${settings.join(", ")}</p></header>
${sections}</body>
</html>
`.source;
}
