// The JavaScript package as its users get it: the tarball of `./dev package`, installed in an empty folder.

import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { startHost } from "../host";
import { test as base, example, expect, run } from "./outside";

const ARITHMETIC = "E -> E + T | T \n T -> e | ( E )";
const NESTED = "S -> a S b | a b";
const MIRROR = "S -> a S a | b S b | ε";
const INSTALLED = "node_modules/opl-playground-core";

const test = base.extend({
  project: [
    async ({ folder }, use) => {
      const tarballs = readdirSync("target/package-js").filter((name) => name.endsWith(".tgz"));
      expect(tarballs).toHaveLength(1);
      writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
      run(folder, "npm", ["install", "--offline", "--no-audit", "--no-fund", resolve("target/package-js", tarballs[0])]);
      await use(folder);
    },
    { scope: "worker" },
  ],
  opl: [
    async ({ project }, use) => {
      writeFileSync(join(project, "user.js"), 'export * from "opl-playground-core";');
      await use(await import(pathToFileURL(join(project, "user.js")).href));
    },
    { scope: "worker" },
  ],
});

function thrown(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error(`Nothing was thrown by ${work}`);
}

function node(project, code, ...options) {
  writeFileSync(join(project, "main.js"), code);
  return run(project, process.execPath, [...options, "main.js"]);
}

test("a grammar gives its sets, matrix, reasons and automaton", ({ opl: { Document } }) => {
  const grammar = Document.read(ARITHMETIC);
  expect(grammar).toMatchObject({ text: ARITHMETIC, kind: "grammar", letters: ["+", "e", "(", ")"] });
  expect(grammar.diagnostics).toEqual([{ severity: "note", message: "`e` is a terminal.", line: 2, column: 7, start: 22, end: 23 }]);
  expect(grammar.terminalSets()).toEqual([
    { nonterminal: "E", left: ["+", "e", "("], right: ["+", "e", ")"] },
    { nonterminal: "T", left: ["e", "("], right: ["e", ")"] },
  ]);
  expect(grammar.matrix()).toMatchObject({ letters: ["+", "e", "(", ")", "#"], conflicts: [] });
  expect(grammar.matrix().cells).toContainEqual({ left: "(", right: ")", relations: ["="], settled: false });
  expect(grammar.reasons("+", "(")).toEqual([{ relation: "<", rule: "E -> E + T", text: expect.stringContaining("+ stands before T") }]);
  expect(grammar.reasons("e", "e")).toEqual([]);

  const plus = { left: "+", right: "+" };
  expect(Document.read("E -> E + E | e").matrix().conflicts).toEqual([{ ...plus, relations: ["<", ">"], settled: false }]);
  expect(Document.read("%grammar\n%left +\nE -> E + E | e").matrix().cells).toContainEqual({ ...plus, relations: [">"], settled: true });

  expect(Document.read("S -> a").opa()).toEqual({
    states: ["⟨ε,ε⟩", "⟨a,ε⟩", "⟨S,ε⟩"],
    initialStates: ["⟨ε,ε⟩"],
    finalStates: ["⟨S,ε⟩"],
    transitions: [
      { kind: "push", from: "⟨ε,ε⟩", label: "a", to: "⟨a,ε⟩" },
      { kind: "pop", from: "⟨a,ε⟩", label: "⟨ε,ε⟩", to: "⟨S,ε⟩" },
    ],
    deterministic: true,
  });
});

test("a word gives its run, tree, chains and μ", ({ opl: { Document } }) => {
  const grammar = Document.read(NESTED);
  const trace = grammar.trace("aabb", { stacks: true });
  expect(trace).toMatchObject({ accepted: true, machine: "opa", letters: [..."aabb"], unknown: null, initialState: "⟨ε,ε⟩" });
  const rows = trace.steps.map((step) => `${step.kind} ${step.lettersRead} ${step.stack.map((entry) => entry.symbol).join("")}`);
  expect(rows).toEqual(["push 1 a", "push 2 aa", "shift 3 ba", "pop 3 a", "shift 4 b", "pop 4 "]);
  expect(trace.steps[0].stack).toEqual([{ symbol: "a", state: "⟨ε,ε⟩" }]);
  expect(trace.tree).toEqual([
    { symbol: "S", rule: "S -> a S b", parent: null, depth: 0, start: 0, end: 4 },
    { symbol: "a", rule: null, parent: 0, depth: 1, start: 0, end: 1 },
    { symbol: "S", rule: "S -> a b", parent: 0, depth: 1, start: 1, end: 3 },
    { symbol: "a", rule: null, parent: 2, depth: 2, start: 1, end: 2 },
    { symbol: "b", rule: null, parent: 2, depth: 2, start: 2, end: 3 },
    { symbol: "b", rule: null, parent: 0, depth: 1, start: 3, end: 4 },
  ]);
  expect(trace.chains).toEqual([{ left: 1, spine: [2, 3], right: 4 }, { left: 0, spine: [1, 4], right: 5 }]);
  expect(trace.mu).toEqual([[1, 4], [0, 5]]);

  expect([grammar.accepts("aabb"), grammar.accepts("aab"), grammar.accepts("")]).toEqual([true, false, false]);
  expect(grammar.treeSvg("aab")).toBeNull();
  expect(grammar.opaDot()).toMatch(/^digraph/);
  expect(Document.read(MIRROR).trace("abba", { machine: "earley" })).toMatchObject({ accepted: true, machine: "earley", mu: [] });
});

