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

/// It can be stopped and started again.
pub struct Table {
    partitions: IndexSet<Vec<Set>, RandomState>,
    /// By vertex: which partition the rest of the diagram needs.
    told_apart: Vec<usize>,
    /// By partition, with the census of the whole pools.
    fields: Vec<(Fields, u128)>,
    cells: Vec<HashMap<u128, UBig>>,
    /// The cells of so many vertices have been passed on.
    done: usize,
    outcomes: Outcomes,
}

impl Table {
    pub fn new(diagram: &Diagram, terms: &Terms, budget: &Budget) -> Result<Table, Limit> {
        let mut partitions: IndexSet<Vec<Set>, RandomState> = IndexSet::default();
        let mut told_apart = vec![0; diagram.vertices.len()];
        for (number, vertex) in diagram.vertices.iter().enumerate().rev() {
            let mut classes = terms.pools.partition();
            vertex.wires.iter().for_each(|wire| refine(&mut classes, wire.class));
            let later: IndexSet<usize, RandomState> = vertex.wires.iter().map(|wire| told_apart[wire.to]).collect();
            later.iter().flat_map(|&later| &partitions[later]).for_each(|&class| refine(&mut classes, class));
            classes.sort_unstable();
            budget.check()?;
            told_apart[number] = partitions.insert_full(classes).0;
        }
        let fields: Vec<_> = partitions.iter().map(|classes| Fields::new(classes, terms)).collect();
        let mut cells = vec![HashMap::default(); diagram.vertices.len()];
        cells.iter_mut().zip(&told_apart).take(1).for_each(|(root, &own)| drop(root.insert(fields[own].1, UBig::ONE)));
        Ok(Table { partitions, told_apart, fields, cells, done: 0, outcomes: Outcomes::new() })
    }

    pub fn finish(&mut self, diagram: &Diagram, terms: &mut Terms, budget: &Budget) -> Result<Outcomes, Limit> {
        while self.done < diagram.vertices.len() {
            terms.spend(1, budget)?;
            terms.work += self.pass_on(diagram, budget)? as u64;
            self.done += 1;
        }
        Ok(self.outcomes.clone())
    }

    /// Passes the cells of the next vertex along its wires, and gives the work that took.
    fn pass_on(&mut self, diagram: &Diagram, budget: &Budget) -> Result<usize, Limit> {
        let Table { partitions, told_apart, fields, cells, outcomes, .. } = self;
        let (number, vertex, mut work) = (self.done, &diagram.vertices[self.done], 0);
        let orders = |fields: &Fields, census| {
            (0..fields.0.len()).map(|class| factorial(fields.count(census, class))).product::<UBig>()
        };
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
            work += 2 + here.len() * drawn.len().max(1);
            budget.check()?;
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
        Ok(work)
    }
}
