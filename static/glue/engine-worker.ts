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

async function loadEngine(): Promise<Engine> {
  const engine = (await import(new URL("engine.js", import.meta.url).href)) as Engine;
  await engine.default({ memory: reserveMemory() });
  if (self.name === "threaded" && crossOriginIsolated) {
    await engine.initThreadPool(Math.min(navigator.hardwareConcurrency, MAX_THREADS));
  }
  return engine;
}

async function loadStarter(): Promise<Engine> {
  const starter = (await import(new URL("starter.js", import.meta.url).href)) as Engine;
  await starter.default();
  return starter;
}

try {
  let isStarter = self.name === "quick";
  let engine = await (isStarter ? loadStarter() : loadEngine());
  const answer = async (name: string, question: unknown): Promise<unknown> => {
    try {
      return engine.answer(name, question);
    } catch (error) {
      if (!isStarter) throw error;
      // The starter stops at whatever it leaves out, and the whole engine takes over for good.
      [engine, isStarter] = [await loadEngine(), false];
      return engine.answer(name, question);
    }
  };
  // A question can arrive while the one before is waiting for the whole engine.
  let turn = Promise.resolve();
  onmessage = ({ data }: MessageEvent<[string, unknown]>): void => {
    turn = turn
      .then(async () => postMessage({ Answer: await answer(...data) }))
      .catch((error: unknown) => postMessage({ Crash: String(error) }));
  };
  postMessage({ Ready: null });
} catch (error) {
  postMessage({ Crash: String(error) });
}

export {};