test("a tree of depth 50,000 survives JSON, and its stacks are refused", ({ opl: { Document } }) => {
  const [grammar, word] = [Document.read(NESTED), "a".repeat(50_000) + "b".repeat(50_000)];
  expect(thrown(() => grammar.trace(word, { stacks: true })).kind).toBe("too-large");
  const { tree } = JSON.parse(JSON.stringify(grammar.trace(word)));
  expect(tree.length).toBe(150_000);
  expect(tree[100_000]).toMatchObject({ symbol: "b", depth: 50_000 });
});

test("languages are compared and answers graded", ({ opl: { Document } }) => {
  const reference = Document.read(NESTED);
  expect(reference.compare(reference.convert("opa")).relation).toBe("equal");
  expect(reference.compare(Document.read("%regex a*b|a+b+"))).toEqual({
    relation: "subset",
    differs: true,
    onlyLeft: null,
    onlyRight: { text: "b", letters: ["b"] },
    both: { text: expect.stringMatching(/^a ?b$/), letters: ["a", "b"] },
    checkedUpTo: null,
  });
  expect(reference.grade("S -> a T b \n T -> a T b | ε")).toEqual({ verdict: "correct", detail: "Proved equal to the reference." });
  expect(reference.grade("S -> a S b | ε")).toMatchObject({ verdict: "wrong", counterexample: { text: "ε", letters: [] }, missing: false });
  expect(reference.grade("S -> a b")).toMatchObject({ verdict: "wrong", counterexample: { letters: [..."aabb"] }, missing: true });
  const likely = Document.read(MIRROR).grade("S -> a A | b B | ε \n A -> S a \n B -> S b");
  expect(likely.verdict).toBe("likely");
  expect(likely.checkedUpTo).toBeGreaterThan(8);
});

test("places count UTF-16 units", ({ opl: { Document, OplError } }) => {
  for (const symbol of ["😀", "é_", "\ud800_"]) {
    const error = thrown(() => Document.read(`%grammar\nS -> '${symbol}' 'a`));
    const place = { line: 2, column: 11, start: 19, end: 21 };
    expect(error).toBeInstanceOf(OplError);
    expect({ ...error }).toMatchObject({ name: "OplError", kind: "unreadable", ...place, diagnostics: [{ severity: "error", ...place }] });
    expect(error.message).toMatch(/^Line 2, column 11: This quote is never closed/);
  }
  expect(thrown(() => Document.read("%fsa\n%initial p\np a q\nq b p")).diagnostics.map(({ line }) => line)).toEqual([3, 4]);

  const faces = Document.read("%grammar\nS -> '😀' S | a");
  expect(faces.trace("😀😀?a")).toMatchObject({ accepted: false, letters: ["😀", "😀"], unknown: { line: 1, column: 5, start: 4 } });
  expect(faces.accepts("😀?")).toBe(false);
});

