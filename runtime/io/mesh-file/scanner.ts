/* Reads words and numbers straight from a file's bytes, which may be too many for a string. */
import { InputError, type Place } from "../../errors.ts";
import { decodeFragment, quoted } from "../text.ts";

const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const TAG = 60;

/** No word or line that we need is longer. */
const LONGEST_TEXT = 1000;

/** The powers that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const REAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

export class Scanner {
  readonly bytes: Uint8Array;
  readonly path: string;
  position = 0;
  /** Where the latest word or number began. */
  start = 0;
  /** Where in the file we are, for messages: "in $Nodes". */
  context = "";

  constructor(bytes: Uint8Array, path: string) {
    // A plain view, since Node's buffers are slower to slice.
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.path = path;
  }

  /** Moves to the next word, and says whether there is one. */
  skipSpace(): boolean {
    const { bytes } = this;
    let { position } = this;
    while (position < bytes.length && bytes[position] <= SPACE) position++;
    this.position = position;
    this.start = position;
    return position < bytes.length;
  }

  /** Empty at the end of the file. */
  word(): string {
    this.skipSpace();
    while (this.position < this.bytes.length && this.bytes[this.position] > SPACE) this.position++;
    return this.text(this.start, this.position);
  }

  /** The rest of the line, which is passed with its end. */
  line(): string {
    const { bytes, position } = this;
    let end = position;
    while (end < bytes.length && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    this.position = end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1);
    return this.text(position, end);
  }

  text(start: number, end: number): string {
    return decodeFragment(this.bytes.subarray(start, Math.min(end, start + LONGEST_TEXT)));
  }

  integer(): number {
    const { bytes } = this;
    let { position } = this;
    while (bytes[position] <= SPACE) position++;
    this.start = position;
    let value = 0;
    for (
      let digit = bytes[position] - ZERO;
      digit >= 0 && digit <= 9;
      digit = bytes[++position] - ZERO
    ) {
      value = 10 * value + digit;
    }
    if (bytes[position] <= SPACE) {
      this.position = position;
      return value;
    }
    const other = this.real();
    if (!Number.isInteger(other)) throw this.unexpected("a whole number");
    return other;
  }

  /** Correctly rounded: digits that fit a double, over an exact power of ten, round only once. */
  real(): number {
    const { bytes } = this;
    let { position } = this;
    while (bytes[position] <= SPACE) position++;
    this.start = position;
    const negative = bytes[position] === MINUS;
    if (negative || bytes[position] === PLUS) position++;
    let digits = 0;
    let count = 0;
    let point = -1;
    for (; ; position++) {
      const digit = bytes[position] - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
        count++;
      } else if (bytes[position] === POINT && point < 0) point = count;
      else break;
    }
    const decimals = point < 0 ? 0 : count - point;
    const exact = digits <= Number.MAX_SAFE_INTEGER && decimals < POWERS_OF_TEN.length;
    if (!(exact && count > 0 && bytes[position] <= SPACE)) return this.generalReal();
    this.position = position;
    return (negative ? -digits : digits) / POWERS_OF_TEN[decimals];
  }

  private generalReal(): number {
    const { bytes, start } = this;
    let word = "";
    let end = start;
    // A number in XML may run up to the next tag.
    while (bytes[end] > SPACE && bytes[end] !== TAG && end < start + LONGEST_TEXT) {
      word += String.fromCharCode(bytes[end++]);
    }
    const value = REAL.test(word) ? Number(word.replace(/d/i, "e")) : Number.NaN;
    if (!Number.isFinite(value)) throw this.unexpected("a finite number");
    this.position = end;
    return value;
  }

  /** The position of `text` from `from` on, or -1. */
  find(text: string, from: number): number {
    const { bytes } = this;
    const first = text.charCodeAt(0);
    for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
      if (this.hasAt(text, at)) return at;
    }
    return -1;
  }

  hasAt(text: string, position: number): boolean {
    for (let k = 0; k < text.length; k++) {
      if (this.bytes[position + k] !== text.charCodeAt(k)) return false;
    }
    return true;
  }

  /** The error for a latest word that is not what was `expected`. */
  unexpected(expected: string): InputError {
    this.position = this.start;
    const word = this.word();
    if (word === "") return this.truncated();
    const remedy = /^[+-]?\d+,\d/.test(word)
      ? "write numbers with a decimal point"
      : "the file is damaged or a count in it is wrong, so write it again";
    const message = `expected ${expected} ${this.context}, but found ${quoted(word)}; ${remedy}`;
    return new InputError(message, { ...this.place(this.start), length: word.length });
  }

  truncated(): InputError {
    const message = `the file ends ${this.context}; it was cut short, so copy or write it again`;
    return this.error(message, Math.max(0, this.bytes.length - 1));
  }

  error(message: string, position: number = this.start): InputError {
    return new InputError(message, this.place(position));
  }

  place(position: number): Place {
    const { bytes } = this;
    let line = 1;
    let lineStart = 0;
    for (let k = 0; k < position; k++) {
      if (bytes[k] !== LINE_FEED && (bytes[k] !== RETURN || bytes[k + 1] === LINE_FEED)) continue;
      line++;
      lineStart = k + 1;
    }
    return { file: this.path, line, column: position - lineStart + 1 };
  }
}
