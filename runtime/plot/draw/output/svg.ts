/** Lines and text stay editable; only a field's colours are an image, so that they are exact. */
import { encode } from "fast-png";
import { escapeAttribute } from "../../../io/xml-text.ts";
import { type Colour, type Drawing, INK, type Label, type Mark, type Path } from "../drawing.ts";
import { runsOf } from "../text.ts";
import { base64 } from "./base64.ts";

const FONTS = "KaTeX_Main, 'Latin Modern Roman', 'Times New Roman', serif";
const ANCHORS = { 0: "start", 0.5: "middle", 1: "end" };

function short(value: number): number {
  return Math.round(value * 100) / 100;
}

function pathData(path: Path): string {
  const commands: string[] = [];
  let drawing = false;
  for (let at = 0; at < path.length; at += 2) {
    const finite = Number.isFinite(path[at] + path[at + 1]);
    if (finite) commands.push(`${drawing ? "L" : "M"}${short(path[at])} ${short(path[at + 1])}`);
    drawing = finite;
  }
  return commands.join("");
}

function paint(attribute: string, [red, green, blue, opacity]: Colour): string {
  return `${attribute}="rgb(${red},${green},${blue})" ${attribute}-opacity="${opacity}"`;
}

function textElement({ text, at, size, anchor, upright }: Label): string {
  const [x, y] = at.map(short);
  const runs = runsOf(text);
  const spans = runs.map(({ text: content, italic, scale, rise }, index) => {
    const drop = short(size * ((runs[index - 1]?.rise ?? 0) - rise));
    const attributes = [
      italic ? ' font-style="italic"' : "",
      scale === 1 ? "" : ` font-size="${short(size * scale)}"`,
      drop === 0 ? "" : ` dy="${drop}"`,
    ].join("");
    return attributes === ""
      ? escapeAttribute(content)
      : `<tspan${attributes}>${escapeAttribute(content)}</tspan>`;
  });
  const turn = upright ? ` transform="rotate(-90 ${x} ${y})"` : "";
  const style = `font-size="${size}" text-anchor="${ANCHORS[anchor]}"${turn}`;
  return `<text x="${x}" y="${y}" ${style}>${spans.join("")}</text>`;
}

function element(mark: Mark): string {
  switch (mark.kind) {
    case "label":
      return textElement(mark);
    case "fill":
      return `<path d="${pathData(mark.path)}" ${paint("fill", mark.colour)}/>`;
    case "stroke": {
      const style = `fill="none" ${paint("stroke", mark.colour)} stroke-width="${short(mark.width)}"`;
      return `<path d="${pathData(mark.path)}" ${style}/>`;
    }
    case "image": {
      const { x, y, width, height } = mark.box;
      const box = `x="${short(x)}" y="${short(y)}" width="${short(width)}" height="${short(height)}"`;
      const link = `data:image/png;base64,${base64(encode({ ...mark.pixels, channels: 4 }))}`;
      return `<image ${box} preserveAspectRatio="none" href="${link}"/>`;
    }
  }
}

function isBlank(mark: Mark): boolean {
  return mark.kind === "label" ? mark.text === "" : mark.kind !== "image" && mark.path.length === 0;
}

export function toSvg({ width, height, marks }: Drawing): string {
  const [across, down] = [width, height].map(short);
  const root = [
    `xmlns="http://www.w3.org/2000/svg" width="${across}" height="${down}"`,
    `viewBox="0 0 ${across} ${down}" font-family="${FONTS}" fill="rgb(${INK.slice(0, 3)})"`,
    'stroke-linecap="round" stroke-linejoin="round"',
  ];
  return [
    `<svg ${root.join(" ")}>`,
    `<rect width="${across}" height="${down}" fill="white"/>`,
    ...marks.filter((mark) => !isBlank(mark)).map(element),
    "</svg>\n",
  ].join("\n");
}
