//! Random grammars with meanings, and what they derive by the definitions.

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use crate::random::Random;

/// Parameters, and an atomic result.
#[derive(Clone, Copy, PartialEq)]
pub struct Type(&'static [Type], &'static str);

const E: Type = Type(&[], "e");
pub const T: Type = Type(&[], "t");
const PROPERTY: Type = Type(&[E], "t");
const QUANTIFIER: Type = Type(&[PROPERTY], "t");

const TYPES: [Type; 8] = [
    E,
    T,
    PROPERTY,
    QUANTIFIER,
    Type(&[E, E], "t"),
    Type(&[T], "t"),
    Type(&[E, PROPERTY], "t"),
    Type(&[QUANTIFIER], "t"),
];

const CONSTANTS: [(&str, Type); 9] = [
    ("a", E),
    ("b", E),
    ("rain", T),
    ("p", PROPERTY),
    ("that", Type(&[T], "e")),
    ("r", Type(&[E, E], "t")),
    ("and", Type(&[T, T], "t")),
    ("pair", Type(&[E, E], "e")),
    ("some", QUANTIFIER),
];

/// An η-long normal term: variables, a head and its arguments.
pub struct Expression(Vec<String>, String, Vec<Rc<Expression>>);

impl Expression {
    /// An almost linear term that uses all of `free`, unless the attempt nests too deep.
    fn attempt(
        random: &mut Random,
        ty: Type,
        free: &[(String, Type)],
        depth: usize,
    ) -> Option<Self> {
        let bound: Vec<_> = (0..ty.0.len()).map(|index| format!("v{depth}_{index}")).collect();
        let mut free =
            [free, &bound.iter().cloned().zip(ty.0.iter().copied()).collect::<Vec<_>>()].concat();
        let constants = CONSTANTS.map(|(name, ty)| (name.to_owned(), ty));
        let heads = free.iter().cycle().take(6 * free.len()).chain(&constants);
        let fits = |(name, head): &&(String, Type)| {
            head.1 == ty.1 && (!head.0.is_empty() || free.iter().all(|(other, _)| other == name))
        };
        let (head, Type(parameters, _)) =
            random.pick(&heads.filter(fits).cloned().collect::<Vec<_>>());
        free.retain(|(name, _)| *name != head);
        let mut shares = vec![Vec::new(); parameters.len()];
        for variable in free {
            let owner = random.below(shares.len());
            for (index, share) in shares.iter_mut().enumerate() {
                if index == owner || variable.1.0.is_empty() && random.percent(25) {
                    share.push(variable.clone());
                }
            }
        }
        let depth = depth.checked_sub(1)?;
        let argument =
            |(&ty, share): (_, Vec<_>)| Self::attempt(random, ty, &share, depth).map(Rc::new);
        Some(Self(bound, head, parameters.iter().zip(shares).map(argument).collect::<Option<_>>()?))
    }

    pub fn random(random: &mut Random, ty: Type, free: &[(String, Type)]) -> Rc<Self> {
        Rc::new((20..).find_map(|tries| Self::attempt(random, ty, free, tries / 10)).unwrap())
    }

    fn evaluate(self: Rc<Self>, scope: BTreeMap<String, Value>, bound: usize) -> Value {
        if let Some(name) = self.0.get(bound).cloned() {
            return Value::Function(Rc::new(move |argument| {
                let scope = scope.clone().into_iter().chain([(name.clone(), argument)]).collect();
                self.clone().evaluate(scope, bound + 1)
            }));
        }
        let constant = CONSTANTS.iter().find(|(name, _)| *name == self.1);
        let head = match constant {
            Some(&(name, ty)) => Value::neutral(name.into(), ty.0, Vec::new()),
            None => scope[&self.1].clone(),
        };
        self.2.iter().fold(head, |head, next| head.apply(next.clone().evaluate(scope.clone(), 0)))
    }

