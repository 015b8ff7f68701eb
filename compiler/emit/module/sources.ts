/** The form's files as a module names and quotes them. */
import { dirname, relative, sep } from "node:path";
import type { Place } from "../../../runtime/errors.ts";

/** With `/` on every platform, so that the same input gives the same bytes. */
export function relativePath(from: string, to: string): string {
  return relative(from, to).split(sep).join("/") || ".";
}

const LONGEST_QUOTE = 240;

export class Sources {
  private readonly main: string;
  private readonly lines: ReadonlyMap<string, readonly string[]>;

  constructor(main: string, texts: ReadonlyMap<string, string>) {
    this.main = main;
    this.lines = new Map(
      [...texts].map(([file, text]) => [file, text.replace(/^\ufeff/, "").split(/\r\n?|\n/)]),
    );
  }

  /** Relative to the main file's folder. */
  nameOf(file: string): string {
    return relativePath(dirname(this.main), file);
  }

  /** `heat.form:7: field u in P(2)` */
  quote(place: Place): string {
    const text = this.lineAt(place).trim();
    const shown =
      [...text].length > LONGEST_QUOTE ? `${[...text].slice(0, LONGEST_QUOTE).join("")}…` : text;
    return `${this.nameOf(place.file)}:${place.line}: ${shown}`;
  }

  /** The name that the form gives to the expression at a place, if it is all of a right side. */
  nameAt(place: Place): string | undefined {
    const before = this.lineAt(place).slice(0, place.column - 1);
    return /^\s*(\p{ID_Continue}+)\s*=\s*$/u.exec(before)?.[1];
  }

  /** The line that declares a param, if it is plain to see. */
  paramLine(name: string): string | undefined {
    const lines = [...this.lines.values()].flat();
    return lines.find((line) => /^\s*param\s+([^\s=]+)/.exec(line)?.[1] === name)?.trim();
  }

  private lineAt({ file, line }: Place): string {
    return this.lines.get(file)?.[line - 1] ?? "";
  }
}
