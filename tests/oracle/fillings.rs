//! Holds `solve --moves --all` to the naive implementation, which tries every filling of small random tricks.

use std::collections::BTreeSet;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::ast::{
    Block, Claim, Domain, Expr, Face, Move, Question, Statement, Trick, Word, call, index, infix, prefix,
};
use crate::naive::{Graph, Judge, Truth};
use crate::print::Printed;
use crate::support::Test;

const CANDIDATES: usize = 3;
/// The most plays that are listed of one filled trick.
const EFFORT: usize = 20_000;

/// A trick with holes, each of which has its bound and its candidates.
struct Puzzle {
    layout: usize,
    opening: Block,
    middle: Statement,
    claim: Expr,
    holes: Vec<(usize, Block)>,
}

fn action(verb: Word, count: Expr) -> Statement {
    Statement::Move(Move { verb, clauses: vec![("", vec![count])] })
}

impl Puzzle {
    fn new(seed: u64) -> Puzzle {
        let mut dice = ChaCha8Rng::seed_from_u64(seed);
        let mut below = |bound: usize| dice.next_u32() as usize % bound;
        let mut any_move = || {
            let verb =
                ["cut", "cut", "reverse", "reverse", "turn_over", "turn_over", "move_to_top", "discard"][below(8)];
            action(verb, if below(6) == 0 { Expr::Name("n1") } else { Expr::Number(1 + below(3) as i64) })
        };
        let [middle, first, second] =
            [1, CANDIDATES, CANDIDATES].map(|count| (0..count).map(|_| any_move()).collect::<Block>());
        let layout = below(6);
        let holes = if layout < 4 { vec![(4, first)] } else { vec![(2, first), (2, second)] };
        let opening = vec![Statement::Select(
            vec!["n1"],
            Domain::Range(Expr::Number(1), Expr::Number(1 + below(2) as i64)),
            None,
            None,
        )];
        let mut condition = || {
            let (card, face) =
                (index(Expr::Name("hand"), Expr::Number(1 + below(4) as i64)), Face::Numbered(1 + below(4) as i64));
            match below(5) {
                0 => call("face_up", [card]),
                1 => infix(call("rank", [card]), ">", Expr::Name("n1")),
                2 => infix(card, "==", call("bottom", [Expr::Name("hand")])),
                _ => infix(card, "==", Expr::Card(face)),
            }
        };
        let (one, other) = (condition(), condition());
        let claim = match below(8) {
            0 => prefix("E", prefix("fin", infix(one, "&", other))),
            1 => infix(prefix("F", one), "&", prefix("fin", other)),
            2 | 3 => prefix("fin", infix(one, "&", other)),
            _ => prefix("fin", one),
        };
        Puzzle { layout, opening, middle: middle[0].clone(), claim, holes }
    }

    fn filled(&self, fillings: &[Block]) -> Trick {
        let (first, last, middle) =
            (fillings[0].clone(), fillings[fillings.len() - 1].clone(), vec![self.middle.clone()]);
        let is_one = infix(Expr::Name("n1"), "==", Expr::Number(1));
        let rest = match self.layout {
            0 | 1 => [first, middle].concat(),
            2 => vec![Statement::Repeat(Expr::Number(2), [first, middle].concat())],
            3 => vec![Statement::If(is_one, first, middle)],
            4 => [first, middle, last].concat(),
            _ => [vec![Statement::If(is_one, first, middle)], last].concat(),
        };
        Trick {
            piles: vec![("hand", [1, 2, 3, 4, 2].map(Face::Numbered).into())],
            body: [self.opening.clone(), rest].concat(),
            claims: vec![Claim { formula: self.claim.clone(), question: Question::Holds, expected: true }],
            ..Trick::default()
        }
    }

    /// A `say` marks each hole while the trick is printed.
    fn text(&self) -> String {
        let marks: Vec<Block> =
            (0..self.holes.len()).map(|hole| vec![Statement::Say(Expr::Number(hole as i64))]).collect();
        let mut text = Printed::new(&self.filled(&marks)).text;
        for ((most, candidates), mark) in self.holes.iter().zip(&marks) {
            text = text
                .replace(&lines(mark)[0], &format!("find up to {most} moves\n{}\nend", lines(candidates).join("\n")));
        }
        text
    }

    fn shortest(&self) -> BTreeSet<Vec<Vec<String>>> {
        let mut all: Vec<Vec<Block>> = vec![Vec::new()];
        for (most, candidates) in &self.holes {
            let word = |(length, number): (u32, usize)| {
                (0..length).map(|at| candidates[number / CANDIDATES.pow(at) % CANDIDATES].clone()).collect()
            };
            let words: Vec<Block> = (0..=*most as u32)
                .flat_map(|length| (0..CANDIDATES.pow(length)).map(move |number| (length, number)))
                .map(word)
                .collect();
            all = all
                .iter()
                .flat_map(|earlier| words.iter().map(move |word| [&earlier[..], std::slice::from_ref(word)].concat()))
                .collect();
        }
        all.retain(|fillings| passes(&self.filled(fillings)));
        let length = |fillings: &Vec<Block>| fillings.concat().len();
        let least = all.iter().map(length).min();
        all.iter()
            .filter(|fillings| Some(length(fillings)) == least)
            .map(|fillings| fillings.iter().map(lines).collect())
            .collect()
    }
}

fn lines(block: &Block) -> Vec<String> {
    let trick = Trick { piles: vec![("hand", vec![Face::Numbered(1)])], body: block.clone(), ..Trick::default() };
    Printed::new(&trick).text.lines().skip(1).map(str::to_owned).collect()
}

fn passes(trick: &Trick) -> bool {
    let graph = Graph::new(trick).expect("these tricks are small");
    graph.can_end().iter().all(|&can| can)
        && Judge::new(&graph).verdict(&trick.claims[0].formula, &graph.list(0, EFFORT)) == Truth::Yes
}

#[test]
fn every_shortest_filling_is_found() {
    let mut lengths = BTreeSet::new();
    for seed in 0..crate::setting("TRICKC_CASES").max(150) {
        let puzzle = Puzzle::new(seed);
        let (text, wanted) = (puzzle.text(), puzzle.shortest());
        let output = Test::new().args(["solve", "-", "--moves", "--all", "--json"]).stdin(&text).run();
        let report = output.json();
        let solutions = report["solutions"].as_array().unwrap_or_else(|| panic!("{text}\n{output}"));
        let found: BTreeSet<Vec<Vec<String>>> =
            solutions.iter().map(|one| serde_json::from_value(one["moves"].clone()).unwrap()).collect();
        assert_eq!((&found, output.status), (&wanted, wanted.is_empty().into()), "seed {seed}:\n{text}");
        lengths.insert(report["solutions"][0]["length"].as_u64());
    }
    assert_eq!(lengths, [None, Some(0), Some(1), Some(2), Some(3), Some(4)].into(), "the answers are too alike");
}
