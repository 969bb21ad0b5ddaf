// Where this release's files are, and the service worker that keeps them.

const folder = new URL(".", (document.currentScript as HTMLScriptElement).src);
const RELOADED = "opl.reloaded-for-threads";
/** The service worker fetches the whole site, so it waits for a moment when the page is not loading or computing. */
const REGISTRATION_DELAY_MILLISECONDS = 1500;

let hasBeenUsed = false;

export function siteFile(name: string): string {
  return new URL(name, folder).href;
}

/** A page is isolated only if it was loaded through the worker. That takes one reload, but never under a user's hands. */
function reloadForThreads(): void {
  if (crossOriginIsolated || !navigator.serviceWorker.controller) return;
  if (hasBeenUsed && !location.hash.startsWith("#/parallel")) return;
  try {
    if (sessionStorage.getItem(RELOADED)) return;
    sessionStorage.setItem(RELOADED, "yes");
  } catch {
    return; // With nowhere to note the reload it could repeat for ever, and work would not survive it.
  }
  location.reload();
}

export function keepRelease(): void {
  // `./dev serve` has no release folder, and an embedded figure should leave nothing behind.
  if (!/\/release-[0-9a-f]+\/$/.test(folder.pathname) || window !== top || !("serviceWorker" in navigator)) return;
  for (const name of ["pointerdown", "keydown", "drop", "wheel"]) addEventListener(name, () => (hasBeenUsed = true), true);
  addEventListener("hashchange", () => hasBeenUsed && reloadForThreads());
  navigator.serviceWorker.onmessage = ({ data }: MessageEvent<{ release: string }>): void => {
    if (!folder.pathname.endsWith(`/${data.release}/`)) dispatchEvent(new Event("opl-update"));
    else if (!hasBeenUsed) reloadForThreads();
  };
  const registerOnceIdle = setInterval(() => {
    if (document.querySelector("#app > .placeholder, .waiting")) return;
    clearInterval(registerOnceIdle);
    // Without it the site still works: online, and on one thread.
    navigator.serviceWorker.register("service-worker.js").then((known) => known?.update()).catch(() => undefined);
  }, REGISTRATION_DELAY_MILLISECONDS);
}
