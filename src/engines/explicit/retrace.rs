//! Finds a shortest play again from the levels alone, so that no state needs to remember its parent.

use foldhash::HashMap;

use super::branching::Arrival;
use super::model::Abort;
use super::search::Search;
use super::walker::Step;
use crate::cards::Pick;
use crate::logic::Transducer;

/// The first play, in the order of its picks, that takes `total` moves and whose last step is a goal.
pub fn retrace<T: Transducer + Copy + Send>(
    search: &mut Search<T>,
    total: u64,
    is_goal: impl Fn(&Step) -> bool,
) -> Result<Vec<Pick>, Abort> {
    search.shards.iter_mut().for_each(|shard| shard.close());
    search.workers.iter_mut().for_each(|worker| worker.frontier = Default::default());
    let mut walker = search.walker();
    let budget = walker.context.budget;
    // The states on some such play, with their levels.
    let mut on_the_way: HashMap<&[u64], usize> = HashMap::default();
    let leads_on = |on_the_way: &HashMap<&[u64], usize>, level: usize, step: &Step| {
        let distance = search.levels[level].distance + step.moves;
        match step.arrival {
            Arrival::State => {
                on_the_way.get(step.key).is_some_and(|&next| next > level && search.levels[next].distance == distance)
            }
            Arrival::End | Arrival::Fault => distance == total && is_goal(step),
        }
    };
    for (level, states) in search.levels.iter().enumerate().rev() {
        for (count, key) in search.keys(states).enumerate() {
            if count.is_multiple_of(1024) {
                budget.check()?;
            }
            match walker
                .steps(key, |step| if leads_on(&on_the_way, level, &step) { Err(Abort::Enough) } else { Ok(()) })
            {
                Err(Abort::Enough) => {
                    if on_the_way.len() == on_the_way.capacity() {
                        budget.reserve(on_the_way.len() * 64)?;
                    }
                    on_the_way.insert(key, level);
                }
                other => other?,
            }
        }
    }
    let (mut picks, mut key, mut level) = (Vec::new(), search.model.first_key()?, 0);
    loop {
        let (more, arrival, next) = walker.first_step(&key, |step| leads_on(&on_the_way, level, step))?;
        picks.extend(more);
        if arrival != Arrival::State {
            return Ok(picks);
        }
        (level, key) = (on_the_way[&next[..]], next);
    }
}
