import { describe, expect, it } from "vitest";
import { decodeText } from "../../runtime/io/text.ts";

const TEXT = "# perméabilité\nk = 2\n";
const wide = (text: string) => Buffer.from(text, "utf16le");

describe("decodeText", () => {
  it.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
    ["UTF-16LE", wide(TEXT)],
    ["UTF-16LE with a mark", wide(`\ufeff${TEXT}`)],
    ["UTF-16BE", wide(TEXT).swap16()],
    ["UTF-16BE with a mark", wide(`\ufeff${TEXT}`).swap16()],
    ["Latin-1", Buffer.from(TEXT, "latin1")],
    ["Windows line ends", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
    ["old Mac line ends", Buffer.from(TEXT.replaceAll("\n", "\r"))],
    ["a DOS end mark", Buffer.from(`${TEXT}\x1a`)],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes, "a.txt")).toBe(TEXT);
  });

  it("reads the punctuation of Windows-1252", () => {
    expect(decodeText(Uint8Array.of(0x93, 0x80, 0x96, 0x9f, 0x94), "a.txt")).toBe("“€–Ÿ”");
  });

  it.each([
    [[0x1f, 0x8b, 8, 0], "a.txt is compressed with gzip; unpack it first"],
    [[0x50, 0x4b, 3, 4], "a.txt is a zip archive or a spreadsheet"],
    [[0xff, 0xfe, 0, 0], "a.txt is in UTF-32; save it as UTF-8"],
    [[7, 0, 0, 9, 1, 2, 0, 0], "a.txt is not a text file"],
  ])("names what is not text: %j", (bytes, message) => {
    expect(() => decodeText(Uint8Array.from(bytes), "a.txt")).toThrow(message);
  });
});
