//! What rustc shows for each error and warning. `TRYBUILD=overwrite` records new output.

#[test]
fn messages_are_on_the_token_at_fault() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
