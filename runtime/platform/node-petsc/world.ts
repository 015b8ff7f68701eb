/** A started PETSc, and the processes that share it. */
import { InputError } from "../../errors.ts";
import { type Handle, Library, ONE_MACHINE, wasLaunched } from "./library.ts";

/** What is set before the user's options, which therefore win. */
const DEFAULTS = [
  "-pc_type lu -pc_factor_mat_solver_type mumps -ksp_rtol 1e-10 -ksp_max_it 1000",
  // Room for delayed pivots, and a count of the pivots that are zero to round-off.
  "-mat_mumps_icntl_14 100 -mat_mumps_icntl_24 1 -mat_mumps_cntl_3 1e-13",
].join(" ");

export class World {
  readonly petsc: Library = new Library();
  readonly communicator: Handle;
  readonly rank: number;
  readonly size: number;
  private readonly options: string;

  constructor(options: string) {
    const { petsc } = this;
    const local = wasLaunched() ? {} : ONE_MACHINE;
    for (const [name, value] of Object.entries(local)) process.env[name] ??= value;
    // PETSc would take over the signal by which WebAssembly reports a bad access.
    petsc.call("PetscOptionsSetValue", "pss", null, "-no_signal_handler", null);
    // Options such as -log_view count only if PETSc has them as it starts.
    process.env.PETSC_OPTIONS = [DEFAULTS, process.env.PETSC_OPTIONS ?? "", options].join(" ");
    petsc.call("PetscPushErrorHandler", "pp", petsc.address("PetscReturnErrorHandler"), null);
    petsc.call("PetscInitializeNoArguments", "");
    // Monitors and logs are progress, and standard output is for results.
    petsc.koffi.encode(petsc.address("PETSC_STDOUT"), "void *", petsc.pointer("PETSC_STDERR"));
    this.requireWidth("INT", 4, "32-bit indices");
    this.requireWidth("SCALAR", 8, "real numbers in double precision");
    this.options = options;
    this.communicator = petsc.pointer("PETSC_COMM_WORLD");
    this.rank = petsc.integer("MPI_Comm_rank", "p", this.communicator);
    this.size = petsc.integer("MPI_Comm_size", "p", this.communicator);
  }

  /** Combines the processes' values entry by entry, in place. */
  reduce(values: Float64Array | Int32Array, operation: "sum" | "max"): void {
    if (this.size === 1 || values.length === 0) return;
    const { petsc } = this;
    const type = petsc.address(values instanceof Float64Array ? "ompi_mpi_double" : "ompi_mpi_int");
    const combine = petsc.address(`ompi_mpi_op_${operation}`);
    petsc.call(
      "MPI_Allreduce",
      "ppippp",
      values.slice(),
      values,
      values.length,
      type,
      combine,
      this.communicator,
    );
  }

  /** The user's options that PETSc never read, which are likely misspelt. */
  unusedOptions(): string[] {
    // Those about the options themselves are not stored, or are read only at the very end.
    const names = this.options.split(/\s+/).filter((word) => /^-(?!options_)[a-z]/i.test(word));
    return names.filter(
      (name) => this.petsc.integer("PetscOptionsUsed", "ps", null, name.slice(1)) === 0,
    );
  }

  finish(): void {
    this.petsc.call("PetscFinalize", "");
  }

  private requireWidth(type: string, bytes: number, needed: string): void {
    const code = new Int32Array(1);
    this.petsc.integer("PetscDataTypeFromString", "sp", type, code);
    if (this.petsc.integer("PetscDataTypeGetSize", "i", code[0]) === bytes) return;
    throw new InputError(`this PETSc was not built for ${needed}; use Debian's libpetsc-real3.18`);
  }
}
