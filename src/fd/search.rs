//! Depth-first labeling that can be resumed after each solution, with branch and bound.

use super::{Halt, LIMIT, Mark, Narrowing, Notice, Relation, Store, Var};

/// How many nodes pass between two progress reports.
const REPORT_EVERY: u64 = 32;
/// This many ever better solutions, each found within a few nodes for each variable, are a walk through a wide domain.
const WALK: u64 = 1000;
const FEW_NODES: u64 = 16;

/// Which variable comes next; ties go to the leftmost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Selection {
    #[default]
    Leftmost,
    SmallestDomain,
    /// The smallest domain, and among those the most constraints.
    MostConstrained,
    LargestDomain,
    SmallestMin,
    LargestMax,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Branching {
    /// A bound or not, and then select again.
    #[default]
    Step,
    /// Each value of the selected variable in turn.
    Enumerate,
    Bisect,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Strategy {
    pub selection: Selection,
    pub direction: Direction,
    pub branching: Branching,
}

#[derive(Clone, Copy, Debug)]
pub enum Objective {
    Minimize(Var),
    Maximize(Var),
}

/// The store keeps it, so that it runs on over the many searches of a restarting optimisation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub nodes: u64,
    pub failures: u64,
    /// The objective's value in the best solution so far.
    pub best: Option<i64>,
}

/// A choice whose first branch is being explored.
struct Choice {
    before: Mark,
    /// All variables before this place were fixed.
    first_open: usize,
    var: Var,
    relation: Relation,
    value: i64,
}

pub struct Search {
    vars: Vec<Var>,
    strategy: Strategy,
    objective: Option<Objective>,
    /// The values of `vars` in the best solution so far.
    incumbent: Option<Vec<i64>>,
    /// By how much the next solution has to be better.
    stride: i64,
    choices: Vec<Choice>,
    root: Option<Mark>,
}

impl Search {
    /// With an objective the search has one solution, the first of the best ones.
    pub fn new(mut vars: Vec<Var>, strategy: Strategy, objective: Option<Objective>) -> Search {
        vars.extend(objective.map(|(Objective::Minimize(var) | Objective::Maximize(var))| var));
        Search { vars, strategy, objective, incumbent: None, stride: 1, choices: Vec::new(), root: None }
    }

    /// Leaves the next solution in the store, or returns `false`.
    ///
    /// Between two calls, do not undo to a mark that was taken before the last solution was found.
    pub fn next(&mut self, store: &mut Store, report: &mut dyn FnMut(&Progress)) -> Result<bool, Halt> {
        let resumed = self.root.is_some();
        if !resumed {
            let labeled = &self.vars[..self.vars.len() - usize::from(self.objective.is_some())];
            if let Some(&unbounded) = labeled.iter().find(|&&var| !store.is_bounded(var)) {
                return Err(Halt::Unbounded(unbounded));
            }
            self.root = Some(store.mark());
        }
        let mut found = self.explore(store, resumed, u64::MAX, report)?;
        if self.objective.is_none() {
            return Ok(found);
        }
        let (few, mut start, mut solutions) = (FEW_NODES * self.vars.len() as u64, store.progress.nodes, 0);
        while found {
            self.keep_solution(store);
            solutions += 1;
            found = if solutions >= WALK && store.progress.nodes - start <= solutions * few {
                self.stride_ahead(store, few, report)?;
                (start, solutions) = (store.progress.nodes, 0);
                self.restart(store, u64::MAX, report)?
            } else {
                self.explore(store, true, u64::MAX, report)?
            };
        }
        self.settle_for_best(store)
    }

    fn keep_solution(&mut self, store: &mut Store) {
        let values: Vec<i64> = self.vars.iter().map(|&var| store.min(var)).collect();
        store.progress.best = values.last().copied();
        self.incumbent = Some(values);
    }

    /// Improves the best solution by short searches that ask for ever larger gains, and then for smaller ones.
    fn stride_ahead(&mut self, store: &mut Store, nodes: u64, report: &mut dyn FnMut(&Progress)) -> Result<(), Halt> {
        self.stride = 2;
        while self.stride > 1 {
            self.stride = if self.restart(store, store.progress.nodes + nodes, report)? {
                self.keep_solution(store);
                (2 * self.stride).min(LIMIT)
            } else {
                (self.stride / 4).max(1)
            };
        }
        Ok(())
    }

    fn restart(&mut self, store: &mut Store, last_node: u64, report: &mut dyn FnMut(&Progress)) -> Result<bool, Halt> {
        self.choices.clear();
        self.root.inspect(|&root| store.undo(root));
        Ok(self.improve(store).is_ok() && store.propagate_choice()? && self.explore(store, false, last_node, report)?)
    }

    /// Whether `next` is sure to find nothing more.
    pub fn is_exhausted(&self) -> bool {
        self.root.is_some() && self.choices.is_empty()
    }

