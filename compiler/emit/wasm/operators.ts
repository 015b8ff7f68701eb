/** The IR's operators on vectors. */
import type { Operator } from "../../symbolic/operators.ts";
import { type Code, type ValueType, VECTOR } from "./code.ts";
import type { FunctionBuilder } from "./function-builder.ts";
import { cosh, erf, exp, sinh, tanh } from "./functions/exponential.ts";
import { acos, asin, atan, atan2 } from "./functions/inverse-trigonometric.ts";
import { ln, power } from "./functions/logarithm.ts";
import { sineAndCosine, tan } from "./functions/trigonometric.ts";
import { call } from "./instructions.ts";
import * as simd from "./vector.ts";

type Expansion = (code: FunctionBuilder, ...operands: Code[]) => Code;

/** An elementary function, and about how many instructions it takes. */
interface Routine {
  readonly expand: Expansion;
  readonly size: number;
}

const INSTRUCTIONS = {
  negate: simd.negate,
  abs: simd.abs,
  floor: simd.floor,
  sqrt: simd.sqrt,
  add: simd.add,
  subtract: simd.subtract,
  multiply: simd.multiply,
  divide: simd.divide,
  min: simd.min,
  max: simd.max,
  less: simd.less,
  lessEqual: simd.lessEqual,
  equal: simd.equal,
  and: simd.and,
  or: simd.or,
  not: simd.not,
  select: simd.select,
};

type RoutineName = Exclude<Operator, keyof typeof INSTRUCTIONS | "sin" | "cos"> | "sineAndCosine";

const ROUTINES: Readonly<Record<RoutineName, Routine>> = {
  sign: { expand: sign, size: 7 },
  sineAndCosine: { expand: sineAndCosine, size: 60 },
  tan: { expand: tan, size: 60 },
  exp: { expand: (code, x) => exp(code, x), size: 40 },
  ln: { expand: ln, size: 45 },
  power: { expand: power, size: 160 },
  asin: { expand: asin, size: 65 },
  acos: { expand: acos, size: 65 },
  atan: { expand: atan, size: 60 },
  atan2: { expand: atan2, size: 60 },
  sinh: { expand: sinh, size: 65 },
  cosh: { expand: cosh, size: 45 },
  tanh: { expand: tanh, size: 70 },
  erf: { expand: erf, size: 100 },
};

/** A call makes V8 spill every vector, but a kernel may grow by only so many instructions. */
const INLINE_BUDGET = 800;

function sign(_: FunctionBuilder, x: Code): Code {
  return simd.select(simd.less(0, simd.abs(x)), simd.or(simd.signBit(x), 1), x);
}

function isInstruction(operator: Operator): operator is keyof typeof INSTRUCTIONS {
  return operator in INSTRUCTIONS;
}

/** Applies operators in one function, expanding routines in place until the budget is spent. */
export class Operators {
  /** An estimate of the instructions that the operations so far take. */
  cost = 0;
  private readonly code: FunctionBuilder;
  private inlined = 0;

  constructor(code: FunctionBuilder) {
    this.code = code;
  }

  apply(operator: Exclude<Operator, "sin" | "cos">, operands: readonly Code[]): Code {
    if (!isInstruction(operator)) return this.code.hold(this.routine(operator, operands, 1));
    this.cost++;
    return INSTRUCTIONS[operator](operands[0], operands[1], operands[2]);
  }

  /** Leaves the sine on the stack, then the cosine. */
  sineAndCosine(angle: Code): Code {
    return this.routine("sineAndCosine", [angle], 2);
  }

  private routine(name: RoutineName, operands: readonly Code[], resultCount: number): Code {
    const { expand, size } = ROUTINES[name];
    this.cost += size;
    if (this.inlined + size <= INLINE_BUDGET) {
      this.inlined += size;
      return expand(this.code, ...operands.map((operand) => this.code.hold(operand)));
    }
    const signature = {
      parameters: operands.map((): ValueType => VECTOR),
      results: Array.from({ length: resultCount }, (): ValueType => VECTOR),
    };
    const index = this.code.module.define(name, signature, (callee) => {
      callee.emit(expand(callee, ...callee.parameters.map((parameter) => parameter.get)));
    });
    return call(index, operands);
  }
}
