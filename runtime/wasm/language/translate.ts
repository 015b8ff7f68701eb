/**
 * The runtime's hot loops are written in a small typed language that reads like TypeScript, and
 * translated here to WebAssembly text. It has functions, `const`, `let`, `if`, `while`, `for`,
 * `break`, `continue` and `return`, over these types:
 *
 * - `int`, `long`; `single`, `real`: integers and floats of 32 and 64 bits. Conditions are ints.
 * - `quad`, `pair`: a SIMD register of singles or of reals. `lanesAt(array)` is an array of them.
 * - `int[]`, `real[]` and records (see records.ts): addresses in the heap, with 0 for "none".
 *   `array + i` is the array from element i on, and `record + i` the i-th record after it.
 *   A `short[]` holds ints in 16 bits each.
 *
 * `declare function` imports a function, and values.ts lists the built-in ones.
 */
import { type Declarations, Expressions, integer } from "./expressions.ts";
import type { Layout } from "./records.ts";
import { Tokens } from "./tokens.ts";
import { INTRINSICS, machineType, type Value } from "./values.ts";

interface Header {
  readonly linkage: "export" | "declare" | "private";
  readonly name: string;
  readonly parameters: readonly { readonly name: string; readonly type: string }[];
  readonly result: string;
  /** Where the body starts among the tokens. */
  readonly position: number;
}

const UPDATES = ["+=", "-=", "*=", "/=", "|=", "&="];

class Statements {
  private readonly tokens: Tokens;
  private readonly scope: Expressions;
  private readonly result: string;
  private loopDepth = 0;

  constructor(tokens: Tokens, scope: Expressions, result: string) {
    this.tokens = tokens;
    this.scope = scope;
    this.result = result;
  }

  statement(): string {
    const { tokens } = this;
    if (tokens.accept("{")) return this.scoped(() => this.block());
    if (tokens.accept("if")) return this.branch();
    if (tokens.accept("while")) return this.loop(this.condition(), "");
    if (tokens.accept("for")) return this.scoped(() => this.countedLoop());
    const code = this.jump() ?? this.simple();
    tokens.expect(";");
    return code;
  }

  private scoped(read: () => string): string {
    const outer = this.scope.variables;
    this.scope.variables = new Map(outer);
    const code = read();
    this.scope.variables = outer;
    return code;
  }

  private block(): string {
    const lines: string[] = [];
    while (!this.tokens.accept("}")) lines.push(this.statement());
    return lines.join("\n");
  }

  private condition(): string {
    this.tokens.expect("(");
    const code = this.scope.truth(this.scope.expression());
    this.tokens.expect(")");
    return code;
  }

  private branch(): string {
    const start = `(if ${this.condition()} (then ${this.statement()})`;
    return this.tokens.accept("else") ? `${start} (else ${this.statement()}))` : `${start})`;
  }

  /** for = "for" "(" [simple] ";" expression ";" simple ")" statement */
  private countedLoop(): string {
    const { tokens } = this;
    tokens.expect("(");
    const start = tokens.peek() === ";" ? "" : this.simple();
    tokens.expect(";");
    const condition = this.scope.truth(this.scope.expression());
    tokens.expect(";");
    const step = this.simple();
    tokens.expect(")");
    return `${start} ${this.loop(condition, step)}`;
  }

  private loop(condition: string, step: string): string {
    const depth = ++this.loopDepth;
    const body = `(block $continue${depth} ${this.statement()})`;
    this.loopDepth--;
    const pass = `(br_if $break${depth} (i32.eqz ${condition})) ${body} ${step}`;
    return `(block $break${depth} (loop $again${depth} ${pass} (br $again${depth})))`;
  }

  private jump(): string | undefined {
    if (this.tokens.accept("break")) return `(br $break${this.loopDepth})`;
    if (this.tokens.accept("continue")) return `(br $continue${this.loopDepth})`;
    if (!this.tokens.accept("return")) return undefined;
    if (this.result === "void") return "(return)";
    return `(return ${this.scope.coerce(this.scope.expression(), this.result)})`;
  }

