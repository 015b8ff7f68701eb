/** What to say about a line whose indentation fits no block. */
import type { Diagnostic } from "../../diagnostics.ts";
import type { Line } from "../layout/lines.ts";
import { after, errorAt } from "../token.ts";

/** `indent` is that of the block being read. */
export function explainIndent(line: Line, previous: Line | undefined, indent: string): Diagnostic {
  const { place } = line.tokens[0];
  const above = previous?.indent ?? indent;
  if (!line.indent.startsWith(above) && !above.startsWith(line.indent)) {
    return errorAt(
      place,
      "this line and the one above mix tabs and spaces; indent both the same way",
    );
  }
  if (above.length > line.indent.length) {
    return errorAt(
      place,
      "this line does not line up with any block above; indent it like the lines that it belongs with",
    );
  }
  const head = previous?.tokens[0];
  const last = previous?.tokens.at(-1);
  if (last !== undefined && head?.type === "keyword" && ["solve", "spectrum"].includes(head.text)) {
    return errorAt(
      after(last),
      `a \`:\` is missing; end the \`${head.text}\` line with it when conditions follow`,
    );
  }
  return errorAt(
    place,
    "this line is indented, but no block starts above it; remove the indentation, or to continue the line above, end that with `\\`",
  );
}
