/** All that is prepared for one mesh, and the derived fields that must be brought up to date. */
import {
  Discretisation,
  type FieldState,
  readsOf,
  type Surroundings,
} from "../assembly/discretisation.ts";
import { centreOf, printPoint } from "../assembly/entities/locations.ts";
import { numberAssembler, offsetsOf, VectorAssembler } from "../assembly/vector.ts";
import { calculate, type GridDescription, type Integral, type Problem } from "../description.ts";
import { InputError, placed, SolveError } from "../errors.ts";
import { readGrid } from "../io/grid.ts";
import { facetAreas, type Mesh, overlaps } from "../mesh/index.ts";
import { count } from "./build-mesh.ts";
import { formulasOf } from "./conditions.ts";
import { solveLinear } from "./newton.ts";
import type { ParamValues } from "./params.ts";
import { type SolverResources, System } from "./system.ts";

export interface RunContext extends Surroundings {
  readonly params: ParamValues;
  readonly solver: SolverResources;
}

function integralsOf(problem: Problem): Integral[] {
  return [
    ...problem.load,
    ...(problem.residual ?? []),
    ...problem.jacobian,
    ...formulasOf(problem.conditions),
  ];
}

/** Between joined blocks a piece adds to one facet. The one across gets its share, by area. */
function shareAcrossContacts(mesh: Mesh, { space, values }: FieldState): void {
  if (mesh.contacts === undefined) return;
  const [dofs] = space.parts[0].dofMap.cellDofs;
  const [own, areas] = [values.slice(), facetAreas(mesh)];
  for (const [facet, meeting] of overlaps(mesh)) {
    for (const { other, measure } of meeting) {
      values[dofs[facet]] += (own[dofs[other]] * measure) / areas[other];
    }
  }
}

export class Workspace {
  readonly discretisation: Discretisation;
  /** The `per_cell` values that were computed on an earlier mesh only. */
  readonly outdated = new Set<string>();
  private readonly context: RunContext;
  private readonly systems = new Map<Problem, System>();
  private readonly sums = new Map<readonly Integral[], () => number>();
  private readonly tallies = new Map<string, VectorAssembler>();
  /** For each derived field, the stamp of what it was computed from, and of itself. */
  private readonly derived = new Map<string, string>();

  constructor(context: RunContext, mesh: Mesh) {
    this.context = context;
    this.discretisation = new Discretisation(context, mesh);
  }

  /** Brings up to date the fields that the integrals read. */
  prepare(integrals: readonly Integral[], except: readonly string[] = []): void {
    for (const name of readsOf(this.context.model, integrals).fields) {
      if (!except.includes(name)) this.refresh(name);
    }
  }

  /** The problem's system, with its data up to date. */
  system(problem: Problem): System {
    const unknowns = problem.groups.flatMap((group) => group.columns);
    this.prepare(integralsOf(problem), unknowns);
    const known = this.systems.get(problem);
    if (known !== undefined) return known;
    const { clock, solver } = this.context;
    const follow = (name: string): void => clock.time("residual", () => this.follow(name));
    const system = clock.time(
      "setup",
      () => new System(this.discretisation, problem, solver, follow),
    );
    this.systems.set(problem, this.discretisation.arena.hold(system));
    return system;
  }

  releaseSolvers(): void {
    for (const system of this.systems.values()) system.release();
  }

  integrate(integrals: readonly Integral[]): number {
    this.prepare(integrals);
    const sum = this.sums.get(integrals) ?? numberAssembler(this.discretisation, integrals);
    this.sums.set(integrals, sum);
    return sum();
  }

  tally(field: string, integrals: readonly Integral[]): void {
    const { discretisation } = this;
    this.prepare(integrals);
    const assembler =
      this.tallies.get(field) ??
      new VectorAssembler(
        discretisation,
        integrals,
        offsetsOf(discretisation, [field]),
        this.context.cluster,
      );
    this.tallies.set(field, assembler);
    const state = discretisation.field(field);
    state.values.set(assembler.assemble());
    if (state.description.carrier === "facets") shareAcrossContacts(discretisation.mesh, state);
    state.version++;
    this.outdated.delete(field);
    const fault = assembler.fault();
    if (fault !== undefined) throw fault;
  }

  refresh(name: string): void {
    const { discretisation } = this;
    const { definition, computed, grid, label, place } = this.context.model.fields[name];
    if (this.outdated.has(name)) {
      throw new InputError(
        `\`${label}\` was computed on an earlier mesh; compute it again after \`refine\``,
      );
    }
    try {
      if (grid !== undefined && discretisation.field(name).version === 0) this.fill(name, grid);
      if (computed !== undefined) this.derive(name, [computed], () => this.tally(name, [computed]));
      if (definition === undefined) return;
      this.derive(name, integralsOf(definition), () => solveLinear(this.system(definition)));
    } catch (error) {
      throw placed(error, place);
    }
  }

  /** Computes the field again, unless neither it nor what the integrals read has changed. */
  private derive(name: string, integrals: readonly Integral[], compute: () => void): void {
    this.prepare(integrals, [name]);
    const { fields, numbers } = readsOf(this.context.model, integrals);
    const stamp = (): string => this.discretisation.stamp({ numbers, fields: [...fields, name] });
    if (this.derived.get(name) !== stamp()) compute();
    this.derived.set(name, stamp());
  }

  /** A line search may try values where a local is not finite; the residual then says so. */
  private follow(name: string): void {
    try {
      this.refresh(name);
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      const state = this.discretisation.field(name);
      state.values.fill(Number.NaN);
      state.version++;
    }
  }

  /** Each cell takes the value of the grid cell that holds its centroid. */
  private fill(name: string, grid: GridDescription): void {
    const { params, numbers } = this.context;
    const [lower, upper] = [grid.lower, grid.upper].map((corner) =>
      corner.map((value) => calculate(value, numbers)),
    );
    const shape = grid.shape.map((extent) => count(extent, numbers));
    const data = readGrid(params.pathOf(grid.source), shape);
    const state = this.discretisation.field(name);
    const { mesh, parts } = state.space;
    for (const [block, { first }] of mesh.blocks.entries()) {
      for (const [row, dof] of parts[0].dofMap.cellDofs[block].entries()) {
        const centre = centreOf(mesh, first + row);
        const shares = centre.map(
          (value, axis) => (value - lower[axis]) / (upper[axis] - lower[axis]),
        );
        if (!shares.every((share) => share >= 0 && share <= 1)) {
          const extent = `${printPoint(lower)} to ${printPoint(upper)}`;
          throw new InputError(
            `the cell at ${printPoint(centre)} lies outside the grid, from ${extent}; widen its corners`,
          );
        }
        const indices = shares.map((share, axis) =>
          Math.min(shape[axis] - 1, Math.floor(share * shape[axis])),
        );
        state.values[dof] =
          data[indices.reduceRight((index, own, axis) => index * shape[axis] + own, 0)];
      }
    }
    state.version++;
  }
}
