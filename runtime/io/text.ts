/* Text files in the encodings that editors and spreadsheets write. */
import { InputError } from "../errors.ts";

/** JavaScript engines hold no longer string. */
const MAX_TEXT_BYTES = 500_000_000;

type WideEncoding = "utf-16le" | "utf-16be" | "utf-32";

/** What Windows-1252 has at 0x80 to 0x9f. Some versions of Node decode it as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const SNIFFED_BYTES = 512;

/** By the byte-order mark, or else by the zero bytes that accompany ASCII characters. */
function wideEncoding(bytes: Uint8Array): WideEncoding | undefined {
  const start = bytes.subarray(0, 4).join();
  if (start === "255,254,0,0" || start === "0,0,254,255") return "utf-32";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  for (let k = 0; k < sample.length; k++) if (sample[k] === 0) zeros[k & 1]++;
  if (Math.max(...zeros) <= sample.length / 8 + 4 * Math.min(...zeros)) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const units = Uint16Array.from(withoutMark(bytes), (byte) =>
      byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte,
    );
    return new TextDecoder("utf-16le").decode(units);
  }
}

function withoutMark(bytes: Uint8Array): Uint8Array {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

export function refuseArchive(bytes: Uint8Array, path: string): void {
  const start = bytes.subarray(0, 3).join();
  if (start === "31,139,8") {
    throw new InputError(`${path} is compressed with gzip; unpack it first`);
  }
  if (start === "80,75,3") {
    throw new InputError(
      `${path} is a zip archive or a spreadsheet; unpack it, or save it as text`,
    );
  }
}

/**
 * The text of a file in UTF-8, in UTF-16 or, failing those, in Windows-1252, which holds Latin-1.
 * It has no byte-order mark, and its lines end in "\n".
 */
export function decodeText(bytes: Uint8Array, path: string): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new InputError(
      `${path} has ${Math.ceil(bytes.length / 1e6)} MB, and the limit for text is ` +
        `${MAX_TEXT_BYTES / 1e6} MB; check that it is the right file`,
    );
  }
  refuseArchive(bytes, path);
  const encoding = wideEncoding(bytes);
  if (encoding === "utf-32") throw new InputError(`${path} is in UTF-32; save it as UTF-8`);
  const text = encoding ? new TextDecoder(encoding).decode(bytes) : decodeNarrow(bytes);
  if (text.includes("\0")) {
    throw new InputError(`${path} is not a text file; check the path, or save it as UTF-8 text`);
  }
  // DOS ended a file with this control character.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/\r+\n?/g, lineEnds);
}

/** "\r\r\n" is one line end that was converted twice. */
function lineEnds(run: string): string {
  return run.endsWith("\n") ? "\n" : "\n".repeat(run.length);
}

/** A file that may hold binary data, with any ASCII text in it as single bytes. */
export function narrowBytes(bytes: Uint8Array, path: string): Uint8Array {
  if (wideEncoding(bytes) === undefined) return withoutMark(bytes);
  return new TextEncoder().encode(decodeText(bytes, path));
}

/** A few bytes from such a file, as text. */
export function decodeFragment(bytes: Uint8Array): string {
  return decodeNarrow(bytes);
}

const LONGEST_QUOTE = 40;

/** A piece of a user's file, as a message shows it. */
export function quoted(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `\`${short.replace(/\p{Cc}/gu, "\ufffd")}\``;
}
