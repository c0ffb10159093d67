//! Removes the derivations that go against the declared precedence.
//!
//! ```text
//! left "+"; left "*";                      E  -> E "+" E'1 | E'1;
//! E -> E "+" E | E "*" E | "n";      =>    E'1 -> E'1 "*" E'2 | E'2;
//!                                          E'2 -> "n";
//! ```
//!
//! An operator only competes for an operand with the operators along that operand's near edge. So
//! a nonterminal is specialised to what may stand on its left and on its right edge, which resolves
//! conflicts as yacc does, also for loose prefix operators (`2 ^ -3`) and through other
//! nonterminals. Equal specialisations are then merged, and each is written as what it adds to a
//! smaller one, which gives the ladder that one would write by hand.

mod choices;

use hashbrown::HashMap;
use mcfg_runtime::components::Components;
use mcfg_runtime::index::{Arena, Id};

use super::{Grammar, Nonterminal, NonterminalId, Role, Rule, RuleId, Symbol};
use crate::diagnostic::Diagnostic;
use crate::numbering::Numbering;
use crate::syntax::ast::Associativity;

/// Specialising may make this many times as many rules, and then this many more.
const MOST_GROWTH: (usize, usize) = (8, 2_000_000);

/// The most rounds of telling specialisations apart. A long chain of rules takes one for each.
const MOST_ROUNDS: usize = 32;

/// What may stand along the edges of a nonterminal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Context {
    /// The lowest level of a rule on the left edge that has an operand on its left.
    left: u32,
    /// The same for the right.
    right: u32,
    /// Rules that may not stand on the right edge, since they would take a dangling `else`.
    banned: Vec<RuleId>,
}

/// A rule of a specialisation, and the specialisation of each child.
type Instance = (RuleId, Vec<usize>);

/// The grammar without the unwanted derivations.
///
/// # Errors
///
/// If it grows too large.
pub fn resolve(grammar: Grammar) -> Result<Grammar, Diagnostic> {
    if grammar.rules.iter().all(|rule| rule.level.is_none()) {
        return Ok(grammar);
    }
    let grammar = choices::split(grammar);
    let (sources, instances) = Operands::new(&grammar).specialise()?;
    let classes = merge(&sources, &instances);
    let mut merged: Vec<(NonterminalId, Vec<Instance>)> = Vec::new();
    for (state, &class) in classes.iter().enumerate() {
        if class == merged.len() {
            merged.push((sources[state], rename(&instances[state], &classes)));
        }
    }
    let mut resolved = ladder(&grammar, &merged);
    resolved.starts =
        (0..grammar.starts.len()).map(|start| NonterminalId::new(classes[start])).collect();
    Ok(resolved)
}

/// Which children of each rule are operands.
struct Operands<'a> {
    grammar: &'a Grammar,
    /// The child at the left end of each rule, if the rule can stand at that child's left end too.
    left: Arena<RuleId, Option<usize>>,
    right: Arena<RuleId, Option<usize>>,
    /// For a rule and a child, the rules that would compete for what follows the child.
    dangling: HashMap<(RuleId, usize), Vec<RuleId>>,
}

