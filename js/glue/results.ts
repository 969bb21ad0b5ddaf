// The plain data that the verbs return. js/src/results.rs writes it.

/** What a document is written as. */
export type Kind = "grammar" | "opa" | "vpa" | "fsa" | "regex" | "pda" | "stencil" | "mso";

/** What a document can be converted to, as by `opl convert --to`. */
export type Target =
  | "fsa" | "opa" | "deterministic" | "minimal" | "vpa" | "compatible" | "total" | "top-down" | "bottom-up"
  | "normalized" | "pda" | "transducer" | "stencil" | "grammar" | "operator" | "fnf" | "no-empty" | "no-renaming"
  | "no-useless" | "conflict-free" | "right-linear" | "left-linear" | "chomsky" | "greibach" | "double-greibach"
  | "parenthesis" | "regex" | "mso" | "jflap";

/** A way to run a word. */
export type Machine =
  | "opa" | "vpa" | "fsa" | "pda" | "top-down" | "bottom-up" | "formula"
  | "earley" | "ll1" | "lr0" | "slr1" | "lalr1" | "lr1";

/** What a move does. An OPA makes only the first three. */
export type MoveKind =
  | "push" | "shift" | "pop" | "call" | "return" | "internal" | "read" | "epsilon"
  | "reduce" | "expand" | "match" | "visit";

/** ⋖ (yields precedence), ≐ (equal in precedence) or ⋗ (takes precedence). */
export type Relation = "<" | "=" | ">";

/** A part of a text, in UTF-16 units: `text.slice(start, end)`. `line` and `column` count from 1. */
export interface Place {
  line: number;
  column: number;
  start: number;
  end: number;
}

/** A message about a place in a document. */
export interface Diagnostic extends Place {
  severity: "error" | "warning" | "note";
  message: string;
}

/** The terminals that can come first and last in what a nonterminal derives. */
export interface TerminalSets {
  nonterminal: string;
  left: string[];
  right: string[];
}

export interface Matrix {
  /** The rows and columns: the letters, then the delimiter. */
  letters: string[];
  /** `#`, or the empty string if a letter is called `#`. */
  delimiter: string;
  /** The cells that are not empty, row by row. */
  cells: Cell[];
  /** The cells with more than one relation. */
  conflicts: Cell[];
}

export interface Cell {
  left: string;
  right: string;
  relations: Relation[];
  /** Whether the rules conflict here, and a declaration such as `%left` has settled that. */
  settled: boolean;
}

/** Why a grammar puts a relation into a cell. */
export interface Reason {
  relation: Relation;
  /** As in `E -> E + T`. Null for the delimiters around the axiom. */
  rule: string | null;
  /** The reason in a sentence. */
  text: string;
}

/** An operator precedence automaton. */
export interface Opa {
  states: string[];
  initialStates: string[];
  finalStates: string[];
  transitions: Transition[];
  deterministic: boolean;
}

export interface Transition {
  kind: "push" | "shift" | "pop";
  from: string;
  /** The letter that a push or a shift reads, or the state that a pop finds on the stack. */
  label: string;
  to: string;
}

/** A run on a word: one that accepts if there is any, and otherwise one that gets furthest. */
export interface Trace {
  accepted: boolean;
  /** Why the run ends, in a sentence or two. */
  reason: string;
  machine: Machine;
  /** The word's letters, up to the first unknown one. */
  letters: string[];
  /** The first piece of the word that is no letter. Such a word is rejected. */
  unknown: Place | null;
  initialState: string;
  steps: Step[];
  /** The syntax tree in preorder, so the root is first. Null unless a grammar has parsed the word. */
  tree: TreeNode[] | null;
  /** In order of reduction. A machine without a matrix has none. */
  chains: Chain[];
  /** The pairs of μ: `left` and `right` of each chain. */
  mu: [number, number][];
}

/** A move, and the configuration after it. */
export interface Step {
  kind: MoveKind;
  state: string;
  lettersRead: number;
  /** From the top, without the bottom. Null unless the option `stacks` is set. */
  stack: StackEntry[] | null;
}

export interface StackEntry {
  symbol: string;
  /** The state that an OPA stacked with the letter. */
  state: string | null;
}

export interface TreeNode {
  symbol: string;
  /** The rule that gives its children, as in `E -> E + T`. Null for a letter. */
  rule: string | null;
  /** An index into the tree. Null for the root. */
  parent: number | null;
  depth: number;
  /** The letters below it are `trace.letters.slice(start, end)`. */
  start: number;
  end: number;
}

/** A part of the word that is reduced as one. Positions are those of `#word#`, so the letters count from 1. */
export interface Chain {
  left: number;
  /** The positions of its own letters. */
  spine: number[];
  right: number;
}

/** A word that a verb found. */
export interface Word {
  /** As it can be given to `trace` or `accepts`. The empty word is `ε`. */
  text: string;
  letters: string[];
}

/** How the left language relates to the right one. A word is null if none is known, or it is too long to spell. */
export interface Comparison {
  /** All but `unknown` are proved. */
  relation: "equal" | "subset" | "superset" | "incomparable" | "unknown";
  /** Whether some word is known to be in only one of them, which it can be even if the relation is unknown. */
  differs: boolean;
  onlyLeft: Word | null;
  onlyRight: Word | null;
  both: Word | null;
  /** The length up to which all words were searched. Null after a proof. */
  checkedUpTo: number | null;
}

/** `correct` is proved. `likely` means that no word up to a length tells the two apart. `detail` is a sentence. */
export type Grade =
  | { verdict: "correct"; detail: string }
  | { verdict: "likely"; detail: string; checkedUpTo: number }
  | {
      verdict: "wrong";
      detail: string;
      /** The shortest word found that tells them apart, unless it is too long to spell. */
      counterexample: Word | null;
      /** Whether the answer lacks that word, rather than having it. */
      missing: boolean;
    };