  /** simple = ("const" | "let") name "=" expression | assignment | call */
  private simple(): string {
    const { tokens, scope } = this;
    if (tokens.accept("const")) return this.declaration(false);
    if (tokens.accept("let")) return this.declaration(true);
    const target = scope.expression();
    if (tokens.accept("=")) return this.assign(target, scope.expression());
    if (tokens.accept("++")) return this.assign(target, scope.combine("+", target, integer(1)));
    if (tokens.accept("--")) return this.assign(target, scope.combine("-", target, integer(1)));
    if (UPDATES.includes(tokens.peek())) {
      return this.assign(target, scope.combine(tokens.next()[0], target, scope.expression()));
    }
    return target.type === "void" ? target.code : `(drop ${target.code})`;
  }

  private declaration(mutable: boolean): string {
    const name = this.tokens.next();
    this.tokens.expect("=");
    const value = this.scope.expression();
    const local = this.scope.newLocal(value.type);
    this.scope.variables.set(name, mutable ? local : { type: local.type, code: local.code });
    return local.store(value.code);
  }

  private assign(target: Value, value: Value): string {
    if (target.store === undefined) this.tokens.fail("this cannot be assigned to");
    return target.store(this.scope.coerce(value, target.type));
  }
}

/** header = ["export" | "declare"] "function" name list [":" type]; the body is skipped. */
function readHeader(tokens: Tokens): Header {
  const linkage = (["export", "declare"] as const).find((word) => tokens.accept(word));
  tokens.expect("function");
  const name = tokens.next();
  const parameters = tokens.parenthesised(() => {
    const parameter = tokens.next();
    tokens.expect(":");
    return { name: parameter, type: tokens.type() };
  });
  const result = tokens.accept(":") ? tokens.type() : "void";
  const { position } = tokens;
  let depth = 0;
  do {
    const token = tokens.next();
    if (token === "{") depth++;
    if (token === "}") depth--;
  } while (depth > 0);
  return { linkage: linkage ?? "private", name, parameters, result, position };
}

function translateFunction(header: Header, tokens: Tokens, declarations: Declarations): string {
  const scope = new Expressions(tokens, declarations);
  for (const { name, type } of header.parameters) scope.variables.set(name, scope.newLocal(type));
  const parameters = scope.locals.map((local) => `(param ${local})`).join(" ");
  const result = header.result === "void" ? "" : `(result ${machineType(header.result)})`;
  if (header.linkage === "declare") {
    return `(import "env" "${header.name}" (func $${header.name} ${parameters} ${result}))`;
  }
  tokens.position = header.position;
  const body = new Statements(tokens, scope, header.result).statement();
  const locals = scope.locals.slice(header.parameters.length).map((local) => `(local ${local})`);
  const exported = header.linkage === "export" ? `(export "${header.name}")` : "";
  const start = `(func $${header.name} ${exported} ${parameters} ${result} ${locals.join(" ")}`;
  return `${start}\n${body} ${result && "(unreachable)"})`;
}

/** Gives the text of a module on the heap's memory. Functions may be used before they appear. */
export function translate(
  source: string,
  layouts: readonly Layout[],
  aliases: Readonly<Record<string, string>> = {},
): string {
  const tokens = new Tokens(source, aliases);
  const headers: Header[] = [];
  while (!tokens.finished) headers.push(readHeader(tokens));
  const functions = new Map(INTRINSICS);
  for (const { name, parameters, result } of headers) {
    if (functions.has(name)) throw new Error(`kernel source: ${name} is declared twice`);
    const apply = (operands: readonly string[]): string => `(call $${name} ${operands.join(" ")})`;
    functions.set(name, [{ parameters: parameters.map(({ type }) => type), result, apply }]);
  }
  const declarations = { functions, layouts: new Map(layouts.map((each) => [each.name, each])) };
  const importsFirst = headers.toSorted(
    (a, b) => Number(b.linkage === "declare") - Number(a.linkage === "declare"),
  );
  const parts = importsFirst.map((header) => translateFunction(header, tokens, declarations));
  return `(module (import "env" "memory" (memory 1 65536 shared))\n${parts.join("\n")})`;
}
