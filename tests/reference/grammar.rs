//! Parallel multiple context-free grammars over `a` and `b`.

use std::fmt;

use super::random::Random;

/// Nonterminal 0 is the start symbol. It displays in mcfg's syntax, with the rules in order.
///
/// With `{:#}` each rule has an action, which lists its number, and each child's value and variables.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: usize,
    pub components: Vec<Vec<Symbol>>,
    pub children: Vec<usize>,
    pub weight: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Letter(char),
    /// A child, and one of its components.
    Variable(usize, usize),
}

/// What random grammars may have.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub fan_out: usize,
    pub erases_and_copies: bool,
    pub weights: &'static [f64],
}

impl Family {
    pub const CONTEXT_FREE: Self = Self { fan_out: 1, erases_and_copies: false, weights: &[1.0] };
    pub const LINEAR: Self = Self { fan_out: 3, ..Self::CONTEXT_FREE };
    pub const PARALLEL: Self = Self { erases_and_copies: true, ..Self::LINEAR };

    /// Some of these have equal products, so that there are ties.
    pub const fn weighted(self) -> Self {
        Self { weights: &[1.0, 0.5, 0.5, 0.25, 0.3, 0.07, 0.002], ..self }
    }
}

impl Grammar {
    /// A grammar whose start symbol derives something.
    pub fn random(random: &mut Random, family: Family) -> Self {
        loop {
            let mut fan_outs = random.several(1..5, |random| 1 + random.below(family.fan_out));
            fan_outs[0] = 1;
            let rules = (0..fan_outs.len()).flat_map(|head| {
                random.several(1..5, |random| Rule::random(random, family, head, &fan_outs))
            });
            let grammar = Self { rules: rules.collect() };
            if grammar.productive_rules().iter().any(|rule| rule.head == 0) {
                return grammar;
            }
        }
    }

    /// The rules that derive something, each after some rule for each of its children.
    pub fn productive_rules(&self) -> Vec<&Rule> {
        let (mut found, mut rest) = (Vec::<&Rule>::new(), Vec::from_iter(&self.rules));
        while let Some(index) = rest.iter().position(|rule| {
            rule.children.iter().all(|&child| found.iter().any(|known| known.head == child))
        }) {
            found.push(rest.remove(index));
        }
        found
    }

    fn fan_out(&self, nonterminal: usize) -> usize {
        self.rules.iter().find(|rule| rule.head == nonterminal).unwrap().components.len()
    }

    /// A sentence whose derivation has about `size` nodes, if the grammar has one that large. With
    /// copying, its length can be exponential in that.
    pub fn sample(&self, random: &mut Random, size: usize) -> String {
        Self::derive(&self.productive_rules(), random, 0, size).remove(0)
    }

    fn derive(rules: &[&Rule], random: &mut Random, head: usize, size: usize) -> Vec<String> {
        let own: Vec<_> = rules.iter().filter(|rule| rule.head == head).collect();
        let inner: Vec<_> = own.iter().copied().filter(|rule| !rule.children.is_empty()).collect();
        let rule = if size == 0 || inner.is_empty() { own[0] } else { random.pick(&inner) };
        let (mut left, mut children) = (size.saturating_sub(1), Vec::new());
        for (index, &child) in rule.children.iter().enumerate() {
            let is_last = index + 1 == rule.children.len();
            let share = if is_last { left } else { random.pick(&[0, left / 2, left]) };
            left -= share;
            children.push(Self::derive(rules, random, child, share));
        }
        rule.apply(|child, component| &children[child][component])
    }
}

impl Rule {
    fn random(random: &mut Random, family: Family, head: usize, fan_outs: &[usize]) -> Self {
        let rank = random.pick(&[0, 0, 0, 1, 1, 1, 2, 2, 3]);
        let children: Vec<_> = (0..rank).map(|_| random.below(fan_outs.len())).collect();
        let mut symbols = random.several(0..3, |random| Symbol::Letter(random.pick(&['a', 'b'])));
        for (child, &nonterminal) in children.iter().enumerate() {
            for component in 0..fan_outs[nonterminal] {
                let odd = family.erases_and_copies && random.percent(25);
                let uses = if odd { random.pick(&[0, 2]) } else { 1 };
                symbols.extend([Symbol::Variable(child, component)].repeat(uses));
            }
        }
        let mut components = vec![Vec::new(); fan_outs[head]];
        for symbol in symbols {
            let component = &mut components[random.below(fan_outs[head])];
            component.insert(random.below(component.len() + 1), symbol);
        }
        Self { head, components, children, weight: random.pick(family.weights) }
    }

    /// The components of the head, given each `component` of each child.
    pub fn apply<'a>(&self, component: impl Fn(usize, usize) -> &'a str) -> Vec<String> {
        let append = |mut text: String, symbol: &Symbol| {
            match *symbol {
                Symbol::Letter(letter) => text.push(letter),
                Symbol::Variable(child, index) => text.push_str(component(child, index)),
            }
            text
        };
        self.components.iter().map(|symbols| symbols.iter().fold(String::new(), append)).collect()
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |symbol: &Symbol| match symbol {
            Symbol::Letter(letter) => format!("\"{letter}\""),
            Symbol::Variable(child, component) => format!("x{child}_{component}"),
        };
        writeln!(f, "start N0;")?;
        for (number, Rule { head, components, children, weight }) in self.rules.iter().enumerate() {
            if f.alternate() && !self.rules[..number].iter().any(|rule| rule.head == *head) {
                writeln!(f, "type N{head} = String;")?;
            }
            let components = components.iter().map(|symbols| match symbols.is_empty() {
                true => "\"\"".into(),
                false => Vec::from_iter(symbols.iter().map(spell)).join(" "),
            });
            write!(f, "N{head}({})", Vec::from_iter(components).join(", "))?;
            let mut listed = String::new();
            for (index, &child) in children.iter().enumerate() {
                let variables = (0..self.fan_out(child)).map(|k| Symbol::Variable(index, k));
                let variables: Vec<_> = variables.map(|variable| spell(&variable)).collect();
                let joint = if index == 0 { " :-" } else { "," };
                let label = if f.alternate() { format!("c{index}:") } else { String::new() };
                write!(f, "{joint} {label}N{child}({})", variables.join(", "))?;
                listed += &format!(" {{c{index}}}/{{{}}}", variables.join("}/{"));
            }
            write!(f, " @ {weight:?}")?;
            match (f.alternate(), children.is_empty()) {
                (false, _) => writeln!(f, ";")?,
                (true, true) => writeln!(f, " => {{ \"({number})\".into() }};")?,
                (true, false) => writeln!(f, " => {{ format!(\"({number}{listed})\") }};")?,
            }
        }
        Ok(())
    }
}
