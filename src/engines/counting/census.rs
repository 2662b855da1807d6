//! Counts the deals that lead to each leaf of a diagram, by a table over the vertex and the cards that are left.
//!
//! A cell holds the ways to reach a vertex with a given census. The census is kept only as finely as the rest of the
//! diagram can tell cards apart, so cells merge as the classes do.

use dashu_int::UBig;
use dashu_ratio::RBig;
use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::diagram::{Diagram, Outcomes};
use super::pools::{Set, refine};
use super::term::Terms;
use crate::analysis::factorial;
use crate::budget::{Budget, Limit};

/// Where the count of each class lies in a census. A count needs no more bits than it has cards, so all fit.
pub struct Fields(Vec<(u32, u128)>);

impl Fields {
    /// Also gives the census of the whole pools.
    pub fn new(classes: &[Set], terms: &Terms) -> (Fields, u128) {
        let (mut fields, mut shift, mut census) = (Vec::new(), 0, 0);
        for cards in classes.iter().map(|&class| terms.pools.cards_in(class)) {
            fields.push((shift, (2 << cards.ilog2()) - 1));
            census |= (cards as u128) << shift;
            shift += cards.ilog2() + 1;
        }
        (Fields(fields), census)
    }

    #[inline]
    pub fn count(&self, census: u128, class: usize) -> usize {
        (census >> self.0[class].0 & self.0[class].1) as usize
    }

    #[inline]
    pub fn one(&self, class: usize) -> u128 {
        1 << self.0[class].0
    }
}

pub fn count(diagram: &Diagram, terms: &mut Terms, budget: &Budget) -> Result<Outcomes, Limit> {
    let mut partitions: IndexSet<Vec<Set>, RandomState> = IndexSet::default();
    let mut told_apart = vec![0; diagram.vertices.len()];
    for (number, vertex) in diagram.vertices.iter().enumerate().rev() {
        let mut classes = terms.pools.partition();
        vertex.wires.iter().for_each(|wire| refine(&mut classes, wire.class));
        let later: IndexSet<usize, RandomState> = vertex.wires.iter().map(|wire| told_apart[wire.to]).collect();
        later.iter().flat_map(|&later| &partitions[later]).for_each(|&class| refine(&mut classes, class));
        classes.sort_unstable();
        terms.spend(classes.len() * classes.len() / 16 + 4, budget)?;
        told_apart[number] = partitions.insert_full(classes).0;
    }
    let fields: Vec<_> = partitions.iter().map(|classes| Fields::new(classes, terms)).collect();
    let orders = |fields: &Fields, census| {
        (0..fields.0.len()).map(|class| factorial(fields.count(census, class))).product::<UBig>()
    };
    let mut cells = vec![HashMap::<u128, UBig>::default(); diagram.vertices.len()];
    let mut outcomes = Outcomes::new();
    cells.iter_mut().zip(&told_apart).take(1).for_each(|(root, &own)| drop(root.insert(fields[own].1, UBig::ONE)));
    for (number, vertex) in diagram.vertices.iter().enumerate() {
        let (here, (own, whole)) = (Vec::from_iter(std::mem::take(&mut cells[number])), &fields[told_apart[number]]);
        if let Some(value) = vertex.value {
            let ways: UBig = here.iter().map(|(census, ways)| ways * orders(own, *census)).sum();
            outcomes.extend(
                (!ways.is_zero()).then(|| (value, RBig::from_parts(ways.into(), orders(own, *whole) * &diagram.scale))),
            );
        }
        let (classes, mut coarse) =
            (&partitions[told_apart[number]], (told_apart[number], here.iter().map(|cell| cell.0).collect::<Vec<_>>()));
        for wire in &vertex.wires {
            let (next, out) = (told_apart[wire.to], &mut cells[wire.to]);
            let unit = |&class: &Set| {
                fields[next].0.one(partitions[next].iter().position(|&wider| wider & class != 0).expect("a partition"))
            };
            let units: Vec<u128> = classes.iter().map(unit).collect();
            if coarse.0 != next {
                let merged = |(census, _): &(u128, UBig)| {
                    units.iter().enumerate().map(|(class, unit)| unit * own.count(*census, class) as u128).sum()
                };
                coarse = (next, here.iter().map(merged).collect());
            }
            let drawn: Vec<usize> = (0..classes.len()).filter(|&class| classes[class] & wire.class != 0).collect();
            terms.spend(2 + here.len() * drawn.len().max(1), budget)?;
            for ((census, ways), &key) in here.iter().zip(&coarse.1) {
                let ways = if wire.factor.is_one() { ways } else { &(ways * &wire.factor) };
                if wire.class == 0 {
                    *out.entry(key).or_default() += ways;
                }
                for (class, left) in
                    drawn.iter().map(|&class| (class, own.count(*census, class))).filter(|one| one.1 > 0)
                {
                    *out.entry(key - units[class]).or_default() += ways * left;
                }
            }
        }
    }
    Ok(outcomes)
}
