/* `weakform/vite`: lets Vite and vitest import `.form` files. */
import { dirname } from "node:path";
import { type Place, WeakformError } from "../../runtime/errors.ts";
import { formatDiagnostic } from "../diagnostics.ts";
import { recordingFiles } from "../files.ts";
import { compileForm } from "../pipeline.ts";

/** The part of Vite's plugin context that is used, so that any version of Vite will do. */
interface PluginContext {
  addWatchFile(path: string): void;
  warn(message: string): void;
  error(error: Location & { message: string }): never;
}

interface Location {
  id?: string;
  loc?: { file: string; line: number; column: number };
}

interface Transformed {
  code: string;
  map: { mappings: "" };
}

export interface FormPlugin {
  name: string;
  enforce: "pre";
  transform(this: PluginContext, source: string, id: string): Promise<Transformed | undefined>;
}

export interface PluginOptions {
  /** The params that `--set` would give a form, by its path. */
  readonly params?: (file: string) => Readonly<Record<string, number | string>> | undefined;
}

/** Vite answers these itself. */
const ASSET_QUERIES = ["raw", "url", "inline", "no-inline"];

/** Vite counts columns from 0. */
function locationOf(place: Place | undefined): Location {
  if (place === undefined) return {};
  const { file, line, column } = place;
  return { id: file, loc: { file, line, column: column - 1 } };
}

async function toJavaScript(
  context: PluginContext,
  source: string,
  file: string,
  options: PluginOptions,
): Promise<string> {
  const settings = options.params?.(file);
  const files = recordingFiles((path) => context.addWatchFile(path));
  const form = compileForm(source, { file, settings, files });
  for (const warning of form.warnings) context.warn(formatDiagnostic(warning, form.sources));
  const [{ emitModule }, { ts }] = await Promise.all([
    import("../emit/module/index.ts"),
    import("ts-morph"),
  ]);
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  return ts.transpileModule(emitModule(form, dirname(file)), { compilerOptions }).outputText;
}

export function weakform(options: PluginOptions = {}): FormPlugin {
  return {
    name: "weakform",
    enforce: "pre",
    async transform(source, id) {
      const [file, search] = id.split("?");
      const query = new URLSearchParams(search);
      if (!file.endsWith(".form") || ASSET_QUERIES.some((name) => query.has(name)))
        return undefined;
      try {
        return { code: await toJavaScript(this, source, file, options), map: { mappings: "" } };
      } catch (error) {
        if (!(error instanceof WeakformError)) throw error;
        return this.error({ message: error.message, ...locationOf(error.place) });
      }
    },
  };
}

export default weakform;
