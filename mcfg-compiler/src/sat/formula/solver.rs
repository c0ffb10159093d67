//! The embedded solver.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, Var, lbool};

use super::{Bit, Formula};
use crate::sat::error::{Error, ErrorKind, Limits};

/// A formula that can be solved, also again after more clauses.
pub struct Solver {
    engine: batsat::Solver<Patience>,
    clause: Vec<Lit>,
}

/// Stops the search when it has met too many conflicts.
struct Patience {
    conflicts: usize,
    most: usize,
}

impl Callbacks for Patience {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.conflicts += usize::from(matches!(kind, ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.conflicts > self.most
    }
}

impl Solver {
    pub fn new(limits: Limits) -> Self {
        let patience = Patience { conflicts: 0, most: limits.conflicts };
        Self { engine: batsat::Solver::new(SolverOpts::default(), patience), clause: Vec::new() }
    }

    /// Whether some model makes `assumed` true. Adds to the `conflicts` that count towards the limit.
    pub fn solve(&mut self, assumed: Bit, conflicts: &mut usize) -> Result<bool, Error> {
        self.engine.cb_mut().conflicts = *conflicts;
        let answer = match assumed {
            Bit::False => lbool::FALSE,
            Bit::True => self.engine.solve_limited(&[]),
            Bit::Literal(number) => self.engine.solve_limited(&[literal(number)]),
        };
        let patience = self.engine.cb();
        *conflicts = patience.conflicts;
        if answer == lbool::UNDEF {
            let message = format!("the solver gave up at its limit of {} conflicts", patience.most);
            return Err(Error::new(ErrorKind::Conflicts, message));
        }
        Ok(answer == lbool::TRUE)
    }

    /// The value of `bit` in the model that was found last.
    pub fn value(&self, bit: Bit) -> bool {
        match bit {
            Bit::Literal(number) => self.engine.value_lit(literal(number)) == lbool::TRUE,
            known => known == Bit::True,
        }
    }
}

impl Formula for Solver {
    fn add_variable(&mut self) -> i32 {
        self.engine.new_var_default().idx() as i32 + 1
    }

    fn add_clause(&mut self, literals: &[i32]) {
        self.clause.clear();
        self.clause.extend(literals.iter().copied().map(literal));
        self.engine.add_clause_reuse(&mut self.clause);
    }
}

fn literal(number: i32) -> Lit {
    Lit::new(Var::unsafe_from_idx(number.unsigned_abs() - 1), number > 0)
}