impl<'a> Operands<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let bodies = bodies(grammar);
        let (left, right) = (
            recursive_ends(grammar, &bodies, <[_]>::first),
            recursive_ends(grammar, &bodies, <[_]>::last),
        );
        let mut dangling: HashMap<_, Vec<_>> = HashMap::new();
        let levelled =
            || grammar.rules.entries().filter_map(|(id, rule)| Some((id, rule, rule.level?)));
        // Sorted, the bodies that go on from one come right after those that equal it.
        let mut sorted: Vec<_> = levelled().collect();
        sorted.sort_by_key(|&(id, ..)| bodies[id]);
        for (short_id, short, short_level) in levelled() {
            let Some(child) = right[short_id] else { continue };
            let prefix = bodies[short_id];
            let later = &sorted[sorted.partition_point(|&(id, ..)| bodies[id] <= prefix)..];
            for &(id, long, level) in
                later.iter().take_while(|each| bodies[each.0].starts_with(prefix))
            {
                let yields = level.height + u32::from(level.associativity == Associativity::Right)
                    > short_level.height;
                let extends = short.variables().all(|variable| {
                    !prefix.contains(&Symbol::Variable(variable))
                        || long.children[variable.child] == short.children[variable.child]
                });
                if yields && extends {
                    dangling.entry((id, child)).or_default().push(short_id);
                }
            }
        }
        Self { grammar, left, right, dangling }
    }

    /// The specialisations that the start symbols lead to, those of the start symbols first.
    fn specialise(&self) -> Result<(Vec<NonterminalId>, Vec<Vec<Instance>>), Diagnostic> {
        let (by_head, mut states, mut instances) =
            (self.grammar.rules_by_head(), Numbering::default(), Vec::new());
        for &start in &self.grammar.starts {
            states.number((start, Context::default()));
        }
        let (limit, mut total) = (MOST_GROWTH.0 * self.grammar.rules.len() + MOST_GROWTH.1, 0);
        while let Some((head, context)) = states.keys.get(instances.len()).cloned() {
            total += by_head[head].len();
            if total > limit {
                let Nonterminal { name, span, .. } = &self.grammar.nonterminals[head];
                let message = format!(
                    "a copy of `{name}` for each pair of levels of precedence passes the limit of {limit} rules"
                );
                let help = "move its other rules, or the operators of a level, to a nonterminal of their own";
                return Err(Diagnostic::error(*span, message).help(help));
            }
            let allowed = by_head[head].iter().filter(|&&rule| self.allows(&context, rule));
            let instance = |&id: &RuleId| {
                let children = self.grammar.rules[id].children.iter().enumerate();
                (
                    id,
                    children
                        .map(|(index, &child)| {
                            states.number((child, self.context(&context, id, index)))
                        })
                        .collect(),
                )
            };
            instances.push(allowed.map(instance).collect());
        }
        Ok((states.keys.into_iter().map(|(source, _)| source).collect(), instances))
    }

    fn allows(&self, context: &Context, id: RuleId) -> bool {
        let (left, right) = (self.left[id], self.right[id]);
        let Some(level) = self.grammar.rules[id].level.filter(|_| left != right) else {
            return true;
        };
        (left.is_none() || level.height >= context.left)
            && (right.is_none() || level.height >= context.right)
            && !context.banned.contains(&id)
    }

    /// The context of a child of a rule that stands in the `outer` one.
    fn context(&self, outer: &Context, id: RuleId, child: usize) -> Context {
        let lowest = |groups: Associativity| {
            let level = self.grammar.rules[id].level;
            level.map_or(0, |level| level.height + u32::from(level.associativity != groups))
        };
        match (self.left[id] == Some(child), self.right[id] == Some(child)) {
            (true, true) => outer.clone(),
            (true, false) => {
                Context { left: outer.left, right: lowest(Associativity::Left), banned: Vec::new() }
            }
            (false, true) => Context { left: lowest(Associativity::Right), ..outer.clone() },
            (false, false) => {
                let banned = self.dangling.get(&(id, child)).cloned().unwrap_or_default();
                Context { banned, ..Context::default() }
            }
        }
    }
}

/// The symbols of each rule that can be an operation, without an ending that is always empty.
fn bodies(grammar: &Grammar) -> Arena<RuleId, &[Symbol]> {
    let mut is_empty = grammar.nonterminals.filled(true);
    grammar.rules.iter().for_each(|rule| is_empty[rule.head] &= rule.is_empty());
    let bodies = grammar.rules.iter().map(|rule| match &rule.components[..] {
        [symbols] if rule.checks.is_empty() && !rule.copies() => match &symbols[..] {
            [rest @ .., Symbol::Variable(last)] if is_empty[rule.children[last.child]] => rest,
            all => all,
        },
        _ => &[],
    });
    bodies.collect()
}

