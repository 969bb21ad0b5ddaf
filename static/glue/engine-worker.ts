// Loads the engine and hands it each question. The replies are the `Reply` of `web/src/engine/worker.rs`.

interface Engine {
  default(options?: { memory: WebAssembly.Memory }): Promise<unknown>;
  initThreadPool(threads: number): Promise<void>;
  answer(name: string, question: unknown): unknown;
}

const PAGES_PER_MIB = 16;
const MAX_THREADS = 32;

/** Shared memory is reserved whole, and a phone may refuse the full 2 GiB. */
function reserveMemory(): WebAssembly.Memory {
  for (let mebibytes = 2048; ; mebibytes /= 2) {
    try {
      return new WebAssembly.Memory({ initial: 8 * PAGES_PER_MIB, maximum: mebibytes * PAGES_PER_MIB, shared: true });
    } catch (error) {
      if (mebibytes <= 128) throw error;
    }
  }
}

try {
  const engine = (await import(new URL("engine.js", import.meta.url).href)) as Engine;
  await engine.default({ memory: reserveMemory() });
  if (self.name === "threaded" && crossOriginIsolated) {
    await engine.initThreadPool(Math.min(navigator.hardwareConcurrency, MAX_THREADS));
  }
  onmessage = ({ data: [name, question] }: MessageEvent<[string, unknown]>): void => {
    try {
      postMessage({ Answer: engine.answer(name, question) });
    } catch (error) {
      postMessage({ Crash: String(error) });
    }
  };
  postMessage({ Ready: null });
} catch (error) {
  postMessage({ Crash: String(error) });
}

export {};
