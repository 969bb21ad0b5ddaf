// A static host on a free local port.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join, normalize } from "node:path";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
  ".txt": "text/plain",
};
const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

/** Serves `host.root` under `folder`. `host.served` lists the files sent. `preludes` has code to put before scripts, by name. */
export async function startHost({ root = "dist", folder = "/", isolated = true, preludes = {} } = {}) {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html");
    if (`${path}/` === folder) return response.writeHead(301, { Location: folder }).end();
    const file = join(host.root, normalize(path.slice(folder.length - 1)));
    const content = path.startsWith(folder) && (await readFile(file).catch(() => undefined));
    if (!content) return response.writeHead(404).end();
    host.served.push(file);
    response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream", ...(isolated && ISOLATION) });
    if (basename(file) in preludes) response.write(`${preludes[basename(file)]};\n`);
    response.end(content);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const host = {
    root,
    served: [],
    url: `http://127.0.0.1:${server.address().port}${folder}`,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  return host;
}
