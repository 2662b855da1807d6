//! Writes a truth as an SMT-LIB script, so that another solver can decide it too.

use dashu_base::{Abs, Signed};
use dashu_int::IBig;

use super::term::{Node, Nodes, Term};
use super::valuation::node;

impl Term<'_> {
    /// A script to which a solver answers `sat` if this can be true, and `unsat` if not.
    pub fn to_smt(self) -> String {
        let nodes = &*self.terms().nodes();
        let mut lines = vec!["(set-logic QF_LIA)".to_owned()];
        for id in self.cone() {
            let (own, number) = (name(nodes, id), |id: usize| number(nodes, id));
            let body = match *node(nodes, id) {
                Node::Unknown(..) => {
                    lines.push(format!("(declare-const {own} Int)"));
                    let bounds =
                        [">=", "<="].iter().zip(&nodes[id]).filter_map(|(sign, bound)| Some((sign, bound.as_ref()?)));
                    lines.extend(bounds.map(|(sign, bound)| format!("(assert ({sign} {own} {}))", numeral(bound))));
                    continue;
                }
                Node::Sum(ref sum) if sum.multiples.is_empty() => continue,
                Node::Sum(ref sum) => {
                    let multiple =
                        |(part, factor): &(usize, IBig)| format!(" (* {} {})", numeral(factor), number(*part));
                    format!("(+ {}{})", numeral(&sum.constant), sum.multiples.iter().map(multiple).collect::<String>())
                }
                Node::Quotient(part, ref divisor) => format!("(div {} {divisor})", number(part)),
                Node::If(condition, then, otherwise) => {
                    format!("(ite {} {} {})", name(nodes, condition), number(then), number(otherwise))
                }
                Node::AtLeastZero(part) => format!("(>= {} 0)", number(part)),
                Node::Not(part) => format!("(not {})", name(nodes, part)),
                Node::And(left, right) => format!("(and {} {})", name(nodes, left), name(nodes, right)),
            };
            let sort = if node(nodes, id).is_truth() { "Bool" } else { "Int" };
            lines.push(format!("(declare-const {own} {sort}) (assert (= {own} {body}))"));
        }
        let goal = self.constant().map_or_else(|| name(nodes, self.id), |constant| constant.is_one().to_string());
        lines.push(format!("(assert {goal})\n(check-sat)\n"));
        lines.join("\n")
    }
}

fn name(nodes: &Nodes, id: usize) -> String {
    match node(nodes, id) {
        Node::Unknown(name, _) => format!("|{name} {id}|"),
        Node::Sum(sum) if sum.multiples.is_empty() => numeral(&sum.constant),
        _ => format!("t{id}"),
    }
}

fn number(nodes: &Nodes, id: usize) -> String {
    if node(nodes, id).is_truth() { format!("(ite t{id} 1 0)") } else { name(nodes, id) }
}

fn numeral(number: &IBig) -> String {
    if number.is_negative() { format!("(- {})", number.abs()) } else { number.to_string() }
}
