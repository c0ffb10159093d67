//! The code that runs the user's actions over a derivation, children first, with a stack of values
//! for each type.
//!
//! ```text
//! fn __mcfg_action_0<'input>(l: i64, r: i64) -> i64 { l + r }
//!
//! while let Some(rule) = rules.advance() {
//!     match rule {
//!         0 => {
//!             let child_1 = pop(&mut stack_0);
//!             let child_0 = pop(&mut stack_0);
//!             stack_0.push(__mcfg_action_0(child_0, child_1));
//!         }
//!         ..
//! ```

mod spans;

use mcfg_runtime::index::{Arena, Id};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use self::spans::Spans;
use super::code::Splicer;
use super::interface::InputTypes;
use crate::compiled::Compiled;
use crate::grammar::semantics::{Binding, Make, Place, Point, Reduction, Type, Value};
use crate::grammar::{NonterminalId, Rule, RuleId, TerminalId};
use crate::numbering::Numbering;
use crate::source::Span;
use crate::syntax::ast::{Action, Ast, ExternTerminal};

pub(super) struct Actions<'a> {
    compiled: &'a Compiled,
    terminals: &'a [ExternTerminal],
    input: &'a InputTypes,
    splicer: &'a Splicer<'a>,
    /// The stack of each nonterminal that has a value.
    stacks: Arena<NonterminalId, Option<usize>>,
    /// The type of each stack.
    types: Vec<&'a Type>,
}

fn stack(number: usize) -> Ident {
    format_ident!("__mcfg_stack_{number}")
}

