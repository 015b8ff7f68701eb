/**
 * Kernels that solve local problems read a cell's whole neighbourhood, so no made-up cell can feed
 * them. They are held, on the form's own mesh, to the plain path: every local assembled as further
 * unknowns, by kernels that the interpreter has checked, and eliminated from the sparse matrix.
 */
import type { Backend } from "../../../runtime/assembly/driver/index.ts";
import type { Integral, Problem } from "../../../runtime/description.ts";
import { SolveError } from "../../../runtime/errors.ts";
import { joinPath } from "../../../runtime/io/path.ts";
import { multiply, type SparseMatrix } from "../../../runtime/linalg/index.ts";
import { AuxiliaryFields } from "../../../runtime/linalg/system/elimination.ts";
import { Simulation } from "../../../runtime/solve/simulation.ts";
import type { Workspace } from "../../../runtime/solve/workspace.ts";
import { buildConstraints } from "../../../runtime/space/index.ts";
import { type CompiledForm, compileForm, typedSettings } from "../../pipeline.ts";
import { numberOf, type Setting } from "../cases/setting.ts";
import type { KernelCheck, KernelFault } from "../result.ts";

/** As a share of the largest entry. */
const ROUND_OFF = 1e-9;
const BACKENDS: readonly Backend[] = ["ts", "wasm"];

/** Reads the same vectors off either compilation. */
type Probe = (workspace: Workspace, form: CompiledForm) => Float64Array[];

export function withPlainLocals(form: CompiledForm): CompiledForm {
  const { file, settings, files, sources, checked } = form;
  if (checked.jobs.every(({ local }) => local === undefined)) return form;
  return compileForm(sources.get(file) ?? "", { file, settings, files, assemblesLocals: true });
}

function randomWorkspace(setting: Setting, form: CompiledForm, backend: Backend): Workspace {
  const { model, checked, settings, file, files } = form;
  const options = {
    backend,
    mesh: setting.mesh,
    folder: joinPath(file, ".."),
    readMesh: files.readMesh,
  };
  const simulation = new Simulation(model, typedSettings(model, settings), options);
  for (const step of checked.program) if (step.kind === "mesh") simulation.useMesh(step.mesh);
  for (const { layout } of Object.values(model.kernels).flat()) {
    for (const name of layout.numbers) simulation.numbers[name] = numberOf(setting, name);
  }
  for (const [name, { role, grid }] of Object.entries(model.fields)) {
    if (role === "derived" || grid !== undefined) continue;
    const state = simulation.workspace.discretisation.field(name);
    state.values.set(setting.random.stream(name).list(state.values.length, 0.5, 1.5));
    state.version++;
  }
  return simulation.workspace;
}

/** The residual and the Jacobian, without constraints and without the locals' unknowns. */
function reduced(workspace: Workspace, problem: Problem): [Float64Array, SparseMatrix] {
  const system = workspace.system(problem);
  const { discretisation, layout } = system;
  for (const name of layout.fields) workspace.refresh(name);
  let [residual, matrix] = [system.residual(), system.jacobian()];
  const spaces = layout.fields.map((name) => discretisation.field(name).space);
  const structure = {
    ...system.structure(),
    constraints: buildConstraints(discretisation.mesh, spaces, []),
  };
  const locals = new AuxiliaryFields({ pattern: matrix, hints: structure.hints }, structure);
  locals.update(matrix.values);
  for (const step of locals.steps) {
    residual = step.reduce(residual, step.solveBlocks(residual));
    matrix = step.complement;
  }
  return [residual, matrix];
}

function problemProbe({ random }: Setting, index: number): Probe {
  return (workspace, { checked }) => {
    const [residual, matrix] = reduced(workspace, checked.problems[index].problem);
    const direction = random.stream("direction").list(matrix.columnCount, -1, 1);
    return [residual, multiply(matrix, Float64Array.from(direction))];
  };
}

function valuesProbe(field: string): Probe {
  return (workspace) => {
    workspace.refresh(field);
    return [workspace.discretisation.field(field).values.slice()];
  };
}

/** Undefined where the form is singular or not finite in this state. */
function attempt(probe: () => Float64Array[]): Float64Array[] | undefined {
  try {
    const vectors = probe();
    return vectors.every((vector) => vector.every(Number.isFinite)) ? vectors : undefined;
  } catch (error) {
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}

function difference(expected: Float64Array, actual: Float64Array | undefined): number {
  if (actual?.length !== expected.length) return Infinity;
  const size = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const gap = expected.reduce((most, value, at) => Math.max(most, Math.abs(value - actual[at])), 0);
  return gap === 0 ? 0 : gap / size;
}

/** `setting` holds the plain compilation of `form`. */
export function checkLocals(setting: Setting, form: CompiledForm): KernelCheck[] {
  if (setting.form === form) return [];
  const plain = randomWorkspace(setting, setting.form, "wasm");
  const workspaces = BACKENDS.map((backend) => randomWorkspace(setting, form, backend));

  function check(kernel: string, { place }: Pick<Integral, "place">, probe: Probe): KernelCheck {
    const expected = attempt(() => probe(plain, setting.form));
    const [ts, wasm] = workspaces.map((workspace) => {
      const actual = expected && attempt(() => probe(workspace, form));
      return Math.max(0, ...(expected ?? []).map((one, index) => difference(one, actual?.[index])));
    });
    const errors = { ts, wasm };
    const faults = BACKENDS.flatMap((subject): KernelFault[] =>
      errors[subject] > ROUND_OFF ? [{ subject, state: "random" }] : [],
    );
    const compared = Number(expected !== undefined);
    const status = faults.length > 0 ? "failed" : compared > 0 ? "passed" : "skipped";
    return { kernel, place, status, compared, skipped: 1 - compared, errors, faults };
  }

  const problems = form.checked.problems.flatMap(({ problem }, index) => {
    const integrals = [...problem.jacobian, ...(problem.residual ?? []), ...problem.load];
    const operators = new Set(integrals.flatMap(({ uses = [] }) => uses.map(({ name }) => name)));
    if (operators.size === 0) return [];
    return [check([...operators].join(", "), problem, problemProbe(setting, index))];
  });
  const values = Object.entries(form.model.fields).flatMap(([name, { computed }]) =>
    computed && name in setting.form.model.fields
      ? [check(computed.name, computed, valuesProbe(name))]
      : [],
  );
  return [...problems, ...values];
}
