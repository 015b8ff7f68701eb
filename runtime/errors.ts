/** A stretch of a text file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** How many characters of the line to underline. */
  readonly length?: number;
}

/** A fault that is explained to the user: the message gives the cause and a remedy. */
export class WeakformError extends Error {
  place: Place | undefined;

  constructor(message: string, place?: Place) {
    super(message);
    this.place = place;
  }
}

/** A bad form, mesh, data file or option. The command line exits with 2. */
export class InputError extends WeakformError {
  override readonly name: string = "InputError";
}

/** A well-formed problem that could not be solved. The command line exits with 1. */
export class SolveError extends WeakformError {
  override readonly name: string = "SolveError";
}

/** Gives a fault that has no place yet the place of the statement that met it. */
export function placed(error: unknown, place: Place | undefined): unknown {
  if (error instanceof WeakformError) error.place ??= place;
  return error;
}
