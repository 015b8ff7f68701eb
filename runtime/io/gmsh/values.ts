/* The numbers of an MSH file, which has the same ones in text and in binary. */
import type { InputError } from "../../errors.ts";
import { grouped } from "../../mesh/limits.ts";
import type { Scanner } from "../mesh-file/scanner.ts";

export interface Values {
  readonly binary: boolean;
  /** A C `int`. */
  integer(): number;
  /** A C `size_t`. */
  size(): number;
  real(): number;
}

export function textValues(scanner: Scanner): Values {
  return {
    binary: false,
    integer: (): number => scanner.integer(),
    size: (): number => scanner.integer(),
    real: (): number => scanner.real(),
  };
}

export function binaryValues(scanner: Scanner, littleEndian: boolean, sizeBytes: number): Values {
  const { bytes } = scanner;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

  function take(count: number): number {
    scanner.start = scanner.position;
    scanner.position += count;
    if (scanner.position > bytes.length) throw scanner.truncated();
    return scanner.start;
  }

  return {
    binary: true,
    integer: (): number => view.getInt32(take(4), littleEndian),
    size(): number {
      const start = take(sizeBytes);
      const first = view.getUint32(start, littleEndian);
      if (sizeBytes === 4) return first;
      const second = view.getUint32(start + 4, littleEndian);
      return littleEndian ? first + second * 2 ** 32 : second + first * 2 ** 32;
    },
    real(): number {
      const value = view.getFloat64(take(8), littleEndian);
      if (Number.isFinite(value)) return value;
      throw damaged(scanner, `there is a coordinate ${value}`);
    },
  };
}

export function damaged(scanner: Scanner, problem: string): InputError {
  return scanner.error(`${problem} ${scanner.context}; the file is damaged, so write it again`);
}

/** Returns a count just read, once it is clear that it is allowed and that the file can hold it. */
export function checkedCount(
  scanner: Scanner,
  count: number,
  things: string,
  limit: number,
): number {
  if (count < 0) throw damaged(scanner, `there are ${count} ${things}`);
  const claim = `the file announces ${grouped(count)} ${things} ${scanner.context}`;
  if (count > limit) {
    throw scanner.error(
      `${claim}, and the limit is ${grouped(limit)}; check the count, or use a coarser mesh`,
    );
  }
  if (count > (scanner.bytes.length - scanner.position) / 2) {
    throw scanner.error(
      `${claim}, but is too short for them; it was cut short, so copy or write it again`,
    );
  }
  return count;
}
