//! The code that steps the chart's items.
//!
//! Each shape of state becomes a function. In a small grammar every state calls its shape with
//! constants, and every prediction is unrolled:
//!
//! ```text
//! fn shape_2(chart: &mut Chart, item: Item, operand: u32) {
//!     let env = chart.pack(&[item.answer]);
//!     chart.suspend(&TABLES, item.next(env));
//! }
//!
//! while let Some(item) = chart.pop() {
//!     match item.state.0 {
//!         1 => {
//!             if chart.sees(0x4) { shape_1(chart, item.at(StateId(7)), 0) }
//!             ..
//!         }
//!         9 => shape_2(chart, item, 1),
//!         ..
//! ```
//!
//! A large grammar has thousands of states in a few dozen shapes. It dispatches on the shape and
//! reads the operand from a table, or rustc would take minutes.

use mcfg_runtime::tables::{Arrival, Op, Shape, State, Tables};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The most states that get code of their own.
const MOST_UNROLLED: usize = 1000;

fn name(shape: u32) -> Ident {
    format_ident!("shape_{shape}")
}

pub(super) fn emit(tables: &Tables) -> TokenStream {
    let shapes = (0..).zip(tables.shapes.iter()).filter(|(_, shape)| shape.op != Op::Predict);
    let functions = shapes.clone().map(|(number, shape)| function(name(number), shape, tables));
    let step = if tables.states.len() <= MOST_UNROLLED {
        unrolled(tables)
    } else {
        by_shape(shapes.map(|(number, _)| number))
    };
    quote! {
        pub struct Generated;

        impl Program for Generated {
            fn tables(&self) -> &Tables {
                &TABLES
            }

            fn close(&self, chart: &mut Chart) {
                while let Some(item) = chart.pop() {
                    #step
                }
            }
        }

        #(#functions)*
    }
}

fn unrolled(tables: &Tables) -> TokenStream {
    let call = |state: u32, item: TokenStream| {
        let State { shape, operand } = tables.states[state as usize];
        let (shape, operand) = (name(shape), Literal::u32_unsuffixed(operand));
        quote!(#shape(chart, #item, #operand))
    };
    let mut is_predicted = vec![false; tables.states.len()];
    let mut arms = Vec::new();
    for (state, predicate) in (0..).map(Literal::u32_unsuffixed).zip(tables.predicates.iter()) {
        let starts = tables.numbers(predicate.predictions).iter().map(|&first| {
            is_predicted[first as usize] = true;
            let (look, number) =
                (super::tables::look(tables.looks[first as usize]), Literal::u32_unsuffixed(first));
            let call = call(first, quote!(item.at(StateId(#number))));
            quote!(if chart.sees(#look) { #call; })
        });
        arms.extend((!predicate.predictions.is_empty()).then(|| quote!(#state => { #(#starts)* })));
    }
    for state in
        (tables.predicates.len()..tables.states.len()).filter(|&state| !is_predicted[state])
    {
        let (number, call) = (Literal::usize_unsuffixed(state), call(state as u32, quote!(item)));
        arms.push(quote!(#number => #call,));
    }
    quote! {
        match item.state.0 {
            #(#arms)*
            _ => {}
        }
    }
}

fn by_shape(shapes: impl Iterator<Item = u32>) -> TokenStream {
    let arms = shapes.map(|shape| {
        let (number, name) = (Literal::u32_unsuffixed(shape), name(shape));
        quote!(#number => #name(chart, item, operand),)
    });
    quote! {
        chart.dispatch(&TABLES, item, |chart, item| {
            let State { shape, operand } = STATES[item.state.0 as usize];
            match shape {
                #(#arms)*
                _ => {}
            }
        });
    }
}

fn function(name: Ident, shape: &Shape, tables: &Tables) -> TokenStream {
    let value = |index: u32| {
        let (stored, number) =
            (Literal::u32_unsuffixed(shape.stored), Literal::u32_unsuffixed(index));
        if index < shape.stored {
            quote!(chart.value(item.env, #stored, #number))
        } else {
            quote!(item.answer)
        }
    };
    let argument = shape.op.argument().map_or(quote!(AnswerId::NONE), value);
    let (keep, width) =
        (tables.numbers(shape.keep).iter().map(|&index| value(index)), shape.keep.len());
    let arrive = match shape.arrival {
        Arrival::Plain | Arrival::Opens => quote!(),
        Arrival::Closes => quote!(chart.link(&mut item);),
        Arrival::Merges => quote!(if !chart.merge(&mut item, env, #width, argument) { return; }),
    };
    let go_on = |op: TokenStream| quote!(let (argument, env) = (#argument, chart.pack(&[#(#keep),*])); #arrive #op);
    let body = match shape.op {
        Op::Scan => go_on(quote!(chart.scan(item.next(env)))),
        Op::Call => go_on(quote!(chart.call(&TABLES, PredicateId(operand), item.next(env)))),
        Op::Resume(_) => {
            go_on(quote!(chart.resume(&TABLES, PredicateId(operand), argument, item.next(env))))
        }
        Op::Copy(_) => go_on(quote!(chart.copy(&TABLES, argument, item.next(env)))),
        Op::Suspend => go_on(quote!(chart.suspend(&TABLES, item.next(env)))),
        Op::Complete => quote!(chart.complete(&TABLES, RuleId(operand), item)),
        Op::Conjoin => quote!(chart.conjoin(&TABLES, operand, item)),
        Op::Accept => quote!(chart.accept(item)),
        Op::Predict => unreachable!("predictions are no shapes of their own"),
    };
    quote! {
        #[inline]
        #[allow(unused_mut, unused_variables)]
        fn #name(chart: &mut Chart, mut item: Item, operand: u32) {
            #body;
        }
    }
}
