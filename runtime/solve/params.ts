/** The values of a form's params in one run, and the numbers computed from them. */
import { calculate, type ParamDescription, type Source, type Text } from "../description.ts";
import { InputError } from "../errors.ts";
import { joinPath } from "../io/path.ts";
import { didYouMean } from "../suggest.ts";

export type ParamSettings = Readonly<Record<string, number | string | undefined>>;

function checked(
  { name, fallback, fixed }: ParamDescription,
  value: number | string,
): number | string {
  const fits = typeof fallback === "string" ? typeof value === "string" : Number.isFinite(value);
  if (!fits) {
    const kind = typeof fallback === "string" ? "a string" : "a finite number";
    throw new InputError(`the param \`${name}\` needs ${kind}, but was given ${String(value)}`);
  }
  if (fixed === undefined || fixed === value) return value;
  throw new InputError(
    `\`${name}\` decides the structure of the kernels, which were compiled for ${fixed}; ` +
      `for ${value}, build the form again with --set ${name}=${value}`,
  );
}

export class ParamValues {
  /** By the params' own names. */
  readonly values: Record<string, number | string> = Object.create(null);
  /** Params, loop variables and results, by their keys. */
  readonly numbers: Record<string, number> = Object.create(null);
  private readonly settings: ReadonlyMap<string, number | string | undefined>;
  private readonly folder: string;

  /** `folder` is where the main form file lies. */
  constructor(params: readonly ParamDescription[], settings: ParamSettings, folder: string) {
    this.settings = new Map(Object.entries(settings));
    this.folder = folder;
    const names = params.map(({ name }) => name);
    const stray = [...this.settings.keys()].find((name) => !names.includes(name));
    if (stray !== undefined)
      throw new InputError(`the form has no param \`${stray}\`${didYouMean(stray, names)}`);
    for (const param of params) {
      const { name, key, fallback } = param;
      const usual = typeof fallback === "string" ? fallback : calculate(fallback, this.numbers);
      const value = checked(param, this.settings.get(name) ?? usual);
      this.values[name] = value;
      if (typeof value === "number") this.numbers[key] = value;
    }
  }

  text(text: Text): string {
    return typeof text === "string" ? text : String(this.values[text.param]);
  }

  /** A path in the form is relative to its file; one that the caller set, to the working directory. */
  pathOf({ path, folder }: Source): string {
    const set = typeof path !== "string" && this.settings.get(path.param) !== undefined;
    return set ? this.text(path) : joinPath(this.folder, folder, this.text(path));
  }
}
