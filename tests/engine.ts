// Questions straight to an engine worker, past the page.

/**
 * Asks a fresh engine worker each `[name, question]` in turn, as the page does, and returns `{ milliseconds, answer }`
 * for each. The page must be open. The engine remembers recent documents, so repeats need texts that differ.
 */
export function askEngine(page, questions, lane = "costly") {
  return page.evaluate(
    async ([questions, name]) => {
      const worker = new Worker(oplGlue.siteFile("engine-worker.js"), { type: "module", name });
      const reply = () =>
        new Promise((resolve, reject) => {
          worker.onmessage = ({ data }) => ("Crash" in data ? reject(new Error(data.Crash)) : "Progress" in data || resolve(data.Answer));
        });
      await reply();
      const results = [];
      for (const question of questions) {
        const start = performance.now();
        worker.postMessage(question);
        const answer = await reply();
        if ("Err" in answer) throw new Error(JSON.stringify(answer.Err));
        results.push({ milliseconds: performance.now() - start, answer: answer.Ok });
      }
      worker.terminate();
      return results;
    },
    [questions, lane],
  );
}
