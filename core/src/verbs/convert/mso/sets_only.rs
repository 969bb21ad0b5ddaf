//! The paper's translation to set variables: a position becomes a set with one member, and a letter a the set W_a.
//!
//! The result is a document. Its first definitions give the basic predicates their meaning, and only these mention
//! positions; the other abbreviations, and the translated formula after them, are built from the basic ones and ⊆.

use index_vec::IndexVec;

use super::of_automaton::Suffixes;
use crate::logic::formula::{Base, DefinitionId, Formula, Kind, Logic, NodeId, Predicate, Quantifier, Term, Variable};
use crate::notation::formula::{letter_name, print_header};
use crate::symbols::{Names, OrderedMap, Terminal};

struct Translation<'a> {
    formula: &'a Formula,
    /// All names of the result, which are distinct.
    names: Names<Variable>,
    variables: IndexVec<Variable, String>,
    definitions: IndexVec<DefinitionId, String>,
    letter_suffixes: Suffixes,
    letters: OrderedMap<Terminal, String>,
    /// By the name that each would like: the name that it got, and its text.
    helpers: OrderedMap<String, (String, String)>,
    /// How many sets have been made up for terms such as `x+1`.
    terms: usize,
}

/// The text of the translated document.
pub fn translate(formula: &Formula) -> String {
    let alphabet = formula.logic.alphabet();
    let letter_suffixes = Suffixes::of("Letter", alphabet.letters().map(|letter| alphabet.name(letter)));
    let (names, variables, definitions, letters, helpers) = Default::default();
    let mut translation =
        Translation { formula, names, variables, definitions, letter_suffixes, letters, helpers, terms: 0 };
    for letter in alphabet.letters() {
        translation.names.intern(alphabet.name(letter));
    }
    if let Logic::Matching(_, name) = &formula.logic {
        translation.names.intern(name);
    }
    translation.definitions =
        formula.definitions.iter().map(|definition| translation.fresh(&definition.name)).collect();
    // Variables of one name keep one name, so each still hides just what it hid.
    let mut renamed = OrderedMap::default();
    let mut rename = |name| renamed.entry(name).or_insert_with(|| translation.fresh(&capitalized(name))).clone();
    translation.variables = formula.names.iter().map(|name| rename(name.as_str())).collect();
    let body = match formula.free[..] {
        [] => translation.node(formula.root()),
        _ => translation.quantified(Quantifier::Exists, &formula.free, formula.root()),
    };

    let comment = "Set variables only. Positions remain only where the basic predicates are given their meaning.";
    let mut text = print_header(&formula.logic, formula.has_empty_word, comment);
    text.extend(translation.helpers.values().map(|(_, definition)| definition.as_str()));
    let sets = Vec::from_iter(translation.letters.values().map(String::as_str)).join(", ");
    let meaning = |(&letter, set)| format!(" & (forall x: x in {set} <-> {}(x))", letter_name(alphabet, letter));
    let meanings: String = translation.letters.iter().map(meaning).collect();
    match meanings.strip_prefix(" & ") {
        Some(meanings) => format!("{text}exists {sets}: {meanings} &\n({body})\n"),
        None => format!("{text}exists W: true &\n({body})\n"),
    }
}

/// In a translated document, the translation proper: the last conjunct under the sets of the letters.
pub fn proper(translated: &Formula) -> NodeId {
    let conjunction = translated.parts(translated.past_definitions(translated.root()))[0];
    translated.parts(conjunction).last().copied().unwrap_or(conjunction)
}

fn capitalized(name: &str) -> String {
    let mut characters = name.chars();
    match characters.next().and_then(|first| first.to_uppercase().next()).filter(|first| first.is_uppercase()) {
        Some(first) => format!("{first}{}", characters.as_str()),
        None => format!("X{name}"),
    }
}

