/** What each picture in the manual shows. */
import type { Settings } from "../../compiler/check/index.ts";

export interface Subject {
  /** Inside `forms/`, without its ending. The picture is named after its first part. */
  readonly form: string;
  /** Several fields, each on its own region, are drawn as one. */
  readonly fields: readonly string[];
  readonly settings?: Settings;
  readonly edges?: boolean;
  readonly width?: number;
}

export const SUBJECTS: readonly Subject[] = [
  { form: "cylinder", fields: ["u"], width: 1400 },
  { form: "brinkman-augmented/example-3", fields: ["u"], settings: { budget: 10000 }, width: 900 },
  {
    form: "brinkman-darcy-forchheimer/example-2-adaptive",
    fields: ["p"],
    settings: { budget: 5000 },
    edges: true,
    width: 600,
  },
  { form: "brinkman-modified-weak-galerkin/example-2", fields: ["u"] },
  { form: "brinkman-nitsche/crack", fields: ["u"], settings: { budget: 8000 }, width: 720 },
  {
    form: "brinkman-pseudostress/example-3",
    fields: ["sigma"],
    settings: { budget: 4000 },
    edges: true,
  },
  { form: "convective-forchheimer-pseudostress/example-4", fields: ["u"], settings: { N: 40 } },
  {
    form: "darcy-finite-volume/lshape-adaptive",
    fields: ["p"],
    settings: { budget: 600 },
    edges: true,
  },
  { form: "darcy-forchheimer-heat-dg/coupled", fields: ["theta"] },
  { form: "darcy-forchheimer-mixed/general", fields: ["u"], settings: { N: 64 } },
  {
    form: "darcy-forchheimer-transport/example-2-adaptive",
    fields: ["C"],
    settings: { budget: 6000 },
    edges: true,
  },
  { form: "darcy-mixed-dg/sine", fields: ["p"], settings: { N: 12 }, edges: true },
  { form: "darcy-subgrid-scales/oss", fields: ["p"] },
  {
    form: "forchheimer-darcy-coupled/example-3",
    fields: ["uB", "uD"],
    settings: { N: 24, forch: 10 },
  },
  { form: "heterogeneous-weighted-penalty/nine-blocks", fields: ["u"] },
  { form: "overlapping-local-projection/darcy-graded", fields: ["p"], edges: true },
  { form: "stokes-darcy-crouzeix-raviart/oblique", fields: ["U1", "U2"], settings: { N: 32 } },
  { form: "stokes-darcy-dg-mixed/nonmatching", fields: ["P1", "P2"], edges: true },
  { form: "stokes-darcy-taylor-hood/example-2", fields: ["u"] },
  { form: "stokes-darcy-weak-galerkin/example-1", fields: ["u0"], width: 290 },
  { form: "taylor-hood-fortin/stokes-3d", fields: ["u"], settings: { N: 6 } },
  { form: "unsteady-forchheimer-weak-galerkin/cavity", fields: ["ui"], settings: { N: 16 } },
];
