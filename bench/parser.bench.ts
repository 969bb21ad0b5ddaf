// The parallel parser against its peers, natively and in Chromium. `docs/performance.md` gives the method.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

import { build } from "esbuild";

import { expect, test } from "../tests/site";
import { askEngine, median, OUTSIDE_DATA, quantile } from "./measure";

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const FOLDER = resolve("target/bench");
const FILES = ["canada", "citm_catalog", "twitter"];
const GRAMMAR = { text: readFileSync("core/src/parser/grammars/json.opg", "utf8"), settings: {} };

let inputs;

const ratio = (value, least = 0) => `${value.toFixed(value < 20 ? 2 : 0)}×${value < least ? " MISSED" : ""}`;
const percent = (share, least = 0) => `${(100 * share).toFixed(share < 0.1 ? 2 : 0)}%${share < least ? " MISSED" : ""}`;
const speed = (bytes, seconds) => (bytes / 1e6 / seconds).toFixed(bytes / seconds < 2e7 ? 1 : 0);

const SHARE_ROWS = {
  "Share of the gain of two independent parses (90%)": ({ shares_of_gain }) => percent(median(shares_of_gain), 0.9),
  "… its quartiles": ({ shares_of_gain }) => [0.25, 0.75].map((part) => percent(quantile(shares_of_gain, part))).join(", "),
};

