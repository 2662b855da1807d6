//! Finds a shortest play again from the distances alone, so that no state needs to remember its parent.
//!
//! From the last level back, it marks each state that has a step to the goal, or to a marked state of a later level,
//! that loses no move. From the start, it then takes the first such step each time.

use std::sync::atomic::{AtomicU32, Ordering};

use super::lanes;
use super::model::Abort;
use super::search::Search;
use super::store::{Queues, node_of};
use super::walker::{Arrival, Step};
use super::worker::{Reached, Worker};
use crate::analysis::Node;
use crate::budget::Limit;
use crate::cards::Pick;

/// A play of `total` moves, the fewest there are, whose last step is a goal. The search must have kept distances.
pub fn retrace(search: &mut Search, total: u64, is_goal: impl Fn(&Step) -> bool + Sync) -> Result<Vec<Pick>, Abort> {
    let longest = search.shared.store.shards().map(|shard| shard.records.len()).fold(0, usize::max);
    // For the latest record of each state, one more than the last level in which it was marked.
    let mut marks = Vec::new();
    search.workers[0].walker.budget.make_room(&mut marks, node_of(0, longest) as usize)?;
    marks.resize_with(node_of(0, longest) as usize, AtomicU32::default);
    let mark = |node: Node| marks[node as usize].load(Ordering::Relaxed) as usize;
    let set = |node: Node, level: usize| _ = marks[node as usize].fetch_max(level as u32 + 1, Ordering::Relaxed);
    for level in (0..search.levels.len() - 1).rev() {
        search.each_batch(level, &|Worker { walker, room, queues, .. }, batch, shared| {
            let look_up = |queues: &mut Queues| {
                shared.store.look_up(queues, None, |shard, entry, key, [source, distance]| {
                    let offset = entry.offset.expect("the search stored each state that a level led to");
                    let best = Reached::read(&shard.records[offset..][..key.len() + 2]).distance;
                    if u64::from(best) == distance && mark(node_of(shard.number, offset)) > level + 1 {
                        set(source as Node, level);
                    }
                })
            };
            let Some(batch) = batch else { return Ok(look_up(queues)?) };
            lanes::expand(batch, walker, room, &mut |steps| {
                for (source, moves, key) in steps.each() {
                    let (node, distance) =
                        (batch.nodes[source], u64::from(Reached::read(batch.record(source)).distance) + moves);
                    match steps.step.arrival {
                        Arrival::State if distance <= total => queues.add(key, [node.into(), distance]),
                        Arrival::End | Arrival::Fault if distance == total && is_goal(&steps.step) => set(node, level),
                        _ => {}
                    }
                }
                if queues.are_long(shared.states.load(Ordering::Relaxed)) { Ok(look_up(queues)?) } else { Ok(()) }
            })
        })?;
        // A look-up finds only the latest record of a state, so that one takes over the marks of the others.
        let (store, were_reopened) = (&search.shared.store, search.findings().any(|found| found.reopened > 0));
        for (shard, records) in search.levels[level].records.iter().filter(|_| were_reopened) {
            let (copy, mut offset) = (store.shard(*shard).records[records.clone()].to_vec(), records.start);
            for key in search.model.layout.keys(&copy, store.extra) {
                if mark(node_of(*shard, offset)) > 0 {
                    set(store.find(key).ok_or(Limit::Broken)?.0, level);
                }
                offset += key.len() + store.extra;
            }
        }
    }
    let (store, walker) = (&search.shared.store, &mut search.workers[0].walker);
    let (mut picks, mut key, mut distance) = (Vec::new(), search.model.first_key(), 0);
    loop {
        let own = mark(store.find(&key).ok_or(Limit::Broken)?.0);
        let (step, next) = walker.take_first(&key, &mut picks, |step, next| match step.arrival {
            Arrival::State => store.find(next).is_some_and(|(node, words)| {
                mark(node) > own && u64::from(Reached::read(&words).distance) == distance + step.moves
            }),
            Arrival::End | Arrival::Fault => distance + step.moves == total && is_goal(step),
        })?;
        if step.arrival != Arrival::State {
            return Ok(picks);
        }
        (key, distance) = (next, distance + step.moves);
    }
}
