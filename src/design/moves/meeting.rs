//! Breadth-first search from both ends, where every candidate is a permutation.
//!
//! A pattern says that certain places hold certain cards. Patterns are pulled back from the targets, and pushed on
//! from each way in which the first table fits a target's demands. Only the cards that matter are thus ever moved.
//!
//! Invariant: no word is shorter than the two depths together, so each shortest word passes through both frontiers.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::targets::Targets;
use super::{CLOSE, Letter, Search, Searched};
use crate::budget::{Budget, Limit};

/// With more first patterns than this, the search runs only backwards.
const MOST_STARTS: usize = 20_000;

/// In order, each place that matters: its demand in the high half, then the place, and last whether it is turned.
type Pattern = Box<[u32]>;

/// The patterns that one end has reached.
struct Side {
    patterns: IndexSet<Pattern, foldhash::fast::FixedState>,
    /// Where the patterns of each depth begin.
    depths: Vec<usize>,
    /// For each candidate, where it takes each place in this direction.
    steps: Vec<Vec<u32>>,
}

struct Meeting<'t> {
    targets: &'t Targets,
    /// For each demand, 1 if the facing matters to it and can change.
    facing: Vec<u32>,
    /// From the start, and from the targets.
    sides: [Side; 2],
}

pub fn search(search: &mut Search, targets: &Targets) -> Searched {
    let mut meeting = Meeting::new(targets);
    let starts = meeting.starts();
    let is_two_sided = starts.is_some();
    meeting.sides[0].patterns.extend(starts.into_iter().flatten());
    for length in 0..=search.stage.holes[0].0.most {
        let [forward, backward] = &meeting.sides;
        let is_met = |pattern: &&Pattern| {
            if is_two_sided { forward.has(pattern, forward.depth()) } else { meeting.fits(pattern) }
        };
        for pattern in backward.frontier().filter(is_met) {
            meeting.each_path(0, pattern, forward.depth(), &mut Vec::new(), &mut |first| {
                let mut word = first.iter().rev().copied().collect();
                meeting.each_path(1, pattern, backward.depth(), &mut word, &mut |word| {
                    search.consider(&[word, &[CLOSE]].concat())
                })
            })?;
        }
        search.finish_length(length)?;
        let side = usize::from(!is_two_sided || backward.frontier().len() <= forward.frontier().len());
        if length == search.stage.holes[0].0.most || !meeting.deepen(side, search.budget)? {
            break;
        }
    }
    Ok(())
}

impl Side {
    fn depth(&self) -> usize {
        self.depths.len() - 1
    }

    fn frontier(&self) -> impl ExactSizeIterator<Item = &Pattern> {
        self.patterns[self.depths[self.depth()]..].iter()
    }

    fn has(&self, pattern: &[u32], depth: usize) -> bool {
        let end = self.depths.get(depth + 1).copied().unwrap_or(self.patterns.len());
        self.patterns.get_index_of(pattern).is_some_and(|index| (self.depths[depth]..end).contains(&index))
    }
}

