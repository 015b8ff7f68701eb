/** Spelling suggestions for names that are not known. */

/** The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = a[i - 1] === b[j - 1] ? 0 : 1;
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + change);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], twoBack[j - 2] + 1);
    }
    twoBack = previous;
    previous = row;
  }
  return previous[b.length];
}

/** The distance is quadratic in the length, and nobody types a longer name. */
const LONGEST_WORD = 100;

/**
 * The known word nearest to `word`, if it is near enough to be a slip. A heuristic: about one
 * edit in three letters is allowed, and capitals only break ties.
 */
export function closest(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  const allowed = Math.min(3, Math.floor((word.length + 1) / 3));
  let best: string | undefined;
  let bestScore = Number.POSITIVE_INFINITY;
  for (const candidate of known) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    const edits = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (edits > allowed) continue;
    // A doubled or dropped last letter is the commonest slip.
    const sharesStart = word.startsWith(candidate) || candidate.startsWith(word);
    const score =
      edits * 2 * LONGEST_WORD + editDistance(word, candidate) - Number(sharesStart) / 2;
    if (score < bestScore) {
      best = candidate;
      bestScore = score;
    }
  }
  return best;
}

/** The end of a message about an unknown word: a suggestion, or nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const suggestion = closest(word, known);
  return suggestion === undefined ? "" : `; did you mean \`${suggestion}\`?`;
}