test("each error has its kind, and leaves the package usable", ({ opl: { Document } }) => {
  const grammar = Document.read(NESTED);
  const exploding = Document.read(`%regex (a|b)*a${"(a|b)".repeat(20)}`);
  for (const [kind, work] of [
    ["unreadable", () => grammar.grade("%opa")],
    ["conflict", () => Document.read(MIRROR).opa()],
    ["unsupported", () => grammar.convert("regex")],
    ["bad-argument", () => grammar.convert("poem")],
    ["bad-argument", () => grammar.trace("ab", { machine: "abacus" })],
    ["bad-argument", () => grammar.reasons("a", "z")],
    ["too-large", () => Document.read(" ".repeat(3 << 20))],
    ["over-budget", () => exploding.convert("deterministic")],
  ]) {
    expect(thrown(work).kind, String(work)).toBe(kind);
    expect(grammar.accepts("ab")).toBe(true);
  }
  expect(thrown(() => exploding.convert("deterministic", { budget: 2 })).message).toContain("budget of 1,000,000 states");

  for (const [type, message, work] of [
    [TypeError, "The text must be a string, but is of type Buffer.", () => Document.read(Buffer.from(NESTED))],
    [TypeError, "The word must be a string, but is of type undefined.", () => grammar.trace()],
    [TypeError, "The answer must be a Document or a string, but is null.", () => grammar.grade(null)],
    [TypeError, "The options must be an object", () => grammar.opa(4)],
    [TypeError, "The budget must be a number", () => grammar.opa({ budget: "4" })],
    [TypeError, "The machine must be a string", () => grammar.trace("ab", { machine: 1 })],
    [TypeError, "must be a boolean", () => grammar.trace("ab", { stacks: 1 })],
    [RangeError, "The budget must be a whole number", () => grammar.opa({ budget: 1.5 })],
    [RangeError, "The budget must be a whole number", () => grammar.opa({ budget: 2 ** 32 })],
  ]) {
    expect(work).toThrow(type);
    expect(work).toThrow(message);
  }
});

test("it recovers from running out of memory", ({ project }) => {
  const code = `
    import { Document } from "opl-playground-core";
    const grammar = Document.read("${NESTED}");
    for (let round = 0; round < 5; round++) {
      try {
        Document.read("%regex (a|b)*a" + "(a|b)".repeat(17)).convert("deterministic");
      } catch (error) {
        console.log(error.message, grammar.trace("a".repeat(5000) + "b".repeat(5000)).accepted);
      }
    }`;
  // 16 MB. What a trapped instance had taken would stay taken.
  const output = node(project, code, "--wasm-max-mem-pages=256");
  expect(output).toBe("The engine ran out of memory, or met a bug. Later calls are not affected. true\n".repeat(5));
});

test("a grader's memory does not grow with its hand-ins", ({ project }) => {
  const code = `
    import { Document } from "opl-playground-core";
    const reference = Document.read("${NESTED}");
    const verdicts = { correct: 0, wrong: 0 };
    function mark(from, to) {
      for (let n = from; n < to; n++) {
        const text = "%grammar\\n// " + "x".repeat(10_000) + n + "\\nS -> a S b | " + (n % 4 ? "a b" : "c");
        verdicts[reference.grade(Document.read(text)).verdict]++;
      }
      gc();
      gc();
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    }
    const before = mark(0, 200);
    console.log(JSON.stringify({ growth: mark(200, 2000) - before, verdicts }));`;
  const { growth, verdicts } = JSON.parse(node(project, code, "--expose-gc"));
  expect(verdicts).toEqual({ correct: 1500, wrong: 500 });
  // The texts alone are 18 MB.
  expect(growth).toBeLessThan(4 << 20);
});

test("it agrees with the command line on the examples", ({ opl: { Document, OplError } }) => {
  test.slow();
  const files = readdirSync("static/examples", { recursive: true }).filter((name) => /\.(?!json)\w+$/.test(name));
  const paths = files.sort().map((name) => join("static/examples", name));
  const cli = (command, ...args) => {
    const { stdout, error } = spawnSync("target/debug/opl", [command, "--json", "--", ...args], { encoding: "utf8", maxBuffer: 1 << 28 });
    if (error) throw error;
    return JSON.parse(stdout);
  };
  const agreed = { matrix: 0, trace: 0, compare: 0, grade: 0 };
  const agree = (command, args, ours) => {
    const theirs = cli(command, ...args);
    try {
      for (const [field, value] of Object.entries(ours())) expect(theirs[field], `${field} of ${command} ${args}`).toEqual(value);
      agreed[command]++;
    } catch (error) {
      if (!(error instanceof OplError)) throw error;
      // A grammar that is not in operator form has a report, without a matrix.
      if (theirs.matrix !== null) expect(theirs.error?.message, `${command} ${args}`).toBe(error.message);
    }
  };
  for (const path of paths) {
    const document = Document.read(readFileSync(path, "utf8"));
    agree("matrix", [path], () => {
      const { cells, conflicts } = document.matrix();
      const matrix = {};
      for (const { left, right, relations } of cells) (matrix[left] ??= {})[right] = relations.join("");
      return { matrix, conflicts: conflicts.map(({ left, right }) => [left, right]) };
    });
    // Its shortest word other than ε, and its letters in a row, which it mostly rejects.
    for (const word of [document.compare("%regex ε").onlyLeft?.text ?? "", document.letters.join(" ")]) {
      agree("trace", [path, word], () => {
        const { accepted, reason, machine, mu, steps } = document.trace(word);
        return { accepted, reason, machine, mu, moves: steps.map((step) => step.kind) };
      });
    }
  }
  const reference = "static/examples/precedence/arithmetic.opg";
  for (const path of paths.filter((path) => path.includes("precedence"))) {
    const [left, right] = [reference, path].map((path) => Document.read(readFileSync(path, "utf8")));
    agree("compare", [reference, path], () => {
      const { relation, onlyLeft, onlyRight, both } = left.compare(right);
      return { relation, only_left: onlyLeft?.letters ?? null, only_right: onlyRight?.letters ?? null, both: both?.letters ?? null };
    });
    agree("grade", [reference, path], () => {
      const { verdict, detail, counterexample } = left.grade(right);
      return { verdict, detail, counterexample: counterexample?.text ?? null };
    });
  }
  expect(Math.min(agreed.matrix, agreed.trace)).toBeGreaterThan(30);
  expect(Math.min(agreed.compare, agreed.grade)).toBeGreaterThan(5);
});

