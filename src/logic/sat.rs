//! A SAT solver that answers to a budget, for the provers.

use std::cell::{Cell, RefCell};

pub use batsat::Lit;
use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};

use crate::wfc::{Budget, Stop};

struct BudgetCallbacks<'a> {
    budget: RefCell<&'a mut Budget>,
    stop: Cell<Option<Stop>>,
    conflicts_left: u64,
}

impl BudgetCallbacks<'_> {
    fn work(&self, steps: usize) {
        if let Err(stop) = self.budget.borrow_mut().work(steps) {
            self.stop.set(Some(stop));
        }
    }
}

impl Callbacks for BudgetCallbacks<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: batsat::ClauseKind) {
        if matches!(kind, batsat::ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.work(500);
        self.stop.get().is_some() || self.conflicts_left == 0
    }
}

pub struct Sat<'a> {
    solver: Solver<BudgetCallbacks<'a>>,
    clause: Vec<Lit>,
    never: Lit,
}

impl<'a> Sat<'a> {
    pub fn new(budget: &'a mut Budget) -> Self {
        let callbacks =
            BudgetCallbacks { budget: RefCell::new(budget), stop: Cell::new(None), conflicts_left: u64::MAX };
        let mut solver = Solver::new(SolverOpts::default(), callbacks);
        let never = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![!never]);
        Self { solver, clause: Vec::new(), never }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { !self.never } else { self.never }
    }

    pub fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// A variable that is never guessed: the clauses settle it, or its value does not matter.
    pub fn consequence(&mut self) -> Lit {
        Lit::new(self.solver.new_var(lbool::UNDEF, false), true)
    }

    /// Requires at least one of `literals`.
    pub fn any(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.cb().work(20);
        if self.solver.cb().stop.get().is_none() {
            self.clause.clear();
            self.clause.extend(literals);
            self.solver.add_clause_reuse(&mut self.clause);
        }
    }

    pub fn exactly_one(&mut self, literals: &[Lit]) {
        self.any(literals.iter().copied());
        for (index, &one) in literals.iter().enumerate() {
            literals[..index].iter().for_each(|&other| self.any([!one, !other]));
        }
    }

    /// How many more conflicts the solver may meet, over all later calls, before it gives up.
    pub fn limit_conflicts(&mut self, conflicts: u64) {
        self.solver.cb_mut().conflicts_left = conflicts;
    }

    /// Whether the clauses can all hold along with `assumed`, or `None` if it gave up.
    pub fn solve(&mut self, assumed: &[Lit]) -> Result<Option<bool>, Stop> {
        let answer =
            if self.solver.cb().stop.get().is_none() { self.solver.solve_limited(assumed) } else { lbool::UNDEF };
        self.solver.cb().stop.get().map_or(Ok((answer != lbool::UNDEF).then(|| answer == lbool::TRUE)), Err)
    }

    /// A literal's value in the last solution.
    pub fn holds(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
