//! The product of the graph with the views, which gives the chance of each view and secret, and a play for each.

use std::rc::Rc;

use dashu_ratio::RBig;
use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use indexmap::{IndexMap, IndexSet};

use super::ShownGraph;
use super::words::{Chains, Printed, SECRET, Word};
use crate::analysis::{ACCEPT, Components, Edge, FIRST_STATE, Graph, Label, Node, REJECT};
use crate::budget::{Budget, Limit};
use crate::cards::Pick;

/// Chances are among the plays that count.
pub struct View {
    pub values: Printed,
    pub chance: RBig,
    pub guesses: Vec<Guess>,
}

pub struct Guess {
    pub secret: Printed,
    /// Its chance before anything is shown, and after this view.
    pub before: RBig,
    pub after: RBig,
}

impl View {
    /// The first of the likeliest.
    pub fn best(&self) -> &Guess {
        self.guesses.iter().rev().max_by_key(|guess| &guess.after).expect("a view has a secret")
    }
}

/// How a play ends. All but the counts and the way are chains.
struct Ending {
    /// The secret as it would be named if nothing had been shown.
    shape: u32,
    naming: u32,
    /// How many shuffled cards are in the view, in the view or the secret, and in the secret.
    counts: [usize; 3],
    way: Way,
}

/// A node of the product, from 0, and the edge that leaves it.
type Way = (usize, u32);

struct Product {
    graph: Graph,
    chains: Chains,
    /// Each is a node of the graph, a view and a naming, with the way that first led to it.
    nodes: IndexMap<(Node, u32, u32), Way, RandomState>,
    /// By view and secret.
    endings: IndexMap<(u32, u32), Ending, RandomState>,
}

impl ShownGraph {
    /// Every view, or `only` one, in the order they are found; none if they are more than `most`.
    pub fn views(&self, only: Option<&[Word]>, most: usize, budget: &Budget) -> Result<Option<Vec<View>>, Limit> {
        if only.is_none() && self.has_endless_views(budget)? {
            return Err(Limit::EndlessViews);
        }
        let Some(Product { graph, chains, endings, .. }) = self.product(only, most, budget)? else { return Ok(None) };
        let chances: Vec<RBig> = graph.distribution(budget)?.into_values().collect();
        assert_eq!(chances.len(), endings.len(), "each ending has a chance");
        let (mut whole, mut of_view, mut of_shape) =
            (RBig::ZERO, IndexMap::<u32, RBig>::new(), HashMap::<u32, RBig>::default());
        for (((view, _), ending), chance) in endings.iter().zip(&chances) {
            whole += chance;
            *of_view.entry(*view).or_default() += chance;
            *of_shape.entry(ending.shape).or_default() += chance;
        }
        let view = |(&view, chance): (&u32, &RBig)| View {
            values: self.lexicon.print(&chains.words(view), usize::MAX),
            chance: chance / &whole,
            guesses: Vec::new(),
        };
        let mut views: Vec<View> = of_view.iter().map(view).collect();
        for (((view, secret), Ending { shape, counts: [shown, named, alone], .. }), chance) in
            endings.iter().zip(chances)
        {
            budget.check()?;
            let (index, _, of_view) = of_view.get_full(view).expect("each view was added up");
            views[index].guesses.push(Guess {
                secret: self.lexicon.print(&chains.words(*secret), *shown),
                before: &of_shape[shape] / &whole / RBig::from(self.shuffled.fillings(0, *alone)),
                after: chance / of_view / RBig::from(self.shuffled.fillings(*shown, *named)),
            });
        }
        Ok(Some(views))
    }

    /// Two plays with different secrets, for a view that is ambiguous.
    pub fn look_alikes(&self, view: &[Word], budget: &Budget) -> Result<[Vec<Pick>; 2], Limit> {
        let product = self.product(Some(view), 1, budget)?.ok_or(Limit::Unconfirmed)?;
        let mut endings = product.endings.values();
        let first = endings.next().ok_or(Limit::Unconfirmed)?;
        let second = endings.next();
        let picks = |ending: &Ending| {
            let ways = std::iter::successors(Some(ending.way), |&(node, _)| (node > 0).then(|| product.nodes[node]));
            let base = |node: usize| product.nodes.get_index(node).expect("a way starts at a node").0.0;
            let picks: Vec<Pick> = ways.filter_map(|(node, edge)| self.pick(base(node), edge)).collect();
            picks.into_iter().rev().collect::<Vec<_>>()
        };
        let mut other = picks(second.unwrap_or(first));
        if !self.shuffled.is_empty() {
            let [mut wanted, found] = [first, second.unwrap_or(first)]
                .map(|ending| self.shuffled.completed(product.chains.words(ending.naming)));
            // With one ending only, the secret holds a card that was not shown, and another will do as well.
            if second.is_none() {
                wanted[first.counts[0]..].rotate_left(1);
            }
            other[0] = self.shuffled.order(&found, &wanted);
        }
        Ok([picks(first), other])
    }

