// What the page's Rust calls, as `oplGlue`. `web/src/glue.rs` declares the same.

import { keepRelease, siteFile } from "./release";

export { Editor } from "./editor";
export { download, savePicture } from "./files";
export { graphviz } from "./graphviz";
export { GraphCanvas } from "./graph";
export { Light } from "./light";
export { reveal, revealView } from "./reveal";
export { ScrollKeeper } from "./scroll";
export { siteFile };

keepRelease();

export function settle(promise: Promise<unknown>, action: (succeeded: boolean, value: unknown) => void): void {
  promise.then(
    (value) => action(true, value),
    (error: unknown) => action(false, error),
  );
}

let hasAskedToKeepStorage = false;

export function askToKeepStorage(): void {
  if (hasAskedToKeepStorage) return;
  hasAskedToKeepStorage = true;
  // Only a secure page has `storage`. A refusal changes nothing: the site always says that the store may be cleared.
  (navigator.storage as StorageManager | undefined)?.persist().catch(() => undefined);
}

export async function fetchText(name: string): Promise<string> {
  const response = await fetch(siteFile(name));
  if (!response.ok) throw new Error(response.statusText);
  return response.text();
}

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
}
