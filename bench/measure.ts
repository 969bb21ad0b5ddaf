// What the benchmarks share.

export { askEngine } from "../tests/engine";

/** The folder of outside files, or nothing. A benchmark fails if it is named but lacks a file. */
export const OUTSIDE_DATA = process.env.OPL_TEST_DATA;

export function quantile(values, part) {
  return [...values].sort((one, other) => one - other)[Math.floor(values.length * part)];
}

export const median = (values) => quantile(values, 0.5);

/** Prints a measurement beside its target. A missed target is reported, and fails nothing. */
export function report(what, value, unit, target?) {
  const outcome = target === undefined ? "" : `  (target: under ${target} ${unit}${value < target ? "" : ", MISSED"})`;
  console.log(`${what}: ${value.toFixed(value < 100 ? 1 : 0)} ${unit}${outcome}`);
}
