/** Builds imports. Each function takes the parts of its production in grammar.ne. */
import type { Name, Statement, StatementOf } from "../ast.ts";
import { span, type Token } from "../token.ts";

type ImportedName = NonNullable<StatementOf<"import">["names"]>[number];

export function importedName([name, alias]: [Name, Name | null]): ImportedName {
  return { name, ...(alias && { alias }) };
}

/** A `*` arrives as no names. */
export function fromFile([word, path, , names]: [Token, Token, Token, ImportedName[]]): Statement {
  const place = span([word, path, names.at(-1)?.name]);
  return { kind: "import", path: path.value, ...(names.length > 0 && { names }), place };
}

export function fromModule([word, module, , names]: [
  Token,
  Name,
  Token,
  ImportedName[],
]): Statement {
  const place = span([word, module, names.at(-1)?.name]);
  return { kind: "moduleImport", module: module.name, names, place };
}

export function wholeModule(parts: [Name, Name | null]): Statement {
  const [module, alias] = parts;
  return { kind: "moduleImport", module: module.name, ...(alias && { alias }), place: span(parts) };
}

/** Each statement of `import a, b` starts at the keyword. */
export function modules([word, statements]: [Token, Statement[]]): Statement[] {
  return statements.map((statement) => ({ ...statement, place: span([word, statement]) }));
}

export function submodule(parts: [Name, Token, Name]): Name {
  return { kind: "name", name: `${parts[0].name}.${parts[2].name}`, place: span(parts) };
}
