/** Loads a reference written in TypeScript or JavaScript, and its imports, with no build step. */
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import type { ts } from "ts-morph";
import { InputError, WeakformError } from "../../../runtime/errors.ts";
import { hostFiles } from "../../files.ts";
import type { Routines } from "./contract.ts";

type TypeScript = typeof ts;

const SOURCE = /\.[cm]?[jt]s$/;
const META = "__importMeta";

/** The modules run as CommonJS, where `import.meta` cannot be written. */
function metaAsVariable(typescript: TypeScript): ts.TransformerFactory<ts.SourceFile> {
  return (context) => {
    const visit = (node: ts.Node): ts.Node =>
      typescript.isMetaProperty(node) && node.keywordToken === typescript.SyntaxKind.ImportKeyword
        ? context.factory.createIdentifier(META)
        : typescript.visitEachChild(node, visit, context);
    return (file) => typescript.visitEachChild(file, visit, context);
  };
}

function transpiled(typescript: TypeScript, path: string): string {
  const file = relative(".", path);
  const { outputText, diagnostics = [] } = typescript.transpileModule(hostFiles().readText(file), {
    // The extensions .mts and .mjs would overrule the choice of CommonJS.
    fileName: path.replace(/\.[cm]([jt]s)$/, ".$1"),
    reportDiagnostics: true,
    transformers: { before: [metaAsVariable(typescript)] },
    compilerOptions: {
      module: typescript.ModuleKind.CommonJS,
      target: typescript.ScriptTarget.ES2022,
      esModuleInterop: true,
    },
  });
  const fault = diagnostics.find((diagnostic) => diagnostic.file !== undefined);
  if (fault?.file === undefined) return outputText;
  const { line, character } = fault.file.getLineAndCharacterOfPosition(fault.start ?? 0);
  const message = typescript.flattenDiagnosticMessageText(fault.messageText, " ");
  throw new InputError(`the reference is not valid TypeScript: ${message.replace(/\.$/, "")}`, {
    file,
    line: line + 1,
    column: character + 1,
  });
}

/** The user's own source file that an import names, as TypeScript would find it. */
function sourceOf(specifier: string, importer: string): string | undefined {
  if (!specifier.startsWith(".")) return undefined;
  const path = resolve(dirname(importer), specifier);
  const candidates = [path, path.replace(/js$/, "ts"), `${path}.ts`, resolve(path, "index.ts")];
  const isFile = (one: string): boolean =>
    statSync(one, { throwIfNoEntry: false })?.isFile() ?? false;
  return candidates.find((one) => SOURCE.test(one) && isFile(one));
}

export async function loadReference(file: string): Promise<Routines> {
  const { ts: typescript } = await import("ts-morph");
  const modules = new Map<string, { exports: object }>();

  function load(path: string): object {
    const known = modules.get(path);
    if (known !== undefined) return known.exports;
    const loaded = { exports: {} };
    modules.set(path, loaded);
    const imported = (specifier: string): unknown => {
      const source = sourceOf(specifier, path);
      return source === undefined ? createRequire(path)(specifier) : load(source);
    };
    const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
    const names = ["exports", "module", "require", META];
    const body = compileFunction(transpiled(typescript, path), names, { filename: path });
    body(loaded.exports, loaded, imported, meta);
    return loaded.exports;
  }

  try {
    return load(resolve(file));
  } catch (error) {
    if (error instanceof WeakformError) throw error;
    throw new InputError(`cannot load the reference ${file}: ${String(error).split("\n")[0]}`);
  }
}
