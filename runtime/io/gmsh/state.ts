/* What the sections of an MSH file add to, and the steps that both versions share. */
import { grouped } from "../../mesh/limits.ts";
import { Contents, type Group } from "../mesh-file/contents.ts";
import type { ElementKind } from "../mesh-file/element-kind.ts";
import type { Scanner } from "../mesh-file/scanner.ts";
import { gmshKind, MOST_NODES, unsupportedType } from "./element-types.ts";
import { NodeTags } from "./node-tags.ts";
import { damaged, type Values } from "./values.ts";

const MAX_GROUPS = 100_000;

interface PhysicalGroup extends Group {
  readonly names: string[];
  readonly labels: number[];
}

export class MshState {
  readonly scanner: Scanner;
  readonly values: Values;
  readonly contents: Contents = new Contents();
  readonly tags: NodeTags = new NodeTags();
  /** By `keyOf` their dimension and number. */
  readonly groups: Map<number, PhysicalGroup> = new Map();
  /** The highest dimension among the entities of the geometry, where the file lists them. */
  geometryDimension = 0;
  private readonly labels: Map<number, number> = new Map();
  private readonly listed: Int32Array = new Int32Array(MOST_NODES);

  constructor(scanner: Scanner, values: Values) {
    this.scanner = scanner;
    this.values = values;
  }

  /** A negative number stands for the same group, with its elements reversed. */
  group(dimension: number, signedNumber: number): PhysicalGroup {
    const number = Math.abs(signedNumber);
    const key = keyOf(dimension, number);
    const group = this.groups.get(key) ?? { dimension, names: [String(number)], labels: [] };
    this.groups.set(key, group);
    if (this.groups.size <= MAX_GROUPS) return group;
    throw this.scanner.error(`the limit is ${grouped(MAX_GROUPS)} physical groups; merge some`);
  }

  /** The label of the elements that the file marks with this dimension and tag. */
  label(dimension: number, tag: number): number {
    const key = keyOf(dimension, tag);
    const label = this.labels.get(key) ?? this.labels.size;
    this.labels.set(key, label);
    return label;
  }

  /** Checks a dimension just read. */
  dimension(value: number): number {
    if (value >= 0 && value <= 3) return value;
    throw damaged(this.scanner, `there is a dimension ${value}`);
  }

  /** The kind for an element type just read. */
  kind(type: number): ElementKind {
    const kind = gmshKind(type);
    if (kind === undefined) throw this.scanner.error(unsupportedType(type));
    return kind;
  }

  /** Gives a node the tag just read. */
  tagNode(tag: number, node: number): void {
    if (this.tags.nodeOf(tag) >= 0) throw damaged(this.scanner, `node ${tag} is listed twice`);
    this.tags.set(tag, node);
  }

  readPoint(node: number): void {
    const { points } = this.contents;
    for (let axis = 0; axis < 3; axis++) points[3 * node + axis] = this.values.real();
  }

  /** Reads an element's nodes. `origin` is the position of its tag in the file. */
  readElement(kind: ElementKind, label: number, origin: number): void {
    const { listed } = this;
    for (let k = 0; k < kind.size; k++) {
      const tag = this.values.size();
      listed[k] = this.tags.nodeOf(tag);
      if (listed[k] < 0) throw damaged(this.scanner, `node ${tag}, which $Nodes lacks, is used`);
    }
    this.contents.addElement(kind, listed, label, origin);
  }
}

function keyOf(dimension: number, tag: number): number {
  return 4 * tag + dimension;
}
