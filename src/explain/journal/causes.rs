//! What a step rests on. Propagators give no proofs, so a step is taken to rest on all that its propagator watches.

use super::{Agent, Event, Journal, StepId};
use crate::fd::{Var, VarId};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

impl Journal {
    /// The variables that a step may have read. A value goes for the sake of other variables than its own.
    fn inputs(&self, step: StepId) -> Vec<VarId> {
        let step = &self.steps[step];
        let mut inputs = match step.agent {
            Agent::Worker(worker, _) if step.refutations.is_empty() => self.workers[worker].watched.clone(),
            _ => Vec::new(),
        };
        match step.event {
            Event::Narrowed { id, .. } => inputs.retain(|&input| input != id),
            Event::Failed(Some((id, ..))) => inputs.push(id),
            _ => {}
        }
        inputs.dedup();
        inputs
    }

    /// The nearest variables with a name among a step's inputs, each with the step before which it was read.
    pub(super) fn named_inputs(&self, step: StepId) -> Vec<(VarId, StepId)> {
        let (mut pending, mut seen, mut found) = (vec![step], FxHashSet::default(), Vec::new());
        if let Event::Narrowed { id, .. } = self.steps[step].event {
            seen.insert(id);
        }
        while let Some(step) = pending.pop() {
            let time = self.steps[step].run_start;
            for id in self.inputs(step).into_iter().filter(|&id| seen.insert(id)) {
                match self.has_name(id) {
                    true => found.push((id, time)),
                    false => pending.extend(self.narrowings_before(id, time)),
                }
            }
        }
        found.sort_unstable();
        found
    }

    pub(super) fn has_name(&self, id: VarId) -> bool {
        let named = !self.names.views(id).is_empty() || !self.variables[id.index()].namings.is_empty();
        named && Var::from(id).as_constant().is_none()
    }

    /// These steps and all that they rest on, in order.
    pub(super) fn history(&self, last: impl IntoIterator<Item = StepId>) -> Vec<StepId> {
        let (mut pending, mut found) = (Vec::from_iter(last), BTreeSet::new());
        while let Some(place) = pending.pop() {
            if !found.insert(place) {
                continue;
            }
            let step = &self.steps[place];
            pending.extend(step.refutations.iter().flat_map(|refutation| &refutation.grounds));
            for &id in self.inputs(place).iter().chain(&*step.duty.premises) {
                pending
                    .extend(self.narrowings_before(id, step.run_start).iter().filter(|cause| !found.contains(cause)));
            }
            // What was settled as the failing goal was posted has left no narrowings.
            if matches!(step.event, Event::Failed(_)) && step.agent == Agent::Posting {
                let own = (0..place).rev().take_while(|&earlier| !matches!(self.steps[earlier].event, Event::Posted));
                pending.extend(own.filter(|&earlier| matches!(self.steps[earlier].event, Event::Named(..))));
            }
        }
        found.into_iter().collect()
    }
}
