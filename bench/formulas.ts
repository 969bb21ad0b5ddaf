// Growing families of sentences over {a, b}, in a part of the syntax that translates to MONA's word for word.

const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const all = (parts) => parts.map((part) => `(${part})`).join(" & ");
const names = (stem, count) => upTo(count).map((index) => `${stem}${index}`);
const PRIMES = [2, 3, 5, 7, 11];

/** The sets X and Y add up to Z as binary numbers, lowest digit first, without overflow. */
function sum(X, Y, Z) {
  const [x, y, carry] = [`p in ${X}`, `p in ${Y}`, "p in C"];
  const out = `((${x} & ${y}) | (${x} & ${carry}) | (${y} & ${carry}))`;
  const digit = `forall p: p in ${Z} <-> ((${x} <-> ${y}) <-> ${carry})`;
  return `exists C: ${all([`forall p: first(p) -> !(${carry})`, digit, `forall p, q: succ(p, q) -> (q in C <-> ${out})`, `forall p: last(p) -> !${out}`])}`;
}

/** The terms, added from the left, give `result`. */
function total(terms, result) {
  const partial = `${result}${terms.length}`;
  return terms.length === 2 ? sum(...terms, result) : `exists ${partial}: ${all([total(terms.slice(0, -1), partial), sum(partial, terms.at(-1), result)])}`;
}

export const FAMILIES = [
  {
    name: "The n-th letter from the end is a",
    sizes: [12, 14, 16],
    sentence: (n) => `exists x, y: a(x) & y = x + ${n - 1} & last(y)`,
  },
  {
    name: "The first n letters are repeated",
    sizes: [9, 11, 13],
    sentence: (n) => all(upTo(n).map((i) => `exists x, y: x = ${i} & y = ${i + n} & (a(x) <-> a(y))`)),
  },
  {
    name: "An n-bit counter ends at its maximum",
    sizes: [7, 8, 9],
    sentence(n) {
      const bits = names("B", n);
      const carry = (i) => all(["true", ...bits.slice(0, i).map((bit) => `x in ${bit}`)]);
      const clauses = bits.flatMap((bit, i) => [
        `forall x: first(x) -> !(x in ${bit})`,
        `forall x, y: succ(x, y) -> ((${carry(i)}) <-> !(x in ${bit} <-> y in ${bit}))`,
      ]);
      return `exists ${bits.join(", ")}: ${all([...clauses, `forall x: last(x) -> ${carry(n)}`])}`;
    },
  },
  {
    name: "The number of a's is divisible by the first n primes",
    sizes: [3, 4, 5],
    sentence: (n) =>
      all(
        PRIMES.slice(0, n).map((prime) => {
          const sets = names("R", prime);
          const after = (i, position, set) => `((a(x) -> ${position} in ${set((i + 1) % prime)}) & (!a(x) -> ${position} in ${set(i)}))`;
          const clauses = sets.flatMap((own, i) => [
            ...sets.slice(0, i).map((other) => `forall x: !(x in ${own} & x in ${other})`),
            `forall x, y: succ(x, y) & x in ${own} -> ${after(i, "y", (j) => sets[j])}`,
          ]);
          const end = `exists x: last(x) & ((a(x) & x in ${sets.at(-1)}) | (!a(x) & x in R0))`;
          return `exists ${sets.join(", ")}: ${all(["exists x: first(x) & x in R0", ...clauses, end])}`;
        }),
      ),
  },
  {
    name: "A sum of n numbers is the same from either end",
    sizes: [16, 32, 64],
    sentence(n) {
      const terms = names("X", n);
      return `forall ${terms.join(", ")}, S: (${total(terms, "S")}) <-> (${total([...terms].reverse(), "S")})`;
    },
  },
  {
    name: "Some set is closed under a chain of n inclusions",
    sizes: [12, 14, 16],
    sentence(n) {
      const sets = names("X", n);
      const links = sets.slice(1).map((next, i) => `(${sets[i]} sub Y & ${sets[i]} != ${next}) -> ${next} sub Y`);
      return `exists Y: forall ${sets.join(", ")}: ${all(links)}`;
    },
  },
];

export const forOpl = (sentence) => `%mso\n%alphabet a b\n%formula\n${sentence}\n`;

/** A is the set of the positions that hold a. A quantifier's variables are all positions or all sets. */
export function forMona(sentence) {
  const translated = sentence
    .replace(/(exists|forall) (\w)/g, (_, word, first) => `${word === "exists" ? "ex" : "all"}${/[A-Z]/.test(first) ? 2 : 1} ${first}`)
    .replace(/\ba\((\w+)\)/g, "($1 in A)")
    .replace(/succ\((\w+), (\w+)\)/g, "($2 = $1 + 1)")
    .replace(/first\((\w+)\)/g, "($1 = 0)")
    .replace(/last\((\w+)\)/g, "(all1 t: t <= $1)")
    .replaceAll("->", "=>")
    .replaceAll("!", "~");
  return `m2l-str;\nvar2 A;\n${translated};\n`;
}
