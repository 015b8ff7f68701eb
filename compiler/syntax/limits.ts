/** Limits on a form file, far above real use. Below them, parsing is linear in the text. */

export const MAX_CHARACTERS = 1_000_000;

/**
 * Levels within one expression: brackets, signs, powers, `not` and `else` each add one.
 * A bracket on the right of a comparison adds ten.
 */
export const MAX_NESTING = 100;

/** Blocks within blocks. */
export const MAX_BLOCK_DEPTH = 50;

/** `elif` branches of one `if`. */
export const MAX_BRANCHES = 100;

/** Parsing stops after this many errors: the file is probably not a form. */
export const MAX_ERRORS = 50;
