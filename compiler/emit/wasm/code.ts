/** WebAssembly's binary format, as nested lists that cost nothing to join. */

/** A number in both lanes of a vector. The module decides where it is kept. */
export interface Constant {
  readonly constant: number;
}

export type Code = readonly (number | Code | Constant | Uint8Array)[];

export const INTEGER = 0x7f;
export const VECTOR = 0x7b;
export type ValueType = typeof INTEGER | typeof VECTOR;

/** LEB128. */
export function unsigned(value: number): number | Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

export function signed(value: number): number | Code {
  const isLast = value >= -0x40 && value < 0x40;
  return isLast ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export function list(items: readonly (number | Code)[]): Code {
  return [unsigned(items.length), items];
}

export function text(name: string): Code {
  return list([...new TextEncoder().encode(name)]);
}

function isCode(item: Code[number]): item is Code {
  return Array.isArray(item);
}

/** Flattens code into bytes. */
export class ByteWriter {
  private buffer = new Uint8Array(1024);
  length = 0;
  private readonly readConstant: (value: number) => Code;

  constructor(readConstant: (value: number) => Code) {
    this.readConstant = readConstant;
  }

  write(code: Code): void {
    for (let position = 0; position < code.length; position++) {
      const item = code[position];
      if (typeof item === "number") this.writeByte(item);
      else if (isCode(item)) this.write(item);
      else if (item instanceof Uint8Array) this.writeBytes(item);
      else this.write(this.readConstant(item.constant));
    }
  }

  /** Removes and returns the bytes from `start` on. */
  cut(start: number = 0): Uint8Array<ArrayBuffer> {
    const bytes = this.buffer.slice(start, this.length);
    this.length = start;
    return bytes;
  }

  private writeByte(byte: number): void {
    if (this.length === this.buffer.length) this.grow(1);
    this.buffer[this.length++] = byte;
  }

  private writeBytes(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.buffer.length) this.grow(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  private grow(extra: number): void {
    const larger = new Uint8Array(4 * (this.length + extra));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

export function vectorLiteral(value: number): Code {
  const lane = new DataView(new ArrayBuffer(8));
  lane.setFloat64(0, value, true);
  const bytes = new Uint8Array(lane.buffer);
  return [0xfd, 12, bytes, bytes];
}

export function flatten(code: Code): Uint8Array<ArrayBuffer> {
  const writer = new ByteWriter(vectorLiteral);
  writer.write(code);
  return writer.cut();
}

/** The code after its length in bytes. */
export function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}
