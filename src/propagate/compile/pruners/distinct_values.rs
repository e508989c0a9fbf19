//! No two variables are equal, but for the ignored values: a fixed value leaves the other domains.

use crate::fd::{Cost, Domain, Event, Outcome, Propagator, Status, Store, Trailed, Var, Watches};

pub struct DistinctValues {
    /// Those whose value has not been passed on come first, each with its position.
    vars: Vec<(Var, u32)>,
    /// Where each position now stands among them.
    places: Vec<u32>,
    open: Trailed,
    ignored: Domain,
}

impl DistinctValues {
    pub fn post(store: &mut Store, vars: Vec<Var>, ignored: Domain) {
        let (open, places) = (store.new_trailed(vars.len() as i64), (0..vars.len() as u32).collect());
        store.post(DistinctValues { vars: vars.into_iter().zip(0..).collect(), places, open, ignored });
    }

    /// Sets a fixed variable aside, and returns its value unless that may repeat.
    #[inline]
    fn retire(&mut self, store: &Store, position: usize, open: usize) -> Option<i64> {
        let place = self.places[position] as usize;
        self.vars.swap(place, open);
        self.places[self.vars[place].1 as usize] = place as u32;
        self.places[position] = open as u32;
        Some(store.min(self.vars[open].0)).filter(|&value| self.ignored.is_empty() || !self.ignored.contains(value))
    }
}

impl Propagator for DistinctValues {
    fn name(&self) -> &'static str {
        "distinct values"
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn watch(&self, watches: &mut Watches) {
        watches.on_each(self.vars.iter().map(|var| var.0), Event::Fixed);
    }

    fn propagate(&mut self, store: &mut Store) -> Outcome {
        let mut open = store.get(self.open) as usize;
        store.because("another variable has that value");
        while let Some(position) = store.next_change() {
            open -= 1;
            if let Some(value) = self.retire(store, position, open) {
                self.vars[..open].iter().try_for_each(|&(var, _)| store.remove(var, value))?;
            }
        }
        store.put(self.open, open as i64);
        Ok(Status::fixpoint_unless_entailed(open <= 1))
    }
}
