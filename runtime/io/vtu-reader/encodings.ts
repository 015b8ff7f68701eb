/* The bytes of a binary VTK array: a header of sizes, then the data, whole or in zlib blocks. */
import { unzlibSync } from "fflate";

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PADDING = 61;
const SPACE = 32;

/** Hands out the next `count` bytes of a stream, or fewer at its end. */
export type ByteStream = (count: number) => Uint8Array;

export function rawStream(bytes: Uint8Array): ByteStream {
  let position = 0;
  return (count: number): Uint8Array => {
    position += count;
    return bytes.subarray(position - count, position);
  };
}

/** Padding may come in the middle, since some writers encode the header and the data apart. */
export function base64Stream(text: Uint8Array): ByteStream {
  const digits = new Int8Array(256).fill(-1);
  for (let digit = 0; digit < BASE64.length; digit++) digits[BASE64.charCodeAt(digit)] = digit;
  let position = 0;
  let bits = 0;
  let bitCount = 0;
  return (count: number): Uint8Array => {
    const bytes = new Uint8Array(Math.min(count, text.length - position));
    let filled = 0;
    while (filled < bytes.length && position < text.length) {
      const character = text[position++];
      if (character === PADDING) bitCount = 0;
      if (character === PADDING || character <= SPACE) continue;
      if (digits[character] < 0) break;
      bits = (bits << 6) | digits[character];
      bitCount += 6;
      if (bitCount < 8) continue;
      bitCount -= 8;
      bytes[filled++] = bits >> bitCount;
    }
    return bytes.subarray(0, filled);
  };
}

export interface Layout {
  readonly littleEndian: boolean;
  /** The bytes in each number of the header. */
  readonly headerSize: number;
  readonly compressed: boolean;
}

/** Deflate cannot shrink anything by more. */
const BEST_COMPRESSION = 1040;

/** The array's `length` bytes, or undefined if the stream does not hold just those. */
export function arrayBytes(
  stream: ByteStream,
  layout: Layout,
  length: number,
): Uint8Array | undefined {
  const next = (): number => headerNumber(stream(layout.headerSize), layout);
  if (!layout.compressed) {
    const bytes = next() === length ? stream(length) : undefined;
    return bytes?.length === length ? bytes : undefined;
  }
  const [blockCount, blockSize, lastSize] = [next(), next(), next()];
  const total = blockCount === 0 ? 0 : (blockCount - 1) * blockSize + (lastSize || blockSize);
  if (total !== length || blockCount > length || lastSize > blockSize) return undefined;
  const sizes: number[] = [];
  while (sizes.length < blockCount) {
    const size = next();
    if (!(size > 0)) return undefined;
    sizes.push(size);
  }
  const blocks = sizes.map(stream);
  if (length > BEST_COMPRESSION * blocks.reduce((sum, block) => sum + block.length, 0))
    return undefined;
  const bytes = new Uint8Array(length);
  const sound = blocks.every((block, k) =>
    inflate(block, bytes.subarray(k * blockSize, (k + 1) * blockSize)),
  );
  return sound ? bytes : undefined;
}

/** NaN at the end of the stream. */
function headerNumber(bytes: Uint8Array, { headerSize, littleEndian }: Layout): number {
  if (bytes.length < headerSize) return Number.NaN;
  return (littleEndian ? bytes.toReversed() : bytes).reduce((value, byte) => 256 * value + byte, 0);
}

/** Says whether the block fills `target` and has the right checksum, which fflate does not test. */
function inflate(block: Uint8Array, target: Uint8Array): boolean {
  try {
    if (unzlibSync(block, { out: target }).length !== target.length) return false;
  } catch {
    return false;
  }
  return adler32(target) === block.subarray(-4).reduce((value, byte) => 256 * value + byte, 0);
}

const ADLER_MODULUS = 65521;

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let k = 0; k < bytes.length; k++) {
    low = (low + bytes[k]) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return high * 2 ** 16 + low;
}
