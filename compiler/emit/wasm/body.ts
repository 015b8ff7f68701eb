/** The kernel's statements, on vectors that hold one entity in each lane. */
import type { Statement, Value } from "../../kernel/ir.ts";
import { printValue } from "../typescript/values.ts";
import { Arrays } from "./arrays.ts";
import { type Code, VECTOR } from "./code.ts";
import type { Frame } from "./frame.ts";
import type { FunctionBuilder } from "./function-builder.ts";
import { assign, type Local } from "./instructions.ts";
import { lastUses } from "./lifetimes.ts";
import { Loop } from "./loops.ts";
import { Operators } from "./operators.ts";
import { add, vector } from "./vector.ts";

interface SineAndCosine {
  readonly sin: Local;
  readonly cos: Local;
}

/** Emits the statements, and returns an estimate of the instructions that they execute. */
export function emitBody(code: FunctionBuilder, frame: Frame, body: readonly Statement[]): number {
  return new BodyEmitter(code, new Arrays(code, frame, body)).emitScope(body);
}

class BodyEmitter {
  private readonly code: FunctionBuilder;
  private readonly arrays: Arrays;
  private readonly operators: Operators;
  private readonly variables = new Map<string, Local>();
  /** By the text of the angle, within one stretch of statements that changes nothing it reads. */
  private readonly angles = new Map<string, SineAndCosine>();

  constructor(code: FunctionBuilder, arrays: Arrays) {
    this.code = code;
    this.arrays = arrays;
    this.operators = new Operators(code);
  }

  emitScope(statements: readonly Statement[]): number {
    const endings = lastUses(statements);
    let cost = 0;
    statements.forEach((statement, position) => {
      this.code.scoped(() => {
        cost += this.emitStatement(statement);
      });
      for (const name of endings.get(position) ?? []) {
        this.code.release(this.variable(name));
        this.variables.delete(name);
      }
    });
    this.forgetAngles();
    return cost;
  }

  private emitStatement(statement: Statement): number {
    if (statement.kind === "comment") return 0;
    if (statement.kind === "loop") {
      this.arrays.readInvariants(statement);
      return this.emitLoop(statement.counter, statement.count, statement.body);
    }
    const costBefore = this.operators.cost;
    const value = this.evaluate(statement.value);
    if (statement.kind === "define") {
      const local = this.code.allocate(VECTOR);
      this.variables.set(statement.name, local);
      this.code.emit(assign(local, value));
    } else if (statement.kind === "accumulate") {
      const local = this.variable(statement.name);
      this.code.emit(assign(local, add(local.get, value)));
      this.forgetAngles(statement.name);
    } else {
      this.arrays.write(statement.target, value);
      this.forgetAngles(statement.target.array);
    }
    return this.operators.cost - costBefore + 1;
  }

  private emitLoop(counter: string, count: number, body: readonly Statement[]): number {
    this.forgetAngles();
    const loop = new Loop(this.code, count);
    let cost = 0;
    this.arrays.enterLoop(counter, loop);
    loop.emit(() => {
      cost = count * this.emitScope(body);
    });
    this.arrays.leaveLoop();
    return cost;
  }

  private evaluate(value: Value): Code {
    switch (value.kind) {
      case "constant":
        return vector(value.value);
      case "variable":
        return this.variable(value.name).get;
      case "entry":
        return this.arrays.read(value);
      case "operation": {
        const { operator, operands } = value;
        if (operator === "sin" || operator === "cos") return this.angle(operands[0])[operator].get;
        return this.operators.apply(
          operator,
          operands.map((operand) => this.evaluate(operand)),
        );
      }
    }
  }

  private variable(name: string): Local {
    const local = this.variables.get(name);
    if (local === undefined) throw new Error(`the kernel has no variable "${name}" in scope`);
    return local;
  }

  private angle(value: Value): SineAndCosine {
    const key = printValue(value);
    const known = this.angles.get(key);
    if (known !== undefined) return known;
    const { code } = this;
    code.emit(this.operators.sineAndCosine(this.evaluate(value)));
    const pair = { sin: code.allocate(VECTOR), cos: code.allocate(VECTOR) };
    code.emit([assign(pair.cos, []), assign(pair.sin, [])]);
    this.angles.set(key, pair);
    return pair;
  }

  /** Forgets the angles that may read the variable or array `changed` or, without one, all. */
  private forgetAngles(changed?: string): void {
    for (const [key, pair] of this.angles) {
      if (changed !== undefined && !key.includes(changed)) continue;
      this.angles.delete(key);
      this.code.release(pair.sin);
      this.code.release(pair.cos);
    }
  }
}
