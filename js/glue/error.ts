import type { Diagnostic } from "./results.js";

export type ErrorKind =
  /** The text is not a document. */
  | "unreadable"
  /** The verb needs a conflict-free precedence matrix, and there is none. */
  | "conflict"
  /** The verb does not apply to this kind of document. */
  | "unsupported"
  /** An argument names something that does not exist. */
  | "bad-argument"
  /** Theory gives no result for this family of languages. */
  | "no-theorem"
  /** The input or the result is past a fixed limit. */
  | "too-large"
  /** A construction used up its budget. A larger one may be enough. */
  | "over-budget";

/** Why a verb has no result. */
export class OplError extends Error {
  override readonly name = "OplError";
  readonly kind: ErrorKind;
  /** All that is wrong with an unreadable text. Empty for the other kinds. */
  readonly diagnostics: Diagnostic[];
  /** With `column`, `start` and `end`, the place of an unreadable text's first error. */
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly start: number | undefined;
  readonly end: number | undefined;

  constructor(kind: ErrorKind, message: string, diagnostics: Diagnostic[] = []) {
    const first = diagnostics[0];
    super(first ? `Line ${first.line}, column ${first.column}: ${message}` : message);
    this.kind = kind;
    this.diagnostics = diagnostics;
    this.line = first?.line;
    this.column = first?.column;
    this.start = first?.start;
    this.end = first?.end;
  }
}
