import { type Precision, unrolled } from "./precision.ts";

/** Adds what a front's children left over into the front. */
export function extendAddSource({ lanes }: Precision): string {
  return `
/** Clears a range of the panels' columns, and adds the children's blocks to them. */
function gatherPanels(front: Front, scratch: int[], first: int, end: int) {
  const size = front.size;
  for (let side = 0; side < sideCount(front); side++) {
    clear(panelOf(front, side) + first * size, (end - first) * size);
  }
  for (let child = front.firstChild; child; child = child.sibling) {
    const places = findPlaces(child, scratch);
    for (let j = 0; j < child.outer && places[j] < end; j++) {
      if (places[j] < first) continue;
      for (let side = 0; side < sideCount(front); side++) {
        const target = panelOf(front, side) + places[j] * size;
        scatterAdd(target, blockColumn(child, side, j), places, j, child.outer);
      }
    }
  }
}

/** Adds the children's blocks to a range of columns that lies in the front's own block. */
function gatherBlock(front: Front, scratch: int[], first: int, end: int) {
  const summed = front.summed;
  for (let child = front.firstChild; child; child = child.sibling) {
    const places = findPlaces(child, scratch);
    for (let j = 0; j < child.outer && places[j] < end; j++) {
      if (places[j] < first) continue;
      for (let side = 0; side < sideCount(front); side++) {
        const target = blockColumn(front, side, places[j] - summed) - summed;
        scatterAdd(target, blockColumn(child, side, j), places, j, child.outer);
      }
    }
  }
}

/** The parent's rows for a child's outer unknowns, now that the delays are known. */
function findPlaces(child: Front, scratch: int[]): int[] {
  const own = child.parent.own;
  const delayed = child.parent.summed - own;
  const planned = child.places;
  if (delayed == 0) return planned;
  const count = child.outer;
  for (let i = 0; i < count; i++) scratch[i] = planned[i] + delayed * (planned[i] >= own);
  return scratch;
}

/** target[places[i]] += source[i]. Places ascend, mostly in runs. */
function scatterAdd(target: entry[], source: entry[], places: int[], first: int, end: int) {
  const last = places + end;
  source += first;
  places += first;
  while (places + 4 <= last) {
    const place = places[0];
    if (places[3] == place + 3) {
      ${unrolled(4 / lanes, (k) => `lanesAt(target + place)[${k}] += lanesAt(source)[${k}];`)}
    } else {
      target[place] += source[0];
      target[places[1]] += source[1];
      target[places[2]] += source[2];
      target[places[3]] += source[3];
    }
    places += 4;
    source += 4;
  }
  for (; places < last; places++) {
    target[places[0]] += source[0];
    source++;
  }
}

/** Copies the rows and columns that a child could not eliminate into the parent's panels. */
function gatherDelayed(front: Front, child: Front, scratch: int[]) {
  const delayed = child.summed - child.eliminated;
  if (delayed == 0) return;
  const places = findPlaces(child, scratch);
  const size = front.size;
  for (let side = 0; side < sideCount(front); side++) {
    const panel = panelOf(front, side);
    const opposite = panelOf(front, 1 - side);
    for (let j = 0; j < delayed; j++) {
      const column = child.delayedPlace + j;
      const source = panelOf(child, side) + (child.eliminated + j) * child.size + child.eliminated;
      for (let i = j; i < delayed; i++) panel[column * size + child.delayedPlace + i] = source[i];
      for (let i = 0; i < child.outer; i++) {
        const row = places[i];
        if (row > column) panel[column * size + row] = source[delayed + i];
        else opposite[row * size + column] = source[delayed + i];
      }
    }
  }
}
`;
}
