const NAMES = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
  upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`;
const LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

/** The Greek letters that differ from Latin ones, by their names in LaTeX. */
export const GREEK: ReadonlyMap<string, string> = new Map(
  NAMES.split(/\s+/).map((name, index) => [name, LETTERS[index]]),
);
