// Loads the WebAssembly module and sends it requests. js/src/lib.rs is the other side.

import { type ErrorKind, OplError } from "./error.js";
import type { Diagnostic } from "./results.js";

/** How many documents stay read, with all that has been computed from them. */
const SLOTS = 8;
/** An instance's memory never shrinks, so one that has grown past this is dropped. */
const MAX_IDLE_BYTES = 256 << 20;

interface Exports {
  memory: WebAssembly.Memory;
  request(length: number): number;
  reply(): number;
  reply_length(): number;
}

export interface Request {
  verb: string;
  text?: string;
  cell?: [string, string];
  stacks?: boolean;
  machine?: string;
  budget?: number;
}

type Reply<T> = { value: T } | { error: ErrorKind; message: string; diagnostics: Diagnostic[] };

async function load(url: URL): Promise<BufferSource> {
  if (url.protocol === "file:") {
    // In a variable, so that a bundler for the browser does not look for it.
    const name = "node:fs/promises";
    const files = (await import(name)) as { readFile(url: URL): Promise<BufferSource> };
    return files.readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`Cannot load ${url}: status ${response.status}. It belongs beside index.js.`);
  // Not compileStreaming, which refuses a host's wrong MIME type.
  return response.arrayBuffer();
}

const compiled = await WebAssembly.compile(await load(new URL("opl.wasm", import.meta.url)));

/** A lone surrogate has no UTF-8. Its stand-in is one unit too, so places stay right. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

class Engine {
  readonly #exports = new WebAssembly.Instance(compiled).exports as unknown as Exports;
  /** The texts that are read, with the most recently used last. */
  readonly #cache: { text: string; slot: number; summary: unknown }[] = [];

  get isBloated(): boolean {
    return this.#exports.memory.buffer.byteLength > MAX_IDLE_BYTES;
  }

  open(text: string): { slot: number; summary: unknown } {
    const cache = this.#cache;
    let entry = cache.find((entry) => entry.text === text);
    if (entry) {
      cache.splice(cache.indexOf(entry), 1);
    } else {
      const oldest = cache.length === SLOTS ? cache[0] : undefined;
      const slot = oldest?.slot ?? cache.length;
      entry = { text, slot, summary: this.send({ verb: "read", text }, [slot]) };
      if (oldest) cache.shift();
    }
    cache.push(entry);
    return entry;
  }

  send<T>(request: Request, slots: number[]): T {
    const wasm = this.#exports;
    const bytes = new TextEncoder().encode(JSON.stringify({ ...request, slots }, wellFormed));
    // Addresses arrive signed. Each call can grow the memory, which replaces its buffer.
    const input = wasm.request(bytes.length) >>> 0;
    new Uint8Array(wasm.memory.buffer, input).set(bytes);
    const output = wasm.reply() >>> 0;
    const json = new TextDecoder().decode(new Uint8Array(wasm.memory.buffer, output, wasm.reply_length()));
    const reply = JSON.parse(json) as Reply<T>;
    if ("error" in reply) throw new OplError(reply.error, reply.message, reply.diagnostics);
    return reply.value;
  }
}

let current: Engine | undefined;

function withEngine<T>(work: (engine: Engine) => T): T {
  const engine = current ?? new Engine();
  current = undefined;
  try {
    const result = work(engine);
    if (!engine.isBloated) current = engine;
    return result;
  } catch (error) {
    // Anything else, such as a trap or a full stack, has skipped Rust's cleanup, so the next call starts afresh.
    if (error instanceof OplError && !engine.isBloated) current = engine;
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new Error("The engine ran out of memory, or met a bug. Later calls are not affected.", { cause: error });
  }
}

/** Reads a text, and gives the caller its own copy of what is known about it. */
export function read<T>(text: string): T {
  return withEngine((engine) => structuredClone(engine.open(text).summary) as T);
}

/** Applies a verb to the documents with these texts. */
export function ask<T>(texts: string[], request: Request): T {
  return withEngine((engine) => engine.send<T>(request, texts.map((text) => engine.open(text).slot)));
}
