import { instance } from "@viz-js/viz";

import type { Layout } from "./graphviz";

const graphviz = instance();

onmessage = async ({ data }: MessageEvent<string>): Promise<void> => {
  let layout: Layout;
  try {
    layout = { svg: (await graphviz).renderString(data, { format: "svg" }) };
  } catch (error) {
    layout = { error: String(error) };
  }
  postMessage(layout);
};
