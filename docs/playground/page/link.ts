/** A link carries the form in its fragment, which a browser sends to no server. */
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { base64 } from "../../../runtime/plot/draw/output/base64.ts";
import { type Draft, isDraft } from "./storage.ts";

export const LINK_START = "#form=";
/** A link that unpacks to more than this is cut short, and so refused. */
const MOST_BYTES = 4_000_000;

export function fragmentFor({ file, text, settings }: Draft): string {
  const packed = base64(deflateSync(strToU8(JSON.stringify({ file, text, settings }))));
  return LINK_START + packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Nothing, if the link is damaged. */
export function draftIn(fragment: string): Draft | undefined {
  try {
    const packed = atob(
      fragment.slice(LINK_START.length).replaceAll("-", "+").replaceAll("_", "/"),
    );
    const json = inflateSync(strToU8(packed, true), { out: new Uint8Array(MOST_BYTES) });
    const { file, text, settings } = JSON.parse(strFromU8(json));
    const draft: unknown = { file, original: text, text, settings };
    return isDraft(draft) ? draft : undefined;
  } catch {
    return undefined;
  }
}
