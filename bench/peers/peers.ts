// Lezer and tree-sitter on JSON, bundled into the page by `parser.bench.ts`.
// Each parses, and returns a check of its tree that is left out of the timing.

import { parser as lezer } from "@lezer/json";
import grammar from "tree-sitter-json/tree-sitter-json.wasm";
import { Language, Parser } from "web-tree-sitter";
import runtime from "web-tree-sitter/web-tree-sitter.wasm";

await Parser.init({ wasmBinary: runtime });
const treeSitter = new Parser().setLanguage(await Language.load(grammar));
const strict = lezer.configure({ strict: true });

window.peers = {
  Lezer(text) {
    const tree = strict.parse(text);
    return () => tree.length === text.length;
  },
  "tree-sitter"(text) {
    const tree = treeSitter.parse(text);
    return () => {
      const { hasError } = tree.rootNode;
      tree.delete();
      return !hasError;
    };
  },
};