/// For each rule, the child at one `end` of its body, if the two lie on a cycle of such ends.
fn recursive_ends(
    grammar: &Grammar,
    bodies: &Arena<RuleId, &[Symbol]>,
    end: fn(&[Symbol]) -> Option<&Symbol>,
) -> Arena<RuleId, Option<usize>> {
    let at_end = |id: RuleId| {
        let &Symbol::Variable(variable) = end(bodies[id])? else { return None };
        let child = grammar.rules[id].children[variable.child];
        (grammar.nonterminals[child].fan_out == 1).then_some((variable.child, child))
    };
    let mut ends = grammar.nonterminals.filled(Vec::new());
    for (id, rule) in grammar.rules.entries() {
        ends[rule.head].extend(at_end(id).map(|(_, child)| child));
    }
    let cycles = Components::new(ends.len(), ends.ids(), |id| ends[id].iter().copied())
        .cycle_numbers(ends.len());
    let recursive = |(id, rule): (RuleId, &Rule)| {
        let (cycle, (index, child)) = (cycles[rule.head.index()]?, at_end(id)?);
        (cycles[child.index()] == Some(cycle)).then_some(index)
    };
    grammar.rules.entries().map(recursive).collect()
}

/// A class for each specialisation, such that those of one class have the same derivations.
fn merge(sources: &[NonterminalId], instances: &[Vec<Instance>]) -> Vec<usize> {
    let (mut classes, mut count) = (vec![0; sources.len()], 0);
    for _ in 0..MOST_ROUNDS {
        let mut finer = Numbering::default();
        let states = sources.iter().zip(instances);
        classes = states
            .map(|(source, rules)| finer.number((*source, rename(rules, &classes))))
            .collect();
        if std::mem::replace(&mut count, finer.keys.len()) == finer.keys.len() {
            return classes;
        }
    }
    // Merging only saves rules, so it is safe to merge nothing.
    (0..sources.len()).collect()
}

fn rename(rules: &[Instance], classes: &[usize]) -> Vec<Instance> {
    rules
        .iter()
        .map(|(id, children)| (*id, children.iter().map(|&child| classes[child]).collect()))
        .collect()
}

/// The grammar in which each specialisation passes on to the largest that it contains.
fn ladder(grammar: &Grammar, merged: &[(NonterminalId, Vec<Instance>)]) -> Grammar {
    let mut siblings = grammar.nonterminals.filled(Vec::new());
    merged.iter().enumerate().for_each(|(class, (source, _))| siblings[*source].push(class));
    let mut result = grammar.alphabet_only();
    for (class, (source, instances)) in merged.iter().enumerate() {
        let (original, siblings) = (&grammar.nonterminals[*source], &siblings[*source]);
        let name = match siblings.partition_point(|&sibling| sibling < class) {
            0 => original.name.clone(),
            number => format!("{}'{number}", original.name),
        };
        let head = result.nonterminals.add(Nonterminal { name, ..original.clone() });
        // A hidden nonterminal has no node for a transparent rule to stand for.
        let is_visible = |(id, _): &Instance| grammar.rules[*id].role == Role::Node;
        let is_within = |&&other: &&usize| {
            let inner = &merged[other].1;
            (1..instances.len()).contains(&inner.len())
                && inner
                    .iter()
                    .all(|each| is_visible(each) && instances.binary_search(each).is_ok())
        };
        let next = siblings.iter().filter(is_within).max_by_key(|&&other| merged[other].1.len());
        let own = instances
            .iter()
            .filter(|each| next.is_none_or(|&next| merged[next].1.binary_search(each).is_err()));
        for (id, children) in own {
            let children = children.iter().map(|&child| NonterminalId::new(child)).collect();
            result.rules.add(Rule { head, children, ..grammar.rules[*id].clone() });
        }
        if let Some(&next) = next {
            let rule = Rule::new(
                head,
                vec![vec![Symbol::variable(0, 0)]],
                vec![NonterminalId::new(next)],
                original.span,
            );
            let source = grammar.rules[instances[0].0].source;
            result.rules.add(Rule { role: Role::Transparent, source, ..rule });
        }
    }
    result
}
