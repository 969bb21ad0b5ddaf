import { instance } from "@viz-js/viz";

import type { Layout } from "./graphviz";

const graphviz = instance();

onmessage = async ({ data: [dot, format] }: MessageEvent<[string, string]>): Promise<void> => {
  let layout: Layout;
  try {
    layout = { output: (await graphviz).renderString(dot, { format }) };
  } catch (error) {
    layout = { error: String(error) };
  }
  postMessage(layout);
};
