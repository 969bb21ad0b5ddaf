// Keeps one release for offline use, and adds the headers that threads need where the host cannot.
//
// A release's files lie in a folder named after their content, and its page is part of this script. So a page only ever
// asks for files of its own release, whichever worker or cache answers.

declare const self: ServiceWorkerGlobalScope;
/** Filled in by `scripts/release.ts`. */
declare const RELEASE: { folder: string; files: string[]; page: string };

/** Tabs that were opened before an update still load files of their own release. */
const RELEASES_KEPT = 3;
// Several copies of the site may share one origin, and so its caches.
const CACHE_PREFIX = `opl ${self.registration.scope} `;

async function install(): Promise<void> {
  const name = CACHE_PREFIX + RELEASE.folder;
  try {
    await (await caches.open(name)).addAll(RELEASE.files);
  } catch (error) {
    await caches.delete(name);
    throw error;
  }
  await rememberRedirect();
  await self.skipWaiting();
}

/**
 * The folder's address without its last slash is outside this worker's scope. A host redirects it permanently, and
 * once the browser has seen that, it follows the redirect offline too.
 */
async function rememberRedirect(): Promise<void> {
  const { pathname } = new URL(self.registration.scope);
  if (pathname !== "/") await fetch(pathname.slice(0, -1)).catch(() => undefined);
}

async function activate(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && !name.endsWith(RELEASE.folder));
  await Promise.all(others.slice(0, 1 - RELEASES_KEPT).map((name) => caches.delete(name)));
  await self.clients.claim();
  for (const client of await self.clients.matchAll()) client.postMessage({ release: RELEASE.folder });
}

function isolated(response: Response): Response {
  if (response.status !== 200) return response;
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(response.body, { headers });
}

async function releaseFile(request: Request): Promise<Response> {
  return isolated((await caches.match(request, { ignoreVary: true })) ?? (await fetch(request)));
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const path = (origin + pathname).replace(self.registration.scope, "");
  // Other pages under the same folder are none of this worker's business.
  if (path === "" || path === "index.html") {
    event.respondWith(isolated(new Response(RELEASE.page, { headers: { "Content-Type": "text/html; charset=utf-8" } })));
  } else if (/^release-[0-9a-f]+\//.test(path)) {
    event.respondWith(releaseFile(event.request));
  }
});

export {};
