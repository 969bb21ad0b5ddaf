// What the page's Rust calls, as `oplGlue`. `web/src/glue.rs` declares the same.

import { keepRelease, siteFile } from "./release";

export { Editor } from "./editor";
export { download, savePicture } from "./files";
export { graphviz } from "./graphviz";
export { GraphCanvas } from "./graph";
export { Light } from "./light";
export { reveal, revealView } from "./reveal";
export { siteFile };

keepRelease();

export function settle(promise: Promise<unknown>, action: (succeeded: boolean, value: unknown) => void): void {
  promise.then(
    (value) => action(true, value),
    (error: unknown) => action(false, error),
  );
}

export async function fetchText(name: string): Promise<string> {
  const response = await fetch(siteFile(name));
  if (!response.ok) throw new Error(response.statusText);
  return response.text();
}

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
}