impl<'a> Actions<'a> {
    pub fn new(
        compiled: &'a Compiled,
        ast: &'a Ast,
        input: &'a InputTypes,
        splicer: &'a Splicer<'a>,
    ) -> Self {
        let (mut keys, mut types) = (Numbering::default(), Vec::new());
        let mut number = |ty: &'a Type| {
            let number = keys.number(ty.identity());
            types.extend((number == types.len()).then_some(ty));
            number
        };
        let stacks =
            compiled.semantics.types.iter().map(|ty| ty.as_ref().map(&mut number)).collect();
        let terminals = ast.external.as_ref().map_or(&[][..], |block| &block.terminals);
        Self { compiled, terminals, input, splicer, stacks, types }
    }

    /// The functions for the actions, and the one that runs them and returns the stacks.
    pub fn items(&self) -> TokenStream {
        if self.types.is_empty() {
            return TokenStream::new();
        }
        let (private, InputTypes { error, derivation, .. }) = (&self.splicer.private, self.input);
        let mut functions = TokenStream::new();
        let rules = self.compiled.lowered.rules.entries();
        let arms: Vec<_> =
            rules.filter_map(|(id, rule)| self.arm(id, rule, &mut functions)).collect();
        let stacks: Vec<_> = (0..self.types.len()).map(stack).collect();
        let types: Vec<_> = self.types.iter().map(|ty| self.ty(ty)).collect();
        quote! {
            #functions

            #[allow(dead_code, unreachable_code, unreachable_patterns, unused_mut, unused_variables)]
            #[allow(clippy::all, clippy::pedantic)]
            fn __mcfg_reduce<'input>(
                mut __mcfg_input: #derivation,
            ) -> #private::Result<(#(#private::Vec<#types>,)*), #error> {
                #(let mut #stacks = #private::Vec::<#types>::new();)*
                let mut __mcfg_rules = __mcfg_input.reductions();
                while let #private::Some(__mcfg_rule) = __mcfg_rules.advance() {
                    match __mcfg_rule {
                        #(#arms)*
                        _ => {}
                    }
                }
                #private::Ok((#(#stacks,)*))
            }
        }
    }

    /// The value of the entry point at `index`.
    pub fn evaluate(&self, index: usize) -> TokenStream {
        let private = &self.splicer.private;
        match self.stacks[self.compiled.lowered.starts[index]].map(Literal::usize_unsuffixed) {
            Some(stack) => {
                quote!(#private::Ok(#private::pop(&mut __mcfg_reduce(__mcfg_input)?.#stack)))
            }
            None => quote!(#private::Ok(__mcfg_input.tree())),
        }
    }

    /// The class of a token from the user's lexer.
    pub fn classify(&self) -> TokenStream {
        let patterns = self.terminals.iter().map(|terminal| self.pattern(terminal, false).0);
        let classes = (1..).map(Literal::u32_unsuffixed);
        quote! {
            #[allow(unreachable_patterns)]
            match __mcfg_input {
                #(#patterns => #classes,)*
                _ => 0,
            }
        }
    }

    /// The pattern of a terminal, and the variables that it `binds` its payloads to.
    fn pattern(&self, terminal: &ExternTerminal, binds: bool) -> (TokenStream, Vec<Ident>) {
        let name = |(index, &hole): (usize, &Span)| {
            let name = if binds { format!("__mcfg_payload_{index}") } else { "_".into() };
            (hole, Ident::new(&name, self.splicer.ends(hole).0))
        };
        let holes: Vec<_> = terminal.holes.iter().enumerate().map(name).collect();
        (
            self.splicer.fill(&terminal.pattern, &holes),
            holes.into_iter().map(|(_, name)| name).collect(),
        )
    }

    /// The arm for a rule, unless it leaves the stacks as they are.
    fn arm(&self, id: RuleId, rule: &Rule, functions: &mut TokenStream) -> Option<TokenStream> {
        let (private, reduction) = (&self.splicer.private, &self.compiled.semantics.rules[id]);
        let children = rule.positive_children().iter().enumerate().rev();
        let children: Vec<_> =
            children.filter_map(|(index, &child)| Some((index, self.stacks[child]?))).collect();
        match (&reduction.make, &children[..]) {
            (None, []) => return None,
            (Some(Make::Value(Value::Child(_), _)), [(_, only)])
                if Some(*only) == self.stacks[rule.head] =>
            {
                return None;
            }
            _ => {}
        }
        let pops = children.iter().map(|&(index, number)| {
            let (child, stack) = (child(index), stack(number));
            quote!(let mut #child = #private::pop(&mut #stack);)
        });
        let push = reduction.make.as_ref().zip(self.stacks[rule.head]).map(|(make, number)| {
            let (stack, ty) = (stack(number), self.types[number]);
            let value = match make {
                Make::Action(action) => self.call(id, action, reduction, ty, functions),
                Make::Value(value, span) => self.checked(value, ty, *span),
                Make::Empty => quote!(::core::default::Default::default()),
                Make::Some(value, span) | Make::Single(value, span) | Make::Append(value, span) => {
                    let (Type::List(inner) | Type::Option(inner)) = ty else { unreachable!("the type of sugar") };
                    let (value, list) = (self.checked(value, inner, *span), child(0));
                    match make {
                        Make::Some(..) => quote!(#private::Some(#value)),
                        Make::Single(..) => quote!({ let mut __mcfg_list = #private::Vec::new(); __mcfg_list.push(#value); __mcfg_list }),
                        _ => quote!({ #list.push(#value); #list }),
                    }
                }
            };
            quote!(#stack.push(#value);)
        });
        let number = Literal::u32_unsuffixed(id.0);
        Some(quote!(#number => { #(#pops)* #push }))
    }

    /// `value`, such that rustc reports it at `span` if it is not of the type.
    fn checked(&self, value: &Value, ty: &Type, span: Span) -> TokenStream {
        let (value, ty, span) = (self.value(value), self.ty(ty), self.splicer.ends(span).0);
        let found = quote_spanned!(span=> __mcfg_found);
        quote!({ let #found = #value; let __mcfg_value: #ty = #found; __mcfg_value })
    }

    /// Adds the function for an action, and returns its call.
    fn call(
        &self,
        id: RuleId,
        action: &Action,
        reduction: &Reduction,
        ty: &Type,
        functions: &mut TokenStream,
    ) -> TokenStream {
        let (private, InputTypes { token, error, .. }) = (&self.splicer.private, self.input);
        let mut spans = Spans::new(&reduction.bindings);
        let body = spans.substitute(self.splicer.code(&action.code));
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for binding in &reduction.bindings {
            parameters.push(self.parameter(binding));
            arguments.push(self.value(&binding.part.value));
        }
        for (name, place) in spans.parameters {
            let ty = self.ty(&Type::Span);
            parameters.push(quote!(#name: #ty));
            arguments.push(self.value(&Value::Span(place)));
        }
        let (name, ty) = (format_ident!("__mcfg_action_{}", id.0), self.ty(ty));
        let call = quote!(#name(#(#arguments),*));
        let (result, body, call) = match (action.fallible, token) {
            (false, _) => (ty, body, call),
            (true, Some(_)) => (quote!(#private::Result<#ty, #error>), body, quote!(#call?)),
            (true, None) => {
                let boxed = quote_spanned!(self.splicer.ends(action.code.span).0=> boxed);
                let body = quote!({
                    #[allow(unused_imports)]
                    use #private::IntoActionError as _;
                    #private::Fallible((move || -> #private::Result<#ty, _> #body)()).#boxed()
                });
                let call =
                    quote!(#call.map_err(|error| __mcfg_input.fail(__mcfg_rules.whole(), error))?);
                (quote!(#private::Result<#ty, #private::ActionError>), body, call)
            }
        };
        functions.extend(quote! {
            #[inline]
            #[allow(dead_code, unused_mut, unused_lifetimes)]
            #[allow(clippy::boxed_local, clippy::too_many_arguments, clippy::needless_pass_by_value)]
            #[allow(clippy::unused_unit, clippy::unnecessary_wraps, clippy::vec_box, clippy::result_large_err)]
            fn #name<'input>(#(#parameters),*) -> #result #body
        });
        call
    }

    fn parameter(&self, binding: &Binding) -> TokenStream {
        let Binding { names, part, is_variable } = binding;
        let value = |name| self.splicer.ident(name).map_or(quote!(_), |name| quote!(mut #name));
        let (values, ty) = (names.iter().map(value), self.ty(&part.ty));
        if binding.has_spans() {
            let spans = names.iter().map(spans::brought);
            return quote!((#(#values,)* #(#spans,)*): #ty);
        }
        let allowance = is_variable.then(|| quote!(#[allow(unused_variables, non_snake_case)]));
        quote!(#allowance #(#values)*: #ty)
    }

    fn value(&self, value: &Value) -> TokenStream {
        match value {
            Value::Child(index) => TokenTree::from(child(*index)).into(),
            Value::Text(place) => {
                let extent = extent(*place);
                quote!(__mcfg_input.text(#extent))
            }
            Value::Span(place) => {
                let extent = extent(*place);
                quote!(__mcfg_input.span(#extent))
            }
            Value::Token(terminal, place) => self.token(*terminal, *place),
            Value::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.value(part));
                quote!((#(#parts,)*))
            }
        }
    }

    fn token(&self, terminal: TerminalId, place: Place) -> TokenStream {
        let extent = extent(place);
        let token = quote!(__mcfg_input.token(#extent));
        let declared =
            self.terminals.get(terminal.index()).filter(|declared| !declared.holes.is_empty());
        let Some((pattern, payloads)) = declared.map(|declared| self.pattern(declared, true))
        else {
            return token;
        };
        let value =
            if let [only] = &payloads[..] { quote!(#only) } else { quote!((#(#payloads),*)) };
        quote!(match #token { #pattern => #value, _ => ::core::unreachable!() })
    }

    fn ty(&self, ty: &Type) -> TokenStream {
        let private = &self.splicer.private;
        let around = |outer: TokenStream, inner: &Type| {
            let inner = self.ty(inner);
            quote!(#private::#outer<#inner>)
        };
        match ty {
            Type::Declared(code) => self.splicer.code(code),
            Type::Text => quote!(&'input str),
            Type::Span => {
                let location = &self.input.location;
                quote!(::core::ops::Range<#location>)
            }
            Type::List(element) => around(quote!(Vec), element),
            Type::Option(inner) => around(quote!(Option), inner),
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.ty(part));
                quote!((#(#parts,)*))
            }
        }
    }
}

fn child(index: usize) -> Ident {
    format_ident!("__mcfg_child_{index}")
}

fn extent(place: Place) -> TokenStream {
    let point = |Point { children, terminals }| quote!((#children, #terminals));
    match place {
        Place::Whole => quote!(__mcfg_rules.whole()),
        Place::Child(child) => quote!(__mcfg_rules.child(#child)),
        Place::Variable(variable) => {
            let (child, component) = (variable.child, variable.component as u32);
            quote!(__mcfg_rules.variable(#child, #component))
        }
        Place::Between(start, end) => {
            let (start, end) = (point(start), point(end));
            quote!(__mcfg_rules.between(#start, #end))
        }
    }
}
