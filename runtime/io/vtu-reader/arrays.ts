/* The numbers in a `<DataArray>`, in any of VTK's formats. */
import type { InputError } from "../../errors.ts";
import { grouped } from "../../mesh/limits.ts";
import type { Scanner } from "../mesh-file/scanner.ts";
import { quoted } from "../text.ts";
import { arrayBytes, type ByteStream, base64Stream, type Layout, rawStream } from "./encodings.ts";
import { childrenNamed, type XmlElement } from "./xml.ts";

type Getter = (view: DataView, position: number, littleEndian: boolean) => number;

const TYPES: ReadonlyMap<string, readonly [number, Getter]> = new Map<string, [number, Getter]>([
  ["Int8", [1, (view, at) => view.getInt8(at)]],
  ["UInt8", [1, (view, at) => view.getUint8(at)]],
  ["Int16", [2, (view, at, little) => view.getInt16(at, little)]],
  ["UInt16", [2, (view, at, little) => view.getUint16(at, little)]],
  ["Int32", [4, (view, at, little) => view.getInt32(at, little)]],
  ["UInt32", [4, (view, at, little) => view.getUint32(at, little)]],
  ["Int64", [8, (view, at, little) => Number(view.getBigInt64(at, little))]],
  ["UInt64", [8, (view, at, little) => Number(view.getBigUint64(at, little))]],
  ["Float32", [4, (view, at, little) => view.getFloat32(at, little)]],
  ["Float64", [8, (view, at, little) => view.getFloat64(at, little)]],
]);

const MAX_ARRAY_BYTES = 2 ** 31;

export class ArrayReader {
  private readonly scanner: Scanner;
  private readonly root: XmlElement;

  constructor(scanner: Scanner, root: XmlElement) {
    this.scanner = scanner;
    this.root = root;
  }

  /** The array's numbers, which must be finite and `count` in all. */
  read(array: XmlElement, count: number): Float64Array {
    this.scanner.context = `in the array ${quoted(array.attributes.get("Name") ?? "Points")}`;
    const [start, end] = this.textOf(array);
    const format = array.attributes.get("format") ?? "ascii";
    if (format === "ascii") return this.readText(array, count);
    const stream =
      format === "appended"
        ? this.appendedStream(array)
        : base64Stream(this.scanner.bytes.subarray(start, end));
    const type = TYPES.get(array.attributes.get("type") ?? "");
    if (type === undefined) throw this.damaged(array, "the type of number is not known");
    const [size, get] = type;
    const layout = this.layout();
    const bytes =
      count * size > MAX_ARRAY_BYTES ? undefined : arrayBytes(stream, layout, count * size);
    if (bytes === undefined) throw this.miscounted(array, count);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const numbers = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      numbers[k] = get(view, k * size, layout.littleEndian);
      if (!Number.isFinite(numbers[k])) throw this.damaged(array, `there is a ${numbers[k]}`);
    }
    return numbers;
  }

  damaged(element: XmlElement, problem: string): InputError {
    const { scanner } = this;
    const message = `${problem} ${scanner.context}; the file is damaged or cut short, so write it again`;
    return scanner.error(message, element.start);
  }

  private miscounted(array: XmlElement, count: number): InputError {
    return this.damaged(array, `there are not the expected ${grouped(count)} numbers`);
  }

  /** ParaView puts elements inside an array, before or after its data. */
  private textOf({ text }: XmlElement): readonly [number, number] {
    const holdsData = ([start, end]: readonly [number, number]): boolean => {
      this.scanner.position = start;
      this.scanner.skipSpace();
      return this.scanner.position < end;
    };
    return text.find(holdsData) ?? [0, 0];
  }

  private readText(array: XmlElement, count: number): Float64Array {
    const { scanner } = this;
    const [start, end] = this.textOf(array);
    if (count > end - start) throw this.miscounted(array, count);
    const numbers = new Float64Array(count);
    scanner.position = start;
    let found = 0;
    while (scanner.skipSpace() && scanner.position < end && found <= count)
      numbers[found++] = scanner.real();
    if (found !== count) throw this.miscounted(array, count);
    return numbers;
  }

  private appendedStream(array: XmlElement): ByteStream {
    const appended = childrenNamed(this.root, "AppendedData").at(0);
    const mark = appended === undefined ? -1 : this.scanner.find("_", appended.text[0]?.[0]);
    const offset = Number(array.attributes.get("offset"));
    if (mark < 0 || !Number.isInteger(offset) || offset < 0) {
      throw this.damaged(array, "the appended data are missing");
    }
    const bytes = this.scanner.bytes.subarray(mark + 1 + offset);
    return appended?.attributes.get("encoding") === "raw" ? rawStream(bytes) : base64Stream(bytes);
  }

  private layout(): Layout {
    const { attributes, start } = this.root;
    const compressor = attributes.get("compressor") ?? "";
    if (compressor !== "" && compressor !== "vtkZLibDataCompressor") {
      const message = `compression by ${quoted(compressor)} is not supported; save with zlib or none`;
      throw this.scanner.error(message, start);
    }
    return {
      littleEndian: attributes.get("byte_order") !== "BigEndian",
      headerSize: attributes.get("header_type")?.endsWith("64") ? 8 : 4,
      compressed: compressor !== "",
    };
  }
}
