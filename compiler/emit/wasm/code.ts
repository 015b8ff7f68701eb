/** WebAssembly's binary format, as nested lists that cost nothing to join. */

/** A number in both lanes of a vector. The module decides where it is kept. */
export interface Constant {
  readonly constant: number;
}

export type Code = readonly (number | Constant | Code)[];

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

export function float64Bytes(value: number): Code {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value, true);
  return [...new Uint8Array(view.buffer)];
}

/** Flattens code into bytes. */
export class ByteWriter {
  private buffer = new Uint8Array(4096);
  private length = 0;
  private readonly readConstant: (value: number) => Code;

  constructor(readConstant: (value: number) => Code) {
    this.readConstant = readConstant;
  }

  write(code: Code): void {
    for (let position = 0; position < code.length; position++) {
      const item = code[position];
      if (typeof item === "number") this.writeByte(item);
      else if ("constant" in item) this.write(this.readConstant(item.constant));
      else this.write(item);
    }
  }

  /** Writes what `writeContent` writes, after its length in bytes. */
  writeSized(writeContent: () => void): void {
    // The length is not known yet, so it is padded to a fixed width.
    const lengthAt = this.length;
    this.write([0, 0, 0, 0]);
    writeContent();
    const size = this.length - lengthAt - 4;
    for (let digit = 0; digit < 4; digit++) {
      this.buffer[lengthAt + digit] = ((size >>> (7 * digit)) & 0x7f) | (digit < 3 ? 0x80 : 0);
    }
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }

  private writeByte(byte: number): void {
    if (this.length === this.buffer.length) {
      const larger = new Uint8Array(4 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.length++] = byte;
  }
}
