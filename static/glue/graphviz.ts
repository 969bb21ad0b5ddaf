// Graphviz runs in a worker that is loaded on first use, and replaced if a layout takes too long.

import { siteFile } from "./release";

export type Layout = { output: string } | { error: string };

const TIME_LIMIT_MILLISECONDS = 20_000;

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

function run(dot: string, format: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const current = (worker ??= new Worker(siteFile("graphviz-worker.js"), { type: "module" }));
    const fail = (message: string): void => {
      clearTimeout(timer);
      current.terminate();
      worker = undefined;
      reject(new Error(message));
    };
    const timer = setTimeout(() => fail("The layout takes too long."), TIME_LIMIT_MILLISECONDS);
    current.onerror = () => fail("Graphviz could not be loaded.");
    current.onmessage = ({ data }: MessageEvent<Layout>) => {
      if ("error" in data) return fail(data.error);
      clearTimeout(timer);
      resolve(data.output);
    };
    current.postMessage([dot, format]);
  });
}

/** A graph in one of Graphviz's output formats, or nothing if it is no longer wanted when its turn comes. */
export function graphviz(dot: string, format: string, isWanted = (): boolean => true): Promise<string | undefined> {
  const output = queue.then(() => (isWanted() ? run(dot, format) : undefined));
  queue = output.catch(() => undefined);
  return output;
}

export async function layOut(dot: string, isWanted: () => boolean): Promise<SVGSVGElement | undefined> {
  const output = await graphviz(dot, "svg", isWanted);
  if (output === undefined) return undefined;
  const svg = new DOMParser().parseFromString(output, "image/svg+xml").documentElement;
  if (!(svg instanceof SVGSVGElement)) throw new Error("Graphviz gave no drawing.");
  // They would show the internal names of nodes as tooltips.
  svg.querySelectorAll("title").forEach((title) => title.remove());
  svg.querySelectorAll("[id]").forEach((element) => element.removeAttribute("id"));
  return svg;
}