impl Translation<'_> {
    fn fresh(&mut self, name: &str) -> String {
        let index = self.names.fresh(name.trim_end_matches(['\'', '′']));
        self.names.name(index).to_owned()
    }

    /// The name of an abbreviation, which is defined when it is first needed.
    fn helper(&mut self, name: &str, parameters: &str, body: impl FnOnce(&mut Self) -> String) -> String {
        if !self.helpers.contains_key(name) {
            let (body, own) = (body(self), self.fresh(name));
            let definition = format!("let {own}({parameters}) := {body};\n");
            self.helpers.insert(name.to_owned(), (own, definition));
        }
        self.helpers[name].0.clone()
    }

    fn singleton(&mut self, set: &str) -> String {
        let body = "exists Y: Y sub X & Y != X & !exists Z: Z sub X & Z != Y & Z != X";
        format!("{}({set})", self.helper("Sing", "X", |_| body.to_owned()))
    }

    /// A relation between the members of two singletons.
    fn basic(&mut self, name: &str, relation: &str) -> String {
        self.helper(name, "X, Y", |_| format!("exists x, y: x in X & y in Y & {relation}"))
    }

    /// Y is that far after X. Halving keeps the definitions few.
    fn distance(&mut self, distance: u32) -> String {
        if distance == 1 {
            return self.basic("Succ", "succ(x, y)");
        }
        self.helper(&format!("Succ{distance}"), "X, Y", |own| {
            let (first, second) = (own.distance(distance / 2), own.distance(distance - distance / 2));
            format!("exists Z: {} & {first}(X, Z) & {second}(Z, Y)", own.singleton("Z"))
        })
    }

    fn end(&mut self, is_last: bool) -> String {
        let (name, pair) = if is_last { ("Last", "X, Y") } else { ("First", "Y, X") };
        self.helper(name, "X", |own| format!("!exists Y: {} & {}({pair})", own.singleton("Y"), own.distance(1)))
    }

    /// Y is in every set that holds the successors of X and of its own members.
    fn less(&mut self) -> String {
        self.helper("Less", "X, Y", |own| {
            let (u, v, succ) = (own.singleton("U"), own.singleton("V"), own.distance(1));
            format!("forall Z: (forall U, V: {u} & {v} & {succ}(U, V) & (U = X | U sub Z) -> V sub Z) -> Y sub Z")
        })
    }

    fn enclosed(&mut self, node: NodeId) -> String {
        let text = self.node(node);
        if matches!(self.formula.nodes[node].kind, Kind::Not(_)) { text } else { format!("({text})") }
    }

    fn joined(&mut self, parts: &[NodeId], connective: &str) -> String {
        Vec::from_iter(parts.iter().map(|&part| self.enclosed(part))).join(connective)
    }

    fn node(&mut self, node: NodeId) -> String {
        let formula = self.formula;
        match &formula.nodes[node].kind {
            Kind::Atom(predicate, terms) => self.atom_of_terms(*predicate, terms),
            Kind::Not(part) => format!("!({})", self.node(*part)),
            Kind::And(parts) => self.joined(parts, " & "),
            Kind::Or(parts) => self.joined(parts, " | "),
            Kind::Implies(parts) => self.joined(parts, " -> "),
            Kind::Iff(parts) => self.joined(parts, " <-> "),
            Kind::Quantified(quantifier, variables, body) => self.quantified(*quantifier, variables, *body),
            Kind::Let(definitions, body) => {
                let definitions: String = definitions.iter().map(|&id| self.definition(id)).collect();
                definitions + &self.node(*body)
            }
        }
    }

    fn list(&self, variables: &[Variable]) -> String {
        Vec::from_iter(variables.iter().map(|&variable| self.variables[variable].as_str())).join(", ")
    }

    fn definition(&mut self, id: DefinitionId) -> String {
        let definition = &self.formula.definitions[id];
        let parameters = if definition.parameters.is_empty() {
            String::new()
        } else {
            format!("({})", self.list(&definition.parameters))
        };
        let body = self.node(definition.body);
        format!("let {}{parameters} := {body};\n", self.definitions[id])
    }

    fn quantified(&mut self, quantifier: Quantifier, variables: &[Variable], body: NodeId) -> String {
        let formula = self.formula;
        let positions = variables.iter().filter(|&&variable| !formula.is_set(variable));
        let guard =
            Vec::from_iter(positions.map(|&position| self.singleton(&self.variables[position].clone()))).join(" & ");
        let (word, connective) = if quantifier == Quantifier::Exists { ("exists", "&") } else { ("forall", "->") };
        let body = match &formula.nodes[body].kind {
            _ if guard.is_empty() => self.node(body),
            Kind::And(_) => format!("{guard} {connective} {}", self.node(body)),
            _ => format!("{guard} {connective} {}", self.enclosed(body)),
        };
        format!("{word} {}: {body}", self.list(variables))
    }

    fn atom_of_terms(&mut self, predicate: Predicate, terms: &[Term]) -> String {
        let (mut named, mut conjuncts, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for term in terms {
            let mut another = |own: &mut Self, relation: &dyn Fn(&str) -> String| {
                own.terms += 1;
                let set = own.fresh(&format!("T{}", own.terms));
                conjuncts.extend([own.singleton(&set), relation(&set)]);
                named.push(set.clone());
                set
            };
            let base = match term.base {
                Base::Variable(variable) => self.variables[variable].clone(),
                end => {
                    let end = self.end(end == Base::Last);
                    another(self, &|set| format!("{end}({set})"))
                }
            };
            let distance = (term.offset != 0).then(|| self.distance(term.offset.unsigned_abs()));
            arguments.push(match distance {
                Some(distance) if term.offset > 0 => another(self, &|set| format!("{distance}({base}, {set})")),
                Some(distance) => another(self, &|set| format!("{distance}({set}, {base})")),
                None => base,
            });
        }
        let atom = self.atom(predicate, &arguments);
        if named.is_empty() { atom } else { format!("exists {}: {} & {atom}", named.join(", "), conjuncts.join(" & ")) }
    }

    fn letter_set(&mut self, letter: Terminal) -> String {
        if !self.letters.contains_key(&letter) {
            let name =
                letter.index().checked_sub(1).map_or("W_end".to_owned(), |index| self.letter_suffixes.name("W", index));
            let set = self.fresh(&name);
            self.letters.insert(letter, set);
        }
        self.letters[&letter].clone()
    }

    fn atom(&mut self, predicate: Predicate, arguments: &[String]) -> String {
        let (first, second) =
            (arguments.first().map_or("", String::as_str), arguments.get(1).map_or("", String::as_str));
        let name = match predicate {
            Predicate::Truth(truth) => return truth.to_string(),
            Predicate::Letter(letter) => return format!("{first} sub {}", self.letter_set(letter)),
            Predicate::In | Predicate::Subset => return format!("{first} sub {second}"),
            Predicate::NotIn => return format!("!{first} sub {second}"),
            Predicate::Equal => return format!("{first} = {second}"),
            Predicate::Unequal => return format!("{first} != {second}"),
            Predicate::Greater => return format!("{}({second}, {first})", self.less()),
            Predicate::AtMost => return format!("!{}({second}, {first})", self.less()),
            Predicate::AtLeast => format!("!{}", self.less()),
            Predicate::Less => self.less(),
            Predicate::Successor => self.distance(1),
            Predicate::First | Predicate::Last => self.end(predicate == Predicate::Last),
            Predicate::Related(relation) => {
                let name = ["Yields", "Equals", "Takes"][relation as usize];
                self.basic(name, &format!("x {} y", relation.sign()))
            }
            Predicate::Mu => self.basic("Mu", "mu(x, y)"),
            Predicate::Match => match &self.formula.logic {
                Logic::Matching(_, name) => self.basic("Match", &format!("{name}(x, y)")),
                _ => self.basic("Match", "match(x, y)"),
            },
            Predicate::Tree => self.helper("Handle", "X, Z, V, Y", |_| {
                "exists x, z, v, y: x in X & z in Z & v in V & y in Y & Tree(x, z, v, y)".to_owned()
            }),
            Predicate::Defined(id) => self.definitions[id].clone(),
        };
        if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) }
    }
}
