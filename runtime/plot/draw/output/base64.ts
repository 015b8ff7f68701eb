/** As many characters as can safely be the arguments of one call. */
const AT_ONCE = 8192;

export function base64(bytes: Uint8Array): string {
  const pieces = Array.from({ length: Math.ceil(bytes.length / AT_ONCE) }, (_, index) =>
    String.fromCharCode(...bytes.subarray(AT_ONCE * index, AT_ONCE * (index + 1))),
  );
  return btoa(pieces.join(""));
}