    /// The term as the product prints it.
    pub fn normal(self: Rc<Self>) -> String {
        self.evaluate(BTreeMap::new(), 0).print(T, &mut 0)
    }
}

/// Normalisation by evaluation. An atom prints itself, given the number of variables so far.
#[derive(Clone)]
enum Value {
    Function(Rc<dyn Fn(Value) -> Value>),
    Atom(Rc<dyn Fn(&mut usize) -> String>),
}

impl Value {
    fn apply(&self, argument: Self) -> Self {
        let Value::Function(function) = self else { panic!("terms are well typed") };
        function(argument)
    }

    fn neutral(head: String, parameters: &'static [Type], arguments: Vec<Self>) -> Self {
        if arguments.len() < parameters.len() {
            return Value::Function(Rc::new(move |next| {
                Self::neutral(head.clone(), parameters, [&arguments[..], &[next]].concat())
            }));
        }
        Value::Atom(Rc::new(move |count| {
            let printed = arguments.iter().zip(parameters).map(|(each, &ty)| each.print(ty, count));
            spell(&[], &head, &printed.collect::<Vec<_>>())
        }))
    }

    fn print(&self, ty: Type, count: &mut usize) -> String {
        let (mut body, mut names) = (self.clone(), Vec::new());
        for parameter in ty.0 {
            *count += 1;
            names.push(format!("x{count}"));
            body = body.apply(Self::neutral(format!("x{count}"), parameter.0, Vec::new()));
        }
        let Value::Atom(atom) = body else { panic!("terms are well typed") };
        spell(&names, &atom(count), &[])
    }
}

fn spell(variables: &[String], head: &str, arguments: &[String]) -> String {
    let list = |open, items: &[String], close| match items {
        [] => String::new(),
        _ => format!("{open}{}{close}", items.join(", ")),
    };
    format!("{}{head}{}", list("|", variables, "| "), list("(", arguments, ")"))
}

#[derive(Clone, Copy)]
enum Symbol {
    Letter(char),
    Part(usize, usize),
}

struct Rule {
    head: usize,
    components: Vec<Vec<Symbol>>,
    children: Vec<usize>,
    weight: f64,
    meaning: Option<Rc<Expression>>,
}

/// Clauses that may permute, copy and erase. Some nonterminals have no meaning.
pub struct Grammar {
    nonterminals: Vec<(usize, Option<Type>)>,
    rules: Vec<Rule>,
}

impl Grammar {
    /// Unless it is `recursive`, a rule only names later nonterminals.
    pub fn random(random: &mut Random, recursive: bool) -> Self {
        let mut nonterminals = vec![(1, Some(T))];
        nonterminals.extend(random.several(2..4, |r| (1 + r.below(2), Some(r.pick(&TYPES)))));
        nonterminals.push((1, None));
        let mut rules = Vec::new();
        for (head, &(fan_out, ty)) in nonterminals.iter().enumerate() {
            for number in 0..2 + random.below(2) {
                let first = if recursive && number > 0 && ty.is_some() { 0 } else { head + 1 };
                let choices = Vec::from_iter(first..nonterminals.len());
                let rank = if choices.is_empty() { 0..1 } else { usize::from(head == 0)..3 };
                let children = random.several(rank, |random| random.pick(&choices));
                let mut symbols = random.several(0..3, |r| Symbol::Letter(r.pick(&['a', 'b'])));
                for (child, &nonterminal) in children.iter().enumerate() {
                    for component in 0..nonterminals[nonterminal].0 {
                        let copies = random.pick(&[0, 1, 1, 1, 1, 1, 1, 1, 1, 2]);
                        symbols.extend(vec![Symbol::Part(child, component); copies]);
                    }
                }
                let mut components = vec![Vec::new(); fan_out];
                while !symbols.is_empty() {
                    components[random.below(fan_out)]
                        .push(symbols.remove(random.below(symbols.len())));
                }
                let free = children.iter().enumerate();
                let free: Vec<_> = free
                    .filter_map(|(at, &child)| Some((format!("c{at}"), nonterminals[child].1?)))
                    .collect();
                let meaning = ty.map(|ty| Expression::random(random, ty, &free));
                let weight = random.pick(&[1.0, 1.0, 0.5, 0.3]);
                rules.push(Rule { head, components, children, weight, meaning });
            }
        }
        Self { nonterminals, rules }
    }

