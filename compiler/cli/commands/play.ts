/** `weakform play`: serves the playground to this machine alone. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../../runtime/errors.ts";
import { joinPath } from "../../../runtime/io/path.ts";
import { ParamValues } from "../../../runtime/solve/params.ts";
import { check } from "../../check/index.ts";
import { hostFiles, recordingFiles } from "../../files.ts";
import { print, printError } from "../terminal.ts";

const LOOPBACK = "127.0.0.1";
/** A browser keeps edits by address, so the port stays the same where it can. */
const USUAL_PORT = 8137;
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
};

/** The content at each address. A request is looked up here, and never turned into a path. */
type Routes = Map<string, () => Uint8Array | string>;

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The form, and the imports, meshes and grids that it reads. */
function filesReadBy(file: string): string[] {
  const read = new Set([file]);
  const files = recordingFiles((path) => read.add(path));
  const { form } = check(files.readText(file), { file, settings: {}, files });
  if (form !== undefined) {
    const params = new ParamValues(form.model.params, {}, joinPath(file, ".."));
    for (const { grid } of Object.values(form.model.fields))
      if (grid) read.add(params.pathOf(grid.source));
  }
  return [...read].filter(isFile);
}

function routesOf(site: string, file: string | undefined): Routes {
  const routes: Routes = new Map();
  for (const name of readdirSync(site, { recursive: true, encoding: "utf8" })) {
    const path = join(site, name);
    if (isFile(path)) routes.set(`/${name.replaceAll("\\", "/")}`, () => readFileSync(path));
  }
  if (file === undefined) return routes;
  // The page asks for this first, so a reload shows the files as they are now.
  return routes.set("/opened.json", () => {
    const library = filesReadBy(file).map((path, index) => {
      routes.set(`/opened/${index}`, () => readFileSync(path));
      return [path, `opened/${index}`];
    });
    return JSON.stringify({ file, library: Object.fromEntries(library) });
  });
}

function respond(routes: Routes, request: IncomingMessage, response: ServerResponse): void {
  function send(
    status: number,
    body: Uint8Array | string,
    type = "text/plain; charset=utf-8",
  ): void {
    response.writeHead(status, {
      "Content-Type": type,
      "Cache-Control": "no-store",
      "X-Content-Type-Options": "nosniff",
      "Cross-Origin-Resource-Policy": "same-origin",
    });
    response.end(body);
  }
  // Another site's name may be pointed at this address, and its pages must not read the form.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? "")) {
    send(403, "open the address that `weakform play` printed");
    return;
  }
  try {
    const address = decodeURIComponent(request.url ?? "")
      .replace(/\?.*/, "")
      .replace(/^\/$/, "/index.html");
    const content = routes.get(address);
    if (request.method !== "GET" && request.method !== "HEAD")
      send(405, "the playground is only read");
    else if (content === undefined) send(404, "the playground has no such file");
    else send(200, content(), TYPES[extname(address)]);
  } catch (error) {
    send(404, error instanceof InputError ? error.message : "the playground has no such file");
  }
}

function listen(server: Server, port: number): Promise<boolean> {
  return new Promise((settle) => {
    server.once("error", () => settle(false)).listen(port, LOOPBACK, () => settle(true));
  });
}

function portOf(flag: string): number {
  if (/^\d+$/.test(flag) && Number(flag) <= 65_535) return Number(flag);
  throw new InputError(`--port needs a whole number from 0 to 65535, not ${flag}`);
}

export async function play(
  path: string | undefined,
  flags: { readonly port?: string },
): Promise<void> {
  const file = path === undefined ? undefined : joinPath(path);
  if (file !== undefined) hostFiles().readText(file);
  const ports = flags.port === undefined ? [USUAL_PORT, 0] : [portOf(flags.port)];
  const routes = routesOf(fileURLToPath(new URL("playground", import.meta.url)), file);
  for (const port of ports) {
    const server = createServer((request, response) => respond(routes, request, response));
    const address = (await listen(server, port)) ? server.address() : null;
    if (address === null || typeof address === "string") continue;
    print(`http://${LOOPBACK}:${address.port}/`);
    printError("open this address in a browser; Ctrl+C stops");
    return;
  }
  throw new InputError(
    `cannot listen on port ${ports[0]}, which is taken or reserved; choose another --port`,
  );
}