impl<'t> Meeting<'t> {
    fn new(targets: &'t Targets) -> Meeting<'t> {
        let back: Vec<Vec<u32>> = targets.permutations.iter().map(|(_, sources)| sources.clone()).collect();
        let inverse = |sources: &Vec<u32>| {
            let mut places = vec![0; sources.len()];
            sources.iter().zip(0..).for_each(|(source, place)| places[*source as usize / 2] = 2 * place + source % 2);
            places
        };
        let turns = back.iter().flatten().any(|source| source % 2 == 1);
        let facing = targets
            .demands
            .iter()
            .map(|demand| u32::from(turns && demand.allowed.ones().any(|bit| !demand.allowed[bit ^ 1])));
        let mut sides = [back.iter().map(inverse).collect(), back].map(|steps| Side {
            patterns: IndexSet::default(),
            depths: vec![0],
            steps,
        });
        sides[1].patterns.extend(targets.targets.iter().map(|target| {
            let entries: BTreeSet<u32> =
                target.iter().map(|&(place, demand)| (demand << 16 | place << 1) as u32).collect();
            entries.into_iter().collect::<Pattern>()
        }));
        Meeting { targets, facing: facing.collect(), sides }
    }

    /// Whether the first table fits a pattern.
    fn fits(&self, pattern: &[u32]) -> bool {
        pattern.iter().all(|&entry| {
            let demand = &self.targets.demands[entry as usize >> 16];
            demand.allowed[(entry as usize & 0xFFFF) - 2 * demand.places.start]
        })
    }

    /// Each pattern that the first table fits, with the demands of some target; none if they are too many.
    fn starts(&self) -> Option<Vec<Pattern>> {
        let kinds: BTreeSet<Vec<u32>> =
            self.sides[1].frontier().map(|target| target.iter().map(|entry| entry >> 16).collect()).collect();
        let mut starts = Vec::new();
        for demands in kinds {
            let mut partial: Vec<Vec<u32>> = vec![Vec::new()];
            for (index, &number) in demands.iter().enumerate() {
                let demand = &self.targets.demands[number as usize];
                let bits = demand.allowed.ones().filter(|bit| *bit as u32 % 2 <= self.facing[number as usize]);
                let entries: Vec<u32> = bits.map(|bit| number << 16 | (bit + 2 * demand.places.start) as u32).collect();
                // Equal demands are met in rising order, so each leaves room for those to come.
                let room =
                    entries.len().saturating_sub(demands[index + 1..].iter().filter(|later| **later == number).count());
                let longer = partial.iter().flat_map(|so_far| {
                    let is_free =
                        |entry: &&u32| so_far.iter().all(|taken| taken < entry && (taken ^ **entry) & 0xFFFE != 0);
                    entries[..room].iter().filter(is_free).map(|entry| [&so_far[..], &[*entry]].concat())
                });
                partial = longer.take(MOST_STARTS + 1).collect();
                if starts.len() + partial.len() > MOST_STARTS {
                    return None;
                }
            }
            starts.extend(partial.into_iter().map(Pattern::from));
        }
        Some(starts)
    }

    fn step(&self, step: &[u32], pattern: &[u32], moved: &mut Vec<u32>) {
        moved.clear();
        moved.extend(pattern.iter().map(|&entry| {
            let place = step[(entry as usize & 0xFFFF) / 2];
            entry & !0xFFFF | place & !1 | (place ^ entry) & self.facing[entry as usize >> 16]
        }));
        moved.sort_unstable();
    }

    /// Adds a depth to one side. False if it has no new pattern.
    fn deepen(&mut self, side: usize, budget: &Budget) -> Result<bool, Limit> {
        let (end, mut moved) = (self.sides[side].patterns.len(), Vec::new());
        for index in self.sides[side].depths[self.sides[side].depth()]..end {
            if index % 64 == 0 {
                budget.note_states(self.sides.iter().map(|side| side.patterns.len() as u64).sum())?;
            }
            for candidate in 0..self.targets.permutations.len() {
                self.step(&self.sides[side].steps[candidate], &self.sides[side].patterns[index], &mut moved);
                if !self.sides[side].patterns.contains(&moved[..]) {
                    self.sides[side].patterns.insert(moved[..].into());
                }
            }
        }
        self.sides[side].depths.push(end);
        Ok(self.sides[side].patterns.len() > end)
    }

    /// Visits `word` with the letters of each way from a pattern of this depth to where its side began.
    fn each_path(
        &self,
        side: usize,
        pattern: &[u32],
        depth: usize,
        word: &mut Vec<Letter>,
        visit: &mut dyn FnMut(&[Letter]) -> Searched,
    ) -> Searched {
        let Some(nearer) = depth.checked_sub(1) else { return visit(word) };
        let mut moved = Vec::new();
        for (step, (letter, _)) in self.sides[1 - side].steps.iter().zip(&self.targets.permutations) {
            self.step(step, pattern, &mut moved);
            if self.sides[side].has(&moved, nearer) {
                word.push(*letter);
                self.each_path(side, &moved, nearer, word, visit)?;
                word.pop();
            }
        }
        Ok(())
    }
}
