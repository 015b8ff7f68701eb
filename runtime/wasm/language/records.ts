import type { HeapArray } from "../../platform/heap.ts";

/** A record that TypeScript and the kernels both use: each field's name and kernel type. */
export interface Layout<Field extends string = string> {
  readonly name: string;
  readonly bytes: number;
  readonly fields: ReadonlyMap<Field, { readonly type: string; readonly offset: number }>;
}

export type FieldOf<L> = L extends Layout<infer Field> ? Field : never;

/** Arrays and records are stored as their addresses. */
type FieldValue = number | HeapArray | { readonly byteOffset: number };

export function layout<Field extends string>(
  name: string,
  types: Readonly<Record<Field, string>>,
): Layout<Field> {
  const fields = new Map<Field, { type: string; offset: number }>();
  let bytes = 0;
  for (const field in types) {
    fields.set(field, { type: types[field], offset: bytes });
    bytes += types[field] === "real" ? 8 : 4;
  }
  return { name, bytes, fields };
}

/** Records of one layout, side by side in the heap. */
export class Records<Field extends string> {
  readonly byteOffset: number;
  private readonly layout: Layout<Field>;
  private readonly view: DataView;

  constructor(shape: Layout<Field>, storage: Uint8Array) {
    this.layout = shape;
    this.byteOffset = storage.byteOffset;
    this.view = new DataView(storage.buffer, storage.byteOffset, storage.byteLength);
  }

  /** Integers are read as unsigned, since addresses pass 2 GB. */
  get(field: Field, index = 0): number {
    const { type, offset } = this.locate(field);
    const at = index * this.layout.bytes + offset;
    return type === "real" ? this.view.getFloat64(at, true) : this.view.getUint32(at, true);
  }

  set(values: Partial<Record<Field, FieldValue>>, index = 0): this {
    for (const [field, { type, offset }] of this.layout.fields) {
      const value: FieldValue | undefined = values[field];
      if (value === undefined) continue;
      const number = typeof value === "number" ? value : value.byteOffset;
      const at = index * this.layout.bytes + offset;
      if (type === "real") this.view.setFloat64(at, number, true);
      else this.view.setUint32(at, number, true);
    }
    return this;
  }

  private locate(field: Field): { readonly type: string; readonly offset: number } {
    const found = this.layout.fields.get(field);
    if (found === undefined) throw new Error(`${this.layout.name} has no field ${field}`);
    return found;
  }
}