    /// The sentence, meaning and weight of the derivations up to a height, or of `most` per rule.
    pub fn pairs(&self, height: usize, most: usize) -> Vec<(String, String, f64)> {
        type Derived = (Vec<String>, Option<Value>, f64);
        let mut known: Vec<Vec<Derived>> = vec![Vec::new(); self.nonterminals.len()];
        for _ in 0..height {
            let mut next = vec![Vec::new(); known.len()];
            for rule in &self.rules {
                let tuples = rule.children.iter().fold(vec![Vec::new()], |tuples, &child| {
                    let longer = |tuple: Vec<_>| {
                        known[child].iter().map(move |new| [&tuple[..], &[new]].concat())
                    };
                    tuples.into_iter().flat_map(longer).take(most).collect()
                });
                for children in tuples {
                    let text = |symbol: &Symbol| match *symbol {
                        Symbol::Letter(letter) => letter.to_string(),
                        Symbol::Part(child, component) => children[child].0[component].clone(),
                    };
                    let scope = children.iter().enumerate();
                    let scope =
                        scope.filter_map(|(at, child)| Some((format!("c{at}"), child.1.clone()?)));
                    next[rule.head].push((
                        rule.components
                            .iter()
                            .map(|symbols| symbols.iter().map(text).collect())
                            .collect(),
                        rule.meaning.clone().map(|term| term.evaluate(scope.collect(), 0)),
                        children.iter().map(|child| child.2).product::<f64>() * rule.weight,
                    ));
                }
            }
            known = next;
        }
        let pair = |(texts, value, weight): Derived| {
            (texts.concat(), value.unwrap().print(T, &mut 0), weight)
        };
        known.swap_remove(0).into_iter().map(pair).collect()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|parameter| write!(f, "({parameter}) -> "))?;
        f.write_str(self.1)
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments: Vec<_> = self.2.iter().map(ToString::to_string).collect();
        f.write_str(&spell(&self.0, &self.1, &arguments))
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        CONSTANTS.iter().try_for_each(|(name, ty)| writeln!(f, "const {name}: {ty};"))?;
        for (number, (_, ty)) in self.nonterminals.iter().enumerate() {
            ty.iter().try_for_each(|ty| writeln!(f, "meaning N{number}: {ty};"))?;
        }
        let symbol = |symbol: &Symbol| match symbol {
            Symbol::Letter(letter) => format!(" {letter:?}"),
            Symbol::Part(child, component) => format!(" x{child}_{component}"),
        };
        for Rule { head, components, children, weight, meaning } in &self.rules {
            let component = |symbols: &Vec<_>| {
                format!("\"\"{}", symbols.iter().map(symbol).collect::<String>())
            };
            f.write_str(&spell(
                &[],
                &format!("N{head}"),
                &components.iter().map(component).collect::<Vec<_>>(),
            ))?;
            for (at, &child) in children.iter().enumerate() {
                let variables: Vec<_> =
                    (0..self.nonterminals[child].0).map(|k| format!("x{at}_{k}")).collect();
                write!(
                    f,
                    "{} c{at}:N{child}({})",
                    if at == 0 { " :-" } else { "," },
                    variables.join(", ")
                )?;
            }
            meaning.iter().try_for_each(|term| write!(f, " means {{ {term} }}"))?;
            writeln!(f, " @ {weight:?};")?;
        }
        Ok(())
    }
}
