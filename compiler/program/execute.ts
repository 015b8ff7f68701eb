/** Runs a program directly. A generated module makes the same calls, written out. */
import { type Calculation, calculate } from "../../runtime/description.ts";
import type { Simulation } from "../../runtime/solve/simulation.ts";
import type { Step, Until } from "./program.ts";

function holds(simulation: Simulation, { condition, watched }: Until): boolean {
  const value = (one: Calculation): number => calculate(one, simulation.numbers);
  return simulation.until(value(condition) !== 0, watched.map(value));
}

async function executeLoop(
  simulation: Simulation,
  step: Step & { kind: "steps" | "each" | "iterate" },
): Promise<void> {
  const value = (one: Calculation): number => calculate(one, simulation.numbers);
  const { label, place } = step;
  function passes(): Iterable<number> {
    if (step.kind === "each") return simulation.each(label, step.values.map(value));
    if (step.kind === "iterate") return simulation.sweeps(label, value(step.until.limit), place);
    return simulation.steps(label, value(step.start), value(step.end), value(step.size), place);
  }
  for (const variable of passes()) {
    simulation.numbers[step.key] = variable;
    await execute(simulation, step.body);
    if (step.kind === "iterate" && holds(simulation, step.until)) break;
  }
}

async function executeStep(simulation: Simulation, step: Step): Promise<void> {
  const { numbers } = simulation;
  const value = (one: Calculation): number => calculate(one, numbers);
  switch (step.kind) {
    case "mesh":
      return simulation.useMesh(step.mesh, step.place);
    case "assign":
      numbers[step.name] = value(step.value);
      return;
    case "integrate":
      numbers[step.name] = simulation.integrate(step.integrals);
      return;
    case "maximum":
    case "minimum":
    case "total":
      numbers[step.name] = simulation[step.kind](step.of);
      return;
    case "at":
      for (const [index, entry] of simulation.at(step.of, step.point.map(value)).entries()) {
        numbers[step.names[index]] = entry;
      }
      return;
    case "dofs":
      numbers[step.name] = simulation.dofs(step.fields);
      return;
    case "tally":
      return simulation.tally(step.field, step.integrals);
    case "set":
      return simulation.set(step.assignment);
    case "copy":
      return simulation.copy(step.from, step.to);
    case "solve":
      return simulation.solve(step.problem);
    case "spectrum":
      return simulation.spectrum(step.spectrum);
    case "assert":
      return simulation.assert(value(step.condition) !== 0, step.message, step.place);
    case "report":
      return simulation.report(step.name, value(step.value), step.place);
    case "save":
      return simulation.save(step.output);
    case "plot":
      return simulation.plot(step.plot, step.place);
    case "memory":
      return execute(simulation, step.body);
    case "if":
      return execute(simulation, value(step.condition) !== 0 ? step.body : step.otherwise);
    case "steps":
    case "each":
    case "iterate":
      return executeLoop(simulation, step);
    case "adapt":
      for (const _ of simulation.refinements(value(step.until.limit), step.place)) {
        await execute(simulation, step.body);
        if (holds(simulation, step.until)) break;
        simulation.refine(step.refinement);
      }
      return;
  }
}

export async function execute(simulation: Simulation, steps: readonly Step[]): Promise<void> {
  for (const step of steps) await executeStep(simulation, step);
}
