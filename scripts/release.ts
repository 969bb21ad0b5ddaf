// Turns a built site into a release: its files move to a folder named after their content, which the page and the
// service worker name. Files of two releases then never share an address.

import { createHash } from "node:crypto";
import { mkdir, readFile, readdir, rename, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { build, transform } from "esbuild";

const site = process.argv[2] ?? "dist";

/**
 * Drops the names of a module's functions, a tenth of the download. The linker cannot, because wasm-bindgen reads them;
 * wasm-opt could, but takes minutes.
 */
function withoutNames(module: Buffer): Buffer {
  const kept = [module.subarray(0, 8)];
  for (let start = 8; start < module.length; ) {
    // A section is an id, then its size in LEB128. A custom one has id 0 and starts with its name.
    let [body, size] = [start + 1, 0];
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) size |= ((byte = module.readUInt8(body++)) & 0x7f) << shift;
    const isNames = module[start] === 0 && module.toString("latin1", body, body + 5) === "\x04name";
    if (!isNames) kept.push(module.subarray(start, body + size));
    start = body + size;
  }
  return Buffer.concat(kept);
}

for (const name of ["app", "engine", "starter"]) {
  const [module, bindings] = [join(site, `${name}_bg.wasm`), join(site, `${name}.js`)];
  await writeFile(module, withoutNames(await readFile(module)));
  await writeFile(bindings, (await transform(await readFile(bindings), { minify: true })).code);
}

const entries = (await readdir(site)).filter((name) => name !== "index.html");
const files: string[] = [];
const hash = createHash("sha256");
for (const name of (await readdir(site, { recursive: true })).sort()) {
  if ((await stat(join(site, name))).isDirectory()) continue;
  hash.update(name).update(await readFile(join(site, name)));
  if (name !== "index.html") files.push(name);
}
const folder = `release-${hash.digest("hex").slice(0, 12)}`;

await mkdir(join(site, folder));
for (const name of entries) await rename(join(site, name), join(site, folder, name));

const page = (await readFile(join(site, "index.html"), "utf8")).replace(/(["'])\.\//g, `$1./${folder}/`);
await writeFile(join(site, "index.html"), page);

await build({
  entryPoints: ["static/service-worker/service-worker.ts"],
  define: { RELEASE: JSON.stringify({ folder, files: files.map((name) => `${folder}/${name}`), page }) },
  bundle: true,
  target: "es2022",
  outdir: site,
  logLevel: "warning",
});
