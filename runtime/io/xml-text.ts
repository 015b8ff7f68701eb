/** Markup, and the white space that a parser would turn into blanks. */
const SPECIAL = /[&<>"'\t\n\r]/g;
/** XML 1.0 has no way to write control characters, lone surrogates or non-characters. */
const UNWRITABLE = /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/gu;

/** Any text, made safe as the value of an XML attribute. */
export function escapeAttribute(text: string): string {
  return text
    .replace(SPECIAL, (character) => `&#${character.charCodeAt(0)};`)
    .replace(UNWRITABLE, "\ufffd");
}