    /// Whether something is shown on a cycle.
    fn has_endless_views(&self, budget: &Budget) -> Result<bool, Limit> {
        let components = Components::of(&self.graph, budget)?;
        Ok(components.components(0).filter(|component| component.has_cycle).any(|component| {
            let inside: HashSet<Node> = component.nodes.iter().copied().collect();
            let mut edges = component.nodes.iter().flat_map(|&node| self.edges_of(node));
            edges
                .any(|edge| inside.contains(&self.graph.edges[edge as usize].target) && !self.words_of(edge).is_empty())
        }))
    }

    fn product(&self, only: Option<&[Word]>, most: usize, budget: &Budget) -> Result<Option<Product>, Limit> {
        let nodes = IndexMap::from_iter([((FIRST_STATE, 0, 0), (0, 0))]);
        let mut product = Product {
            graph: Graph::new(Rc::default()),
            chains: Chains::default(),
            nodes,
            endings: IndexMap::default(),
        };
        // Each view that may be reached, with the one word that may follow it.
        let (mut next, mut last) = (HashMap::default(), 0);
        for &word in only.unwrap_or_default() {
            next.insert(last, word);
            last = product.chains.with(last, word);
        }
        let (mut labels, mut views) = (IndexSet::<(u32, Option<usize>), RandomState>::default(), HashSet::default());
        let mut index = 0;
        while let Some((&(node, view, naming), _)) = product.nodes.get_index(index) {
            budget.note_states((product.nodes.len() + product.endings.len()) as u64)?;
            let start = product.graph.edges.len() as u32;
            for edge in self.edges_of(node) {
                let Edge { target, label } = self.graph.edges[edge as usize];
                let mut parts = self.tape[self.words_of(edge)].split(|&word| word == SECRET);
                let (mut naming, chains) = (naming, &mut product.chains);
                let mut shown = parts.next().into_iter().flatten().filter(|&&word| self.lexicon.aside(word).is_none());
                let view = shown.try_fold(view, |view, &word| {
                    let word = self.shuffled.renamed(word, &mut naming, chains);
                    (only.is_none() || next.get(&view) == Some(&word)).then(|| chains.with(view, word))
                });
                let (target, ending) = match (view, parts.next()) {
                    (Some(view), None) => {
                        let entry = product.nodes.entry((target, view, naming));
                        let number = entry.index();
                        entry.or_insert((index, edge));
                        (FIRST_STATE + number as Node, None)
                    }
                    (Some(view), Some(secret)) if target == ACCEPT && (only.is_none() || view == last) => {
                        views.insert(view);
                        (ACCEPT, Some(self.add_ending(&mut product, view, naming, secret, (index, edge))))
                    }
                    _ => (REJECT, None),
                };
                product.graph.edges.push(Edge { target, label: labels.insert_full((label, ending)).0 as u32 });
            }
            if views.len() > most {
                return Ok(None);
            }
            product.graph.extents.push([start, product.graph.edges.len() as u32]);
            index += 1;
        }
        let label = |(label, ending): (u32, Option<usize>)| Label {
            values: ending.map(|ending| Some(ending as i64)).into_iter().collect(),
            ..self.graph.labels[label as usize].clone()
        };
        product.graph.labels = Rc::new(labels.into_iter().map(label).collect());
        Ok(Some(product))
    }

    fn add_ending(
        &self,
        Product { chains, endings, .. }: &mut Product,
        view: u32,
        shown: u32,
        secret: &[Word],
        way: Way,
    ) -> usize {
        let [(secret, naming), (shape, alone)] = [shown, 0].map(|mut naming| {
            let chain = secret.iter().fold(0, |chain, &word| {
                let word = self.shuffled.renamed(word, &mut naming, chains);
                chains.with(chain, word)
            });
            (chain, naming)
        });
        let entry = endings.entry((view, secret));
        let number = entry.index();
        entry.or_insert_with(|| Ending {
            shape,
            naming,
            counts: [shown, naming, alone].map(|one| chains.backwards(one).count()),
            way,
        });
        number
    }
}