    /// Ends the search, and leaves the best solution so far in the store if there is one.
    pub fn settle_for_best(&mut self, store: &mut Store) -> Result<bool, Halt> {
        self.choices.clear();
        let (Some(root), Some(values)) = (self.root, self.incumbent.take()) else { return Ok(false) };
        store.undo(root);
        store.progress.best = None;
        let fixed = self.vars.iter().zip(values).try_for_each(|(&var, value)| {
            store.tell(Notice::Chose(var, Relation::Eq, value, false));
            store.fix(var, value)
        });
        Ok(fixed.is_ok() && store.propagate()?)
    }

    fn explore(
        &mut self,
        store: &mut Store,
        mut backtrack: bool,
        last_node: u64,
        report: &mut dyn FnMut(&Progress),
    ) -> Result<bool, Halt> {
        let (mut first_open, mut unfinished) = (0, None);
        while store.progress.nodes < last_node {
            let narrowed = if backtrack {
                let Some(choice) = self.choices.pop() else { return Ok(false) };
                store.undo(choice.before);
                first_open = choice.first_open;
                unfinished = (self.strategy.branching == Branching::Enumerate).then_some(choice.var);
                store.tell(Notice::Chose(choice.var, choice.relation.negated(), choice.value, true));
                branch(store, choice.var, choice.relation.negated(), choice.value).and_then(|()| self.improve(store))
            } else {
                first_open += self.vars[first_open..].iter().take_while(|&&var| store.is_fixed(var)).count();
                let open = unfinished.take().filter(|&var| !store.is_fixed(var));
                let Some(var) = open.or_else(|| self.select(store, first_open)) else { return Ok(true) };
                let (relation, value) = self.split(store, var)?;
                self.choices.push(Choice { before: store.mark(), first_open, var, relation, value });
                store.tell(Notice::Chose(var, relation, value, false));
                branch(store, var, relation, value)
            };
            backtrack = narrowed.is_err() || !store.propagate_choice()?;
            store.progress.nodes += 1;
            store.progress.failures += u64::from(backtrack);
            store.statistics.backtracks += u64::from(backtrack);
            store.check_interrupt()?;
            if store.progress.nodes.is_multiple_of(REPORT_EVERY) {
                report(&store.progress);
            }
        }
        Ok(false)
    }

    /// Demands a better solution than the best so far.
    fn improve(&self, store: &mut Store) -> Narrowing {
        match (self.objective, self.incumbent.as_ref().and_then(|values| values.last())) {
            (Some(Objective::Minimize(cost)), Some(best)) => store.set_max(cost, best - self.stride),
            (Some(Objective::Maximize(gain)), Some(best)) => store.set_min(gain, best + self.stride),
            _ => Ok(()),
        }
    }

    fn select(&self, store: &Store, first_open: usize) -> Option<Var> {
        let first = *self.vars.get(first_open)?;
        // The objective comes last, and only where the other variables leave it open.
        let rivals = &self.vars[first_open..self.vars.len() - usize::from(self.objective.is_some())];
        let open = rivals.iter().copied().filter(|&var| !store.is_fixed(var));
        let best = match self.strategy.selection {
            Selection::Leftmost => None,
            Selection::SmallestDomain => open.min_by_key(|&var| store.size(var)),
            Selection::MostConstrained => open.min_by_key(|&var| (store.size(var), usize::MAX - store.degree(var))),
            Selection::LargestDomain => open.min_by_key(|&var| u64::MAX - store.size(var)),
            Selection::SmallestMin => open.min_by_key(|&var| store.min(var)),
            Selection::LargestMax => open.min_by_key(|&var| -store.max(var)),
        };
        best.or(Some(first))
    }

    fn split(&self, store: &Store, var: Var) -> Result<(Relation, i64), Halt> {
        let (min, max) = store.bounds(var);
        let (relation, value) = match (self.objective, self.strategy.branching, self.strategy.direction) {
            (Some(Objective::Minimize(cost)), ..) if cost == var && !store.is_bounded(var) => (Relation::Eq, min),
            (Some(Objective::Maximize(gain)), ..) if gain == var && !store.is_bounded(var) => (Relation::Eq, max),
            (_, Branching::Bisect, Direction::Up) => (Relation::Le, (min + max) >> 1),
            (_, Branching::Bisect, Direction::Down) => (Relation::Gt, (min + max) >> 1),
            (_, _, Direction::Up) => (Relation::Eq, min),
            (_, _, Direction::Down) => (Relation::Eq, max),
        };
        if super::is_finite(value) { Ok((relation, value)) } else { Err(Halt::Unbounded(var)) }
    }
}

#[inline]
fn branch(store: &mut Store, var: Var, relation: Relation, value: i64) -> Narrowing {
    match relation {
        Relation::Eq => store.fix(var, value),
        Relation::Ne => store.remove(var, value),
        Relation::Le => store.set_max(var, value),
        Relation::Lt => store.set_max(var, value - 1),
        Relation::Ge => store.set_min(var, value),
        Relation::Gt => store.set_min(var, value + 1),
    }
}
