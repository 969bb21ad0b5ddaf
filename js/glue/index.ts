// The package's API. It checks every argument, since JavaScript callers have no compiler to do that.

import { type Request, ask, read } from "./engine.js";
import type { Comparison, Diagnostic, Grade, Kind, Machine, Matrix, Opa, Reason, Target, TerminalSets, Trace } from "./results.js";

export { type ErrorKind, OplError } from "./error.js";
export type * from "./results.js";

export interface Options {
  /** Multiplies the work and memory that this call may use. A whole number, 1 by default. */
  budget?: number | undefined;
}

export interface RunOptions extends Options {
  /** By default push, shift and pop, or the document's own machine if it has no matrix. `earley` runs any grammar. */
  machine?: Machine | undefined;
}

export interface TraceOptions extends RunOptions {
  /** Gives each step its whole stack. For a deeply nested word, that is quadratic in size. */
  stacks?: boolean | undefined;
}

const MAX_BUDGET = 2 ** 32 - 1;

function wrongType(name: string, expected: string, value: unknown): TypeError {
  const found = typeof value === "object" && value !== null ? (value.constructor?.name ?? "object") : typeof value;
  return new TypeError(`The ${name} must be ${expected}, but is ${value === null ? "null" : `of type ${found}`}.`);
}

function string(name: string, value: unknown): string {
  if (typeof value !== "string") throw wrongType(name, "a string", value);
  return value;
}

function textOf(name: string, value: unknown): string {
  if (value instanceof Document) return value.text;
  if (typeof value !== "string") throw wrongType(name, "a Document or a string", value);
  return value;
}

function checked(options: TraceOptions = {}): Omit<Request, "verb"> {
  if (typeof options !== "object" || options === null) throw wrongType("options", "an object", options);
  const { budget = 1, machine, stacks = false } = options;
  if (typeof budget !== "number") throw wrongType("budget", "a number", budget);
  if (!Number.isInteger(budget) || budget < 1 || budget > MAX_BUDGET) {
    throw new RangeError(`The budget must be a whole number from 1 to ${MAX_BUDGET}, but is ${budget}.`);
  }
  if (machine !== undefined) string("machine", machine);
  if (typeof stacks !== "boolean") throw wrongType("option `stacks`", "a boolean", stacks);
  return { budget, machine, stacks };
}

/**
 * A text that denotes a language, such as a grammar or an automaton. It holds only plain data, so there is nothing to
 * free. Its methods are synchronous, and throw an `OplError` where they have no result.
 */
export class Document {
  readonly text: string;
  readonly kind: Kind;
  /** The alphabet, without the delimiter `#`. */
  readonly letters: readonly string[];
  /** Warnings about the text, and notes on how it was understood. */
  readonly diagnostics: readonly Diagnostic[];

  private constructor(text: string) {
    const { kind, letters, diagnostics } = read<Document>(string("text", text));
    this.text = text;
    this.kind = kind;
    this.letters = letters;
    this.diagnostics = diagnostics;
    Object.freeze(this);
  }

  /** Reads any of the formats. A first directive such as `%opa` selects an exact reader; other text is a grammar. */
  static read(text: string): Document {
    return new Document(text);
  }

  /** The left and right terminal sets of each nonterminal of an operator grammar. */
  terminalSets(): TerminalSets[] {
    return ask([this.text], { verb: "terminalSets" });
  }

  /** The precedence matrix, with or without conflicts. */
  matrix(): Matrix {
    return ask([this.text], { verb: "matrix" });
  }

  /** Each place in a grammar that asks for a relation in a cell, even one that a declaration overrules. */
  reasons(left: string, right: string): Reason[] {
    return ask([this.text], { verb: "reasons", cell: [string("left letter", left), string("right letter", right)] });
  }

  /** An operator precedence automaton of this language. `convert("opa")` gives its text. */
  opa(options?: Options): Opa {
    return ask([this.text], { verb: "opa", ...checked(options) });
  }

  /** Whether a word is in the language. It is split into letters at spaces, then by longest match. */
  accepts(word: string, options?: Options): boolean {
    return ask([this.text], { verb: "accepts", text: string("word", word), ...checked(options) });
  }

  /** A word's run, with its tree, chains and μ. */
  trace(word: string, options?: TraceOptions): Trace {
    return ask([this.text], { verb: "trace", text: string("word", word), ...checked(options) });
  }

  /** The text of this document in another kind or form. */
  convert(target: Target, options?: Options): string {
    return ask([this.text], { verb: "convert", text: string("target", target), ...checked(options) });
  }

  /** How this language, the left one, relates to another: proved where theory allows, else searched on short words. */
  compare(other: Document | string, options?: Options): Comparison {
    return ask([this.text, textOf("other language", other)], { verb: "compare", ...checked(options) });
  }

  /** Marks an answer against this document, the reference. */
  grade(answer: Document | string, options?: Options): Grade {
    return ask([this.text, textOf("answer", answer)], { verb: "grade", ...checked(options) });
  }

  /** The matrix as SVG. */
  matrixSvg(options?: Options): string {
    return ask([this.text], { verb: "matrixSvg", ...checked(options) });
  }

  /** The state diagram of `opa()` for Graphviz, which lays it out as SVG. */
  opaDot(options?: Options): string {
    return ask([this.text], { verb: "opaDot", ...checked(options) });
  }

  /** A word's syntax tree as SVG. Null where its trace has no tree. */
  treeSvg(word: string, options?: RunOptions): string | null {
    return ask([this.text], { verb: "treeSvg", text: string("word", word), ...checked(options) });
  }

  /** A word as SVG, with an arc of μ over each chain. */
  chainsSvg(word: string, options?: Options): string {
    return ask([this.text], { verb: "chainsSvg", text: string("word", word), ...checked(options) });
  }
}
