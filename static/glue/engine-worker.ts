// Loads the engine and hands it each question. The replies are the `Reply` of `web/src/engine/worker.rs`.

interface Engine {
  default(options?: { memory: WebAssembly.Memory }): Promise<unknown>;
  initThreadPool(threads: number): Promise<void>;
  reportTraps(channel: string): void;
  answer(name: string, question: unknown): unknown;
}

const PAGES_PER_MIB = 16;
const MAX_THREADS = 32;
/** A thread that cannot load says nothing. */
const POOL_START_MILLISECONDS = 10_000;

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
  const memory = reserveMemory();
  // WebKit breaks off a download when the page is left, and Back resumes the worker here.
  await engine.default({ memory }).catch(() => engine.default({ memory }));
  return engine;
}

/** Gives the name of the channel on which the threads report a trap. If this fails, the page starts a worker with no pool. */
async function startPool(engine: Engine): Promise<string> {
  await new Promise((resolve, reject) => {
    setTimeout(() => reject("the threads did not start"), POOL_START_MILLISECONDS);
    engine.initThreadPool(Math.min(navigator.hardwareConcurrency, MAX_THREADS)).then(resolve, reject);
  });
  const channel = `opl.pool.${Math.random()}`;
  engine.reportTraps(channel);
  return channel;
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
  postMessage({ Ready: self.name === "threaded" ? await startPool(engine) : null });
} catch (error) {
  postMessage({ Crash: String(error) });
}

export {};
