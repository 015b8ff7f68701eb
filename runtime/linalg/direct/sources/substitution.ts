/** As much of a panel as is sure to stay in the cache. */
const WARM_LINES = 2048;

/**
 * Solves with the factors. Partial sums pass from front to front as the contribution blocks did,
 * so they are added in the same order however the fronts are shared among threads.
 */
export const SUBSTITUTION_SOURCE = `
export function forwardTask(factors: Factors, task: int, thread: int) {
  for (let i = factors.tasks[2 * task]; i < factors.tasks[2 * task + 1]; i++) {
    forwardFront(factors.works + thread, factors.fronts + i);
  }
}

export function backwardTask(factors: Factors, task: int, thread: int) {
  for (let i = factors.tasks[2 * task + 1] - 1; i >= factors.tasks[2 * task]; i--) {
    backwardFront(factors.works + thread, factors.fronts + i);
  }
}

/**
 * WebAssembly has no prefetch. Loads that nothing waits for overlap, so reading a word of each
 * cache line first is much quicker than meeting the misses one by one.
 */
function warmCache(work: Work, first: entry[], end: entry[], direction: int) {
  const lines = min(((end as int) - (first as int) + 63) >> 6, ${WARM_LINES});
  let line = (direction > 0 ? first : end - 1) as int[];
  let sum = 0;
  for (let i = 0; i < lines; i++) {
    sum += line[0];
    line += 16 * direction;
  }
  work.loaded = sum;
}

function forwardFront(work: Work, front: Front) {
  const panel = panelOf(front, work.factors.transposed);
  warmCache(work, panel, panel + front.size * front.eliminated, 1);
  warmCache(work, front.vector, front.rowOrder as entry[], 1);
  const own = work.factors.order + front.first;
  const rightSide = work.factors.rightSide;
  const x = front.vector;
  for (let j = 0; j < front.own; j++) x[j] = rightSide[own[j]];
  clear(x + front.summed, front.outer);
  for (let child = front.firstChild; child; child = child.sibling) {
    scatterAdd(x, child.vector + child.summed, findPlaces(child, work.places), 0, child.outer);
    const delayed = child.summed - child.eliminated;
    for (let j = 0; j < delayed; j++) {
      x[child.delayedPlace + j] = child.vector[child.eliminated + j];
    }
  }
  if (front.permuted) {
    const order = work.factors.transposed ? front.columnOrder : front.rowOrder;
    const before = work.candidate;
    copyScaled(before, x, 1.0, front.summed);
    for (let j = 0; j < front.summed; j++) x[j] = before[order[j]];
  }
  substituteForward(panel, front.size, front.eliminated, x);
  divideByPivots(front.pivots, front.eliminated, x);
}

function backwardFront(work: Work, front: Front) {
  warmCache(work, front.upper, front.pivots as entry[], -1);
  const x = front.vector;
  if (front.parent) {
    const known = front.parent.vector;
    const places = findPlaces(front, work.places);
    const outer = x + front.summed;
    for (let i = 0; i < front.outer; i++) outer[i] = known[places[i]];
    const delayed = front.summed - front.eliminated;
    for (let j = 0; j < delayed; j++) x[front.eliminated + j] = known[front.delayedPlace + j];
  }
  substituteBackward(panelOf(front, !work.factors.transposed), front.size, front.eliminated, x);
  if (front.permuted) {
    const order = work.factors.transposed ? front.rowOrder : front.columnOrder;
    const pivoted = work.candidate;
    copyScaled(pivoted, x, 1.0, front.summed);
    for (let j = 0; j < front.summed; j++) x[order[j]] = pivoted[j];
  }
  const own = work.factors.order + front.first;
  const scales = work.factors.matrix.columnScales;
  const solution = work.factors.solution;
  for (let j = 0; j < front.own; j++) solution[own[j]] = scales[own[j]] * x[j];
}

/** Sets up a backward substitution whose result is a null vector, from the first vanished pivot. */
export function seedNullVector(factors: Factors) {
  for (let front = factors.fronts; front < factors.fronts + factors.frontCount; front++) {
    clear(front.vector, front.size);
  }
  const front = factors.fronts + (factors.vanishedFront - 1);
  front.vector[front.vanished - 1] = 1.0;
}
`;
