/*
 * Neighbouring quadrilaterals and hexahedra agree on a shared entity by looking at it from its
 * lowest vertex, with the first axis towards the lower of that vertex's neighbours. The entity's
 * dofs form a grid, so another view permutes them; a mirrored view also reverses the normal.
 */

export interface Orientation {
  readonly order: number[];
  readonly mirrored: boolean;
}

export function unchanged(count: number): Orientation {
  return { order: Array.from({ length: count }, (_, dof) => dof), mirrored: false };
}

export function orientEdge(count: number, vertices: readonly number[]): Orientation {
  const { order } = unchanged(count);
  const mirrored = vertices[0] > vertices[1];
  return { order: mirrored ? order.reverse() : order, mirrored };
}

export function orientFace(count: number, vertices: readonly number[]): Orientation {
  const side = Math.round(Math.sqrt(count));
  const origin = vertices.indexOf(Math.min(...vertices));
  const reverseX = (origin & 1) !== 0;
  const reverseY = (origin & 2) !== 0;
  const transpose = vertices[origin ^ 1] > vertices[origin ^ 2];
  const order = unchanged(count).order.map((dof) => {
    const column = dof % side;
    const row = Math.floor(dof / side);
    const x = reverseX ? side - 1 - column : column;
    const y = reverseY ? side - 1 - row : row;
    return transpose ? x * side + y : y * side + x;
  });
  return { order, mirrored: (reverseX !== reverseY) !== transpose };
}
