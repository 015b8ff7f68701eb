/** The statement that assigns `mesh`, with the lines that continue it. */
const MESH_STATEMENT = /^mesh\s*=.*(?:\n(?:[ \t]+\S|[)\]}]).*)*/gm;

export function hasMesh(text: string): boolean {
  return /^\s*mesh\s*=/m.test(text);
}

/** The form, changed to run on a mesh file unless it names that file already. */
export function withMeshFile(text: string, name: string): string {
  if (text.includes(`"${name}"`)) return text;
  const statement = `mesh = read_mesh(${JSON.stringify(name)})`;
  const last = [...text.matchAll(MESH_STATEMENT)].at(-1);
  if (last === undefined) return `${statement}\n${text}`;
  return text.slice(0, last.index) + statement + text.slice(last.index + last[0].length);
}