/** Prints a Markdown table with a column for each input. */
function table(title, results, rows) {
  const line = (cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log();
  line([title, ...results.map(({ name }) => name)]);
  line(["---", ...results.map(() => "---:")]);
  for (const [label, cell] of Object.entries(rows)) line([label, ...results.map(cell)]);
}

/** Amdahl's law, with the chunks handed out whole. */
function estimate({ serial, chunks }, threads) {
  return ratio(1 / (serial + ((1 - serial) * Math.ceil(chunks / threads)) / chunks));
}

test.beforeAll(() => {
  test.setTimeout(0);
  const files = OUTSIDE_DATA ? FILES.map((name) => `${OUTSIDE_DATA}/json-bench/${name}.json`) : [];
  if (!OUTSIDE_DATA) console.log(`OPL_TEST_DATA is not set, so generated inputs stand in for ${FILES.join(", ")}.`);
  mkdirSync(FOLDER, { recursive: true });
  const cargo = ["run", "--quiet", "--release", "--manifest-path", "bench/native/Cargo.toml", "--target-dir", `${FOLDER}/build`];
  const output = execFileSync("cargo", [...cargo, String(ROUNDS), FOLDER, ...files], { stdio: ["ignore", "pipe", "inherit"] });
  inputs = String(output).trim().split("\n").map((line) => JSON.parse(line));
});

test("natively", () => {
  const rate = (runner) => (input) => speed(input.bytes, input.seconds[runner]);
  table("Native", inputs, {
    "1 thread, MB/s": rate("one"),
    "2 threads, MB/s": rate("two"),
    "Bison with Flex, MB/s": rate("bison"),
    "`serde_json`, MB/s": rate("serde_json"),
    "`simd-json`, MB/s": rate("simd_json"),
    "1 thread against Bison (target 1.5×)": ({ seconds }) => ratio(seconds.bison / seconds.one, 1.5),
    "2 threads against Bison (2.3×)": ({ seconds }) => ratio(seconds.bison / seconds.two, 2.3),
    "Speed-up on 2 threads": ({ seconds }) => ratio(seconds.one / seconds.two),
    ...SHARE_ROWS,
    "Edit in 10 MB against a full parse (100×)": ({ edit }) => ratio(edit.full / edit.all, 100),
    "… where the text stays valid": ({ edit }) => ratio(edit.full / edit.valid),
    "… where it breaks or is mended": ({ edit }) => ratio(edit.full / edit.breaking),
    "Peak bytes a token at 10 and 100 MB (16)": ({ bytes_per_token: peaks }) =>
      peaks.map((peak) => `${peak.toFixed(1)}${peak > 16 ? " MISSED" : ""}`).join(", "),
    "Lexing's share of the time": ({ shares }) => percent(shares.lexing),
    "Serial share": ({ shares }) => percent(shares.serial),
    "*Estimated* speed-up on 8 and 32 threads": ({ shares }) => [8, 32].map((threads) => estimate(shares, threads)).join(", "),
  });
});

/** A race on two threads for each number of rounds. */
async function races(page, path, roundsOfEach) {
  await page.getByLabel("File to parse").setInputFiles(path);
  const file = await page.evaluateHandle(() => window.chosen);
  const bytes = await file.evaluate((file) => file.size);
  const subject = { setup: { grammar: GRAMMAR, input: { File: { id: 0, bytes } } }, file };
  const questions = roundsOfEach.map((rounds, attempt) => ["race", { subject, threads: 2, rounds, attempt }]);
  return (await askEngine(page, questions, "threaded")).map(({ answer }) => {
    expect(answer.has_tree).toBe(true);
    const [one, two] = answer.measurements;
    return { bytes, one: one.seconds, two: two.seconds, independent: two.independent, json: answer.json_parse };
  });
}

/** The best of three, for each peer, on the file last chosen. */
function timePeers(page) {
  return page.evaluate(async () => {
    const text = await window.chosen.text();
    const time = (parse) => {
      const start = performance.now();
      const isValid = parse(text);
      const seconds = (performance.now() - start) / 1e3;
      if (!isValid()) throw new Error("A peer rejected the input.");
      return seconds;
    };
    return Object.fromEntries(Object.entries(window.peers).map(([name, parse]) => [name, Math.min(time(parse), time(parse), time(parse))]));
  });
}

test("in Chromium", async ({ page }) => {
  execFileSync("npm", ["ci", "--no-audit", "--no-fund", "--ignore-scripts"], { cwd: "bench/peers" });
  const options = { bundle: true, format: "esm", loader: { ".wasm": "binary" }, external: ["fs/promises", "module", "node:*"], write: false };
  const { outputFiles } = await build({ entryPoints: ["bench/peers/peers.ts"], ...options });
  await page.goto("#/parallel/race");
  await page.addScriptTag({ type: "module", content: outputFiles[0].text });
  await page.waitForFunction(() => window.peers);
  await page.evaluate(() => addEventListener("change", ({ target }) => (window.chosen = target.files[0]), { capture: true }));

  const results = [];
  for (const { name, path, small_path } of inputs) {
    // Within a single round, the parse on two threads and the two independent ones are timed next to each other.
    const [large, ...single] = await races(page, path, [ROUNDS, ...Array(3 * ROUNDS).fill(1)]);
    const shares_of_gain = single.map(({ independent, two }) => independent / 2 / two);
    const [small] = await races(page, small_path, [ROUNDS]);
    results.push({ name, large, small, shares_of_gain, peers: await timePeers(page) });
  }
  table("Chromium", results, {
    "1 thread, MB/s": ({ large }) => speed(large.bytes, large.one),
    "2 threads, MB/s": ({ large }) => speed(large.bytes, large.two),
    "`JSON.parse`, MB/s": ({ large }) => speed(large.bytes, large.json),
    "Lezer, MB/s": ({ small, peers }) => speed(small.bytes, peers.Lezer),
    "tree-sitter, MB/s": ({ small, peers }) => speed(small.bytes, peers["tree-sitter"]),
    "2 threads against `JSON.parse` (target 1×)": ({ large }) => ratio(large.json / large.two, 1),
    "Speed-up on 2 threads": ({ large }) => ratio(large.one / large.two),
    ...SHARE_ROWS,
    "2 threads against Lezer (15×)": ({ small, peers }) => ratio(peers.Lezer / small.two, 15),
    "2 threads against tree-sitter (15×)": ({ small, peers }) => ratio(peers["tree-sitter"] / small.two, 15),
    "1 thread against Lezer and tree-sitter": ({ small, peers }) => Object.values(peers).map((peer) => ratio(peer / small.one)).join(", "),
  });
});
