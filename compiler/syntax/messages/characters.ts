/** What to say about characters that are no part of the language. */

const COMMENT = "a comment starts with `#`";

const REMEDIES: ReadonlyMap<string, string> = new Map([
  ["&&", "write `and`"],
  ["||", "write `or`, or `norm(u)` for a length"],
  ["!", "write `not`"],
  ["~", "write `not`"],
  ["===", "write `==`"],
  ["!==", "write `!=`"],
  ["~=", "write `!=`"],
  ["<>", "write `!=`"],
  ["=>", "write `>=`"],
  ["=<", "write `<=`"],
  [":=", "write `=`"],
  [".*", "write `*`"],
  ["./", "write `/`"],
  [".^", "write `^`"],
  ["/*", COMMENT],
  ["?", "write a choice as `a if condition else b`"],
  ["$", "write formulas as in Python, not LaTeX"],
  ["`", 'write a string as "text"'],
  ["∇", "write `grad(u)`, `div(u)` or `curl(u)`"],
  ["∆", "write `div(grad(u))`"],
  ["∂", "write `u.dx(0)` or `diff(e, t)`"],
  ["∫", "write an integral as `f*dx`"],
  ["∑", "write `sum(f(i) for i in range(3))`"],
  ["√", "write `sqrt(a)`"],
  ["∈", "write `in`"],
  ["⊗", "write `outer(a, b)`"],
  ["‖", "write `norm(u)`"],
  ["\ufffd", "save the file as UTF-8"],
]);

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

/** `m⁻²` is `m^-2`. */
export function lowerSuperscripts(text: string): string {
  return text.replace(/[⁺⁻⁰¹²³⁴-⁹]+/g, (raised) => {
    const plain = [...raised].map((character) => "0123456789+-"[SUPERSCRIPTS.indexOf(character)]);
    return `^${plain.join("")}`;
  });
}

const LATEX: ReadonlyMap<string, string> = new Map([
  ["nabla", "grad(u)"],
  ["Delta", "div(grad(u))"],
  ["partial", "u.dx(0)"],
  ["cdot", "dot(a, b)"],
  ["times", "a*b"],
  ["frac", "a/b"],
  ["int", "f*dx"],
  ["sqrt", "sqrt(a)"],
]);

function explainBackslash(text: string): string {
  const command = text.slice(1, 30);
  if (command === "")
    return "a `\\` continues a statement only at the end of a line; to divide, write `/`";
  return `\`\\${command}\` is LaTeX; write \`${LATEX.get(command) ?? command}\``;
}

export function explainCharacters(text: string): string {
  if (/^("""|''')/.test(text)) return `this string never ends; close it with ${text.slice(0, 3)}`;
  if (/^["“”„]/.test(text)) return 'this string does not end on its line; close it with "';
  if (/^['‘’]/.test(text)) {
    return "this string does not end on its line; close it with ', or for a transpose write `A.T`";
  }
  if (text.startsWith("\\")) return explainBackslash(text);
  if (SUPERSCRIPTS.includes(text[0])) {
    return `a power is not written as a superscript; write \`${lowerSuperscripts(text.slice(0, 9))}\``;
  }
  const remedy = REMEDIES.get(text);
  if (remedy !== undefined) return `\`${text}\` is not part of the language; ${remedy}`;
  const code = `U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  if (/\p{C}/u.test(text)) return `the invisible character ${code} cannot be used here; delete it`;
  return `the character \`${text}\` (${code}) cannot be used outside a string or comment; delete it`;
}

export function explainCommentMark(mark: string): string {
  return `${COMMENT}, not \`${mark}\``;
}
