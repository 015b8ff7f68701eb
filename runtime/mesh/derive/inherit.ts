import { findContacts } from "../join/contacts.ts";
import type { Mesh } from "../mesh.ts";
import { inheritRegions, membersOf } from "../regions.ts";
import { facets } from "../topology/facets.ts";

/** Gives a derived mesh its parent's regions and contacts. `origins` is as in `inheritRegions`. */
export function inherit(
  parent: Mesh,
  child: Mesh,
  origins: { readonly cells: Int32Array; readonly facets: Int32Array },
): Mesh {
  const named = inheritRegions(parent, child, origins);
  if (parent.contacts === undefined) return named;
  const touching = new Uint8Array(facets(parent).count);
  for (const facet of parent.contacts.facets) touching[facet] = 1;
  const candidates = Uint8Array.from(origins.facets, (facet) => (facet < 0 ? 0 : touching[facet]));
  return { ...named, contacts: findContacts(named, membersOf(candidates)) };
}
