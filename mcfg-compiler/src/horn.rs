//! The least model of propositional Horn clauses, which tells what is productive or nullable.

/// Which of `size` propositions follow from `clauses`, each a head and a body. Takes linear time.
pub fn least_model<B: IntoIterator<Item = usize>>(
    size: usize,
    clauses: impl IntoIterator<Item = (usize, B)>,
) -> Vec<bool> {
    let (mut uses, mut waiting, mut proved) = (vec![Vec::new(); size], Vec::new(), Vec::new());
    for (head, body) in clauses {
        let missing = body.into_iter().map(|atom| uses[atom].push(waiting.len())).count();
        waiting.push((head, missing));
        proved.extend((missing == 0).then_some(head));
    }
    let mut holds = vec![false; size];
    while let Some(atom) = proved.pop() {
        holds[atom] = true;
        for clause in std::mem::take(&mut uses[atom]) {
            let (head, missing) = &mut waiting[clause];
            *missing -= 1;
            proved.extend((*missing == 0).then_some(*head));
        }
    }
    holds
}
