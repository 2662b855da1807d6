//! Brent's method of finding that a deterministic run has come back to a state.
//!
//! It keeps the state at each power of two, so a cycle is found within three times the steps that close it.

#[derive(Clone, Debug)]
pub struct CycleFinder<State> {
    kept: Option<State>,
    pub steps: u64,
}

impl<State> Default for CycleFinder<State> {
    fn default() -> Self {
        CycleFinder { kept: None, steps: 0 }
    }
}

impl<State> CycleFinder<State> {
    /// Takes one step, and says whether its state is the kept one. Only a state that is to be kept is made.
    pub fn has_repeated(&mut self, is_same: impl FnOnce(&State) -> bool, state: impl FnOnce() -> State) -> bool {
        let has_repeated = self.kept.as_ref().is_some_and(is_same);
        self.steps += 1;
        if self.steps.is_power_of_two() {
            self.kept = Some(state());
        }
        has_repeated
    }
}

#[cfg(test)]
mod tests {
    use super::CycleFinder;

    #[test]
    fn a_cycle_is_found_once_it_has_closed_and_soon_after() {
        for (tail, cycle) in [(0, 1), (0, 7), (5, 3), (100, 1), (33, 64)] {
            let mut finder = CycleFinder::default();
            let state = |step: u64| if step < tail { step } else { tail + (step - tail) % cycle };
            let found = (0..).find(|&step| finder.has_repeated(|kept| *kept == state(step), || state(step))).unwrap();
            assert!((tail + cycle..=3 * (tail + cycle)).contains(&found), "{tail} and {cycle}: {found}");
        }
    }
}
