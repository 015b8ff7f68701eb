/**
 * Builders that pick or gather the parts of a production. Builders run once, on the finished
 * parse (see earley.ts), so a list may grow in place.
 */

export function first<Part>(parts: [Part]): Part {
  return parts[0];
}

export function second<Part>(parts: [unknown, Part]): Part {
  return parts[1];
}

export function none(): never[] {
  return [];
}

export function one<Item>(parts: [Item]): Item[] {
  return [parts[0]];
}

export function append<Item>([items, item]: [Item[], Item]): Item[] {
  items.push(item);
  return items;
}

export function appendAfterSeparator<Item>([items, , item]: [Item[], unknown, Item]): Item[] {
  items.push(item);
  return items;
}
