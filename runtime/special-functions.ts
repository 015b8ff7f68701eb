/**
 * Functions that `Math` lacks. The polynomials, lowest power first, interpolate at the Chebyshev
 * points of their ranges, and were computed with mpmath's `chebyfit` at 100 digits.
 */

/** From here on, erf rounds to 1. */
export const ERF_LIMIT = 6;

/** erf(x) / x in x², for |x| ≤ 1. */
export const ERF_NEAR: readonly number[] = [
  1.1283791670955126, -0.37612638903183543, 0.11283791670945006, -0.02686617064323777,
  0.0052239776071164225, -0.0008548325975389692, 0.00012055294904839707, -1.492473690741966e-5,
  1.6447424703317362e-6, -1.6208483801871705e-7, 1.3720064546777686e-8, -7.795898827002142e-10,
];

/** (1 - erf(x)) exp(x²) in (x - 3) / (x + 3), for 1 ≤ x ≤ 6. */
export const ERF_FAR: readonly number[] = [
  0.17900115118138996, -0.32623356004303716, 0.24560380171233195, -0.15011593650078744,
  0.07166583719774874, -0.024392499318273194, 0.004269136347508256, 0.0007077464443901538,
  -0.0005970623517093284, 4.525472635483354e-5, 6.406182073530546e-5, -1.284889451252353e-5,
  -8.008021319412685e-6, 2.023603179641757e-6, 1.2801900862962662e-6,
];

function polynomial(x: number, terms: readonly number[]): number {
  let sum = 0;
  for (let power = terms.length - 1; power >= 0; power--) sum = sum * x + terms[power];
  return sum;
}

/** The error function, to within two units in the last place. */
export function erf(x: number): number {
  const size = Math.min(Math.abs(x), ERF_LIMIT);
  if (size < 1) return x * polynomial(x * x, ERF_NEAR);
  const complement = Math.exp(-size * size) * polynomial((size - 3) / (size + 3), ERF_FAR);
  return Math.sign(x) * (1 - complement);
}
