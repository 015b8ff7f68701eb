/** PETSc and MPI, found at run time and called through koffi. */
import { createRequire } from "node:module";
import type * as Koffi from "koffi";
import { InputError, SolveError } from "../../errors.ts";

/** A pointer to one of PETSc's or MPI's objects. */
export type Handle = unknown;

const INSTALL = "install it with `apt-get install libpetsc-real3.18 openmpi-bin`";
const LIBRARY_NAMES = ["libpetsc_real.so.3.18", "libpetsc_real.so"];

/** Keeps Open MPI on this machine: shared memory, and loopback for its own coordination. */
export const ONE_MACHINE: Readonly<Record<string, string>> = {
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_ess_singleton_isolated: "1",
  HWLOC_COMPONENTS: "-gl",
};

/** Whether an MPI launcher started this process. */
export function wasLaunched(): boolean {
  return ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"].some((name) => name in process.env);
}

function loadKoffi(): typeof Koffi {
  try {
    return createRequire(import.meta.url)("koffi");
  } catch {
    throw new InputError(
      "PETSc is reached through the optional package koffi; run `npm install koffi`",
    );
  }
}

export class Library {
  readonly koffi: typeof Koffi = loadKoffi();
  private readonly library: Koffi.LibraryHandle;
  private readonly functions = new Map<string, (...args: unknown[]) => number>();

  /** Loads the library, without starting MPI. */
  constructor() {
    // Ranks share the cores already, and OpenBLAS reads this as it loads.
    if (wasLaunched()) process.env.OPENBLAS_NUM_THREADS ??= "1";
    const chosen = process.env.WEAKFORM_PETSC;
    for (const name of chosen === undefined ? LIBRARY_NAMES : [chosen]) {
      try {
        this.library = this.koffi.load(name, { global: true });
        this.library.symbol("PetscInitializeNoArguments");
        return;
      } catch {
        // Try the next name.
      }
    }
    throw new InputError(
      `PETSc was not found${chosen === undefined ? "" : ` at ${chosen}`}; ${INSTALL}`,
    );
  }

  /** The address of a global object, such as one of Open MPI's constants. */
  address(name: string): Handle {
    try {
      return this.library.symbol(name);
    } catch {
      throw new InputError(
        `this PETSc lacks ${name}, as it was not built with Open MPI; ${INSTALL}`,
      );
    }
  }

  /** The pointer that a global variable holds. */
  pointer(name: string): Handle {
    return this.koffi.decode(this.address(name), "void *");
  }

  /**
   * Calls a function that returns an error code. `signature` has a letter for each argument:
   * p pointer or typed array, i int, d double, s string; P and S receive a pointer and a string.
   */
  call(name: string, signature: string, ...args: readonly unknown[]): void {
    const code = this.declared(name, signature)(...args);
    if (code === 0) return;
    const [general, specific] = [[""], [""]];
    this.declared("PetscErrorMessage", "iSS")(code, general, specific);
    const reason = (specific[0] || general[0] || `error ${code}`).trim();
    throw new SolveError(`PETSc failed in ${name}: ${reason}; check --petsc-options`);
  }

  /** Calls a function whose last argument receives a new object. */
  create(name: string, signature: string, ...args: readonly unknown[]): Handle {
    const created: Handle[] = [null];
    this.call(name, `${signature}P`, ...args, created);
    return created[0];
  }

  /** Calls a function whose last argument receives an int. */
  integer(name: string, signature: string, ...args: readonly unknown[]): number {
    const result = new Int32Array(2);
    this.call(name, `${signature}p`, ...args, result);
    return result[0];
  }

  destroy(kind: "Mat" | "Vec" | "KSP" | "IS", handle: Handle): void {
    this.call(`${kind}Destroy`, "P", [handle]);
  }

  private declared(name: string, signature: string): (...args: unknown[]) => number {
    const known = this.functions.get(name);
    if (known !== undefined) return known;
    const { koffi } = this;
    const types = new Map<string, string | ReturnType<typeof koffi.out>>([
      ["p", "void *"],
      ["i", "int"],
      ["d", "double"],
      ["s", "const char *"],
      ["P", koffi.inout("void **")],
      ["S", koffi.out("const char **")],
    ]);
    const declared = this.library.func(
      name,
      "int",
      [...signature].flatMap((letter) => types.get(letter) ?? []),
    );
    this.functions.set(name, declared);
    return declared;
  }
}
