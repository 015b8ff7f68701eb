/** Runs a batch through a kernel's TypeScript function: gather, call and scatter, entity by entity. */
import type { Batch, Gather, Kernel, KernelInput, OutputBlock, Scatter } from "../../kernel.ts";
import type { BoundKernel } from "./index.ts";

interface Buffers {
  readonly inputs: readonly Float64Array[];
  readonly output: Float64Array;
}

const buffersByKernel = new WeakMap<Kernel, Buffers>();

function gather(input: KernelInput, from: Gather, entity: number, into: Float64Array): void {
  const { count, width } = input;
  const { table, values } = from;
  const first = from.rows[entity] * count;
  for (let item = 0; item < count; item++) {
    const index = table[first + item];
    for (let component = 0; component < width; component++) {
      into[item * width + component] = index < 0 ? 0 : values[index * width + component];
    }
  }
}

function scatterVector(
  block: OutputBlock,
  to: Scatter,
  entity: number,
  output: Float64Array,
): void {
  const first = to.rows[entity] * block.rows;
  for (let row = 0; row < block.rows; row++) {
    const dof = to.table[first + row];
    if (dof >= 0) to.target[dof] += output[block.offset + row * block.rowStride];
  }
}

function scatterMatrix(
  block: OutputBlock,
  to: Scatter,
  entity: number,
  output: Float64Array,
): void {
  const { rows, columns, offset, rowStride, columnStride } = block;
  const { table, target, starts, places } = to;
  if (starts === undefined || places === undefined) {
    throw new Error("a matrix block has no row starts or no places");
  }
  const first = to.rows[entity] * rows;
  for (let row = 0; row < rows; row++) {
    const dof = table[first + row];
    if (dof < 0) continue;
    const start = starts[dof];
    const firstPlace = (entity * rows + row) * columns;
    for (let column = 0; column < columns; column++) {
      const place = places[firstPlace + column];
      if (place >= 0)
        target[start + place] += output[offset + row * rowStride + column * columnStride];
    }
  }
}

function buffersOf(kernel: Kernel): Buffers {
  const { inputs, outputSize } = kernel.layout;
  const buffers = buffersByKernel.get(kernel) ?? {
    inputs: inputs.map(({ count, width }) => new Float64Array(count * width)),
    output: new Float64Array(outputSize),
  };
  buffersByKernel.set(kernel, buffers);
  return buffers;
}

export function bindTypescript(kernel: Kernel, batch: Batch): BoundKernel {
  const { layout } = kernel;
  const compute = kernel.typescript();
  const { inputs, output } = buffersOf(kernel);
  const scatter = layout.result === "matrix" ? scatterMatrix : scatterVector;
  const run = (): void => {
    for (let entity = 0; entity < batch.entityCount; entity++) {
      for (let input = 0; input < inputs.length; input++) {
        gather(layout.inputs[input], batch.gathers[input], entity, inputs[input]);
      }
      compute(inputs, batch.numbers, batch.tables, output);
      if (layout.result === "values") batch.values?.set(output, entity * output.length);
      for (let block = 0; block < layout.blocks.length; block++) {
        scatter(layout.blocks[block], batch.scatters[block], entity, output);
      }
    }
  };
  return { run, release: (): void => {} };
}
