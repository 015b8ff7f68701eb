import { escapeAttribute } from "./xml-text.ts";

/** A ParaView collection, which plays the files as a series. Their paths are relative to it. */
export function encodePvd(steps: readonly { time: number; file: string }[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">',
    "  <Collection>",
    ...steps.map(
      ({ time, file }) =>
        `    <DataSet timestep="${time}" part="0" file="${escapeAttribute(file)}"/>`,
    ),
    "  </Collection>",
    "</VTKFile>",
    "",
  ].join("\n");
}