test("the examples of both READMEs print what they say", ({ project }) => {
  for (const page of ["README.md", join(project, INSTALLED, "README.md")]) {
    const { code, output } = example(page, "js");
    expect(node(project, code)).toBe(output);
  }
});

test("the types suit a strict consumer, and name all that the engine does", ({ project, opl: { Document } }) => {
  const grammar = Document.read(NESTED);
  const record = (work) => thrown(work).message.match(/are: (.*)\.$/)[1].split(", ").map((name) => `"${name}": 1`);
  const code = `
    import { Document, OplError, type Machine, type Target, type Trace } from "opl-playground-core";
    const grammar = Document.read("${NESTED}");
    export const trace: Trace = ${JSON.stringify(grammar.trace("ab", { stacks: true }))};
    export const targets: Record<Target, 1> = { ${record(() => grammar.convert("?"))} };
    export const machines: Record<Machine, 1> = { ${record(() => grammar.trace("", { machine: "?" }))} };
    const grade = grammar.grade("S -> a b", { budget: 2 });
    export const word: string | undefined = grade.verdict === "wrong" ? grade.counterexample?.text : undefined;
    export const line = (error: unknown) => error instanceof OplError && error.kind === "unreadable" && error.line;
    // @ts-expect-error: a word is a string.
    grammar.trace(["a", "b"]);`;
  writeFileSync(join(project, "consumer.ts"), code);
  const options = ["--strict", "--noEmit", "--module", "nodenext", "--lib", "es2022"];
  expect(run(project, resolve("node_modules/.bin/tsc"), [...options, "consumer.ts"])).toBe("");
});

test("it carries its licences, and no code for threads", ({ project }) => {
  const read = (name) => readFileSync(join(project, INSTALLED, name), "latin1");
  expect(read("LICENSE")).toContain("MIT");
  expect(read("licences.txt")).toMatch(/^regex-automata .*MIT/m);
  expect(read("licences.txt")).not.toMatch(/^(yew|web-sys) /m);
  // Rayon reads this variable when it starts.
  expect(read("opl.wasm").includes("RAYON_NUM_THREADS")).toBe(false);
});

test("it runs in a plain page, on a host with no special headers and a wrong MIME type", async ({ project, page }) => {
  const html = `<!doctype html><link rel="icon" href="data:,"><body><script type="module">
    import { Document } from "./${INSTALLED}/index.js";
    const grammar = Document.read(${JSON.stringify(ARITHMETIC)});
    document.body.innerHTML = grammar.matrixSvg() + grammar.treeSvg("e+e") + grammar.chainsSvg("e+e");
    document.title = grammar.grade(grammar.convert("opa")).verdict;
  </script>`;
  writeFileSync(join(project, "index.html"), html);
  const host = await startHost({ root: project, folder: "/course/", isolated: false });
  try {
    await page.route("**/*.wasm", async (route) => route.fulfill({ response: await route.fetch(), contentType: "text/plain" }));
    await page.goto(host.url);
    await expect(page).toHaveTitle("correct");
    expect(await page.evaluate(() => [crossOriginIsolated, typeof SharedArrayBuffer])).toEqual([false, "undefined"]);
    await expect(page.locator("svg")).toHaveText([/⋖/, /E.*T/s, /#.*e.*\+.*e.*#/s]);

    await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
    const [error] = await Promise.all([page.waitForEvent("pageerror"), page.reload()]);
    expect(error.message).toMatch(/Cannot load .*opl\.wasm: status 404/);
  } finally {
    host.stop();
  }
});
