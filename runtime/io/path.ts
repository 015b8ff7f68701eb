const ABSOLUTE = /^([a-zA-Z]:)?[\\/]/;

/** Joins and tidies paths, with `/` on every platform. An absolute piece starts afresh. */
export function joinPath(...pieces: readonly string[]): string {
  const start = Math.max(
    0,
    pieces.findLastIndex((piece) => ABSOLUTE.test(piece)),
  );
  const root = ABSOLUTE.exec(pieces[start])?.[0].replace("\\", "/") ?? "";
  const segments: string[] = [];
  for (const segment of pieces.slice(start).join("/").slice(root.length).split(/[\\/]/)) {
    if (segment === ".." && segments.length > 0 && segments.at(-1) !== "..") segments.pop();
    else if (segment !== "" && segment !== ".") segments.push(segment);
  }
  return root + segments.join("/") || ".";
}
