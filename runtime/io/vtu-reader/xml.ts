/* As much XML as a VTK file needs. It works on bytes, since raw data may follow the markup. */
import type { Scanner } from "../mesh-file/scanner.ts";
import { quoted } from "../text.ts";

export interface XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  /** The position of its opening tag. */
  readonly start: number;
  /** `[stretch][2]`: where the text directly inside it starts and ends. */
  readonly text: [number, number][];
}

const MAX_ELEMENTS = 1_000_000;
const ATTRIBUTE = /\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

/** The document, whose child is the root element. Reading ends at `<AppendedData>`. */
export function parseXml(scanner: Scanner): XmlElement {
  const document: XmlElement = {
    name: "",
    attributes: new Map(),
    children: [],
    start: 0,
    text: [],
  };
  const open = [document];
  for (let position = 0, count = 0; ; count++) {
    const parent = open[open.length - 1];
    scanner.context = `in <${parent.name || "VTKFile"}>`;
    const start = scanner.find("<", position);
    const closer = scanner.hasAt("<!--", start) ? "-->" : ">";
    const end = start < 0 ? -1 : scanner.find(closer, start);
    if (end < 0) throw scanner.truncated();
    if (count > MAX_ELEMENTS)
      throw scanner.error("the file has too many tags for a mesh; merge its pieces", start);
    parent.text.push([position, start]);
    position = end + closer.length;
    const tag = scanner.text(start + 1, end);
    if (/^[?!]/.test(tag)) continue;
    if (tag.startsWith("/")) {
      if (parent === document || tag.slice(1).trim() !== parent.name) {
        throw scanner.error(
          `${quoted(`<${tag}>`)} closes nothing; the file is damaged, so write it again`,
          start,
        );
      }
      open.pop();
      if (open.length === 1) return document;
      continue;
    }
    const element = openElement(tag, start);
    parent.children.push(element);
    if (scanner.hasAt("/", end - 1)) continue;
    open.push(element);
    if (element.name !== "AppendedData") continue;
    element.text.push([position, scanner.bytes.length]);
    return document;
  }
}

function openElement(tag: string, start: number): XmlElement {
  const pairs = Array.from(
    tag.matchAll(ATTRIBUTE),
    ([, name, double, single]): [string, string] => [name, (double ?? single).trim()],
  );
  return {
    name: tag.split(/[\s/]/, 1)[0],
    attributes: new Map(pairs),
    children: [],
    start,
    text: [],
  };
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}
