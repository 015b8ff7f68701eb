/** The `plot` statement. */
import { host } from "#host";
import {
  type Calculation,
  calculate,
  type Formula,
  type Numbers,
  type PointFunction,
  type Region,
  type Text,
} from "../description.ts";
import { InputError } from "../errors.ts";
import type { Workspace } from "../solve/workspace.ts";
import { compose } from "./compose.ts";
import type { ColourMap, Scene, Style, VectorStyle } from "./scene.ts";
import { fieldSource, formulaSource, meshSource } from "./source.ts";

export interface PlotItem {
  readonly label: string;
  /** Absent for the mesh itself. */
  readonly formula?: Formula;
}

export interface PlotOptions {
  readonly region?: Region;
  readonly slices?: readonly PointFunction[];
  readonly edges?: Calculation;
  readonly colours?: ColourMap;
  readonly vectors?: VectorStyle;
  readonly range?: readonly Calculation[];
  readonly view?: readonly Calculation[];
  readonly width?: Calculation;
}

export interface Plot extends PlotOptions {
  readonly path: Text;
  readonly items: readonly PlotItem[];
}

const WIDTHS = { least: 200, most: 6000 };

function styleOf(plot: Plot, numbers: Numbers): Style {
  const value = (one: Calculation): number => calculate(one, numbers);
  const [range, view] = [plot.range?.map(value), plot.view?.map(value)];
  const width = plot.width === undefined ? undefined : value(plot.width);
  if (range !== undefined && !(range[0] < range[1] && Number.isFinite(range[1] - range[0])))
    throw new InputError(`the range [${range.join(", ")}] must rise from one number to another`);
  if (view !== undefined && !(Number.isFinite(view[0]) && Math.abs(view[1]) <= 90)) {
    throw new InputError(
      `the view [${view.join(", ")}] needs an azimuth, and an elevation from -90 to 90 degrees`,
    );
  }
  if (width !== undefined && !(width >= WIDTHS.least && width <= WIDTHS.most)) {
    throw new InputError(
      `a picture is from ${WIDTHS.least} to ${WIDTHS.most} pixels wide, not ${width}`,
    );
  }
  return { colours: plot.colours, vectors: plot.vectors, range, view, width };
}

export function sceneOf(workspace: Workspace, plot: Plot): Scene {
  const { discretisation } = workspace;
  const { mesh, regions, surroundings } = discretisation;
  const { numbers } = surroundings;
  workspace.prepare(plot.items.flatMap(({ formula }) => formula ?? []));
  const sources = plot.items.map(({ label, formula }) =>
    formula === undefined ? meshSource(mesh) : formulaSource(discretisation, label, formula),
  );
  return compose(mesh, sources, {
    region: regions.optional(plot.region),
    slices: plot.slices?.map((level) => (x, y, z) => level(numbers, x, y, z)),
    edges: calculate(plot.edges ?? 0, numbers) !== 0,
    style: styleOf(plot, numbers),
  });
}

/** A scene for each field that the form declared and used. In 3D, slices through the middle. */
export function scenesOfFields(
  { discretisation }: Workspace,
  edges: boolean,
  most: number,
): Scene[] {
  const { mesh, fields } = discretisation;
  const shown = [...fields.values()].filter(({ description, space }) => {
    const isNumber = description.parts.every(({ element }) => element.family === "Real");
    return description.role === "declared" && space.size > 0 && !isNumber;
  });
  return shown
    .slice(0, most)
    .map(fieldSource)
    .map((source) => {
      if (source.mesh.cellDimension < 3) return compose(mesh, [source], { edges });
      const { lower, upper } = compose(mesh, [], { region: source.extent }).bounds;
      // An irrational share keeps the planes off the facets of a regular mesh.
      const [x, y, z] = lower.map((low, axis) => low + (upper[axis] - low) * (0.5 - Math.PI / 1e4));
      const slices = [
        (at: number): number => at - x,
        (_: number, at: number): number => at - y,
        (_: number, __: number, at: number): number => at - z,
      ];
      return compose(mesh, [source], { slices, edges });
    });
}

export class Plotter {
  readonly written = new Set<string>();
  private readonly frames = new Map<string, number>();

  /** Loads the code that draws, which no other statement needs. */
  async writer(): Promise<(scene: Scene, pattern: string) => void> {
    const { scenePng, sceneSvg } = await import("./draw/index.ts");
    return (scene, pattern) => {
      const path = this.nextPath(pattern);
      host.writeFile(path, /\.png$/i.test(path) ? scenePng(scene) : sceneSvg(scene));
      this.written.add(path);
    };
  }

  /** A run of `#` in the file's name counts its frames. */
  private nextPath(pattern: string): string {
    if (!/\.(png|svg)$/i.test(pattern))
      throw new InputError(`cannot plot to ${pattern}; end its name in .png or .svg`);
    const frame = this.frames.get(pattern) ?? 0;
    this.frames.set(pattern, frame + 1);
    return pattern.replace(/#+(?=[^/\\]*$)/, ({ length }) => String(frame).padStart(length, "0"));
  }
}
