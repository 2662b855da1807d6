//! Writes a trick with its holes filled, and all else as it was.

use super::example::Stage;
use super::{CLOSE, Letter};
use crate::check::Hole;
use crate::source::Source;

pub struct Solution {
    /// The lines for each hole, in the order in which the holes are written.
    pub moves: Vec<Vec<String>>,
    pub trick: String,
}

impl Solution {
    pub fn length(&self) -> usize {
        self.moves.iter().map(Vec::len).sum()
    }
}

pub fn filled(source: &Source, stage: &Stage, word: &[Letter]) -> Solution {
    let fillings: Vec<_> = stage.holes.iter().zip(word.split(|letter| *letter == CLOSE)).collect();
    // A hole in a routine that is never called stays empty.
    let lines_of = |hole: &Hole| {
        let letters =
            fillings.iter().filter(|((other, _), _)| other.variable == hole.variable).flat_map(|(_, letters)| *letters);
        letters.map(|&letter| hole.candidates[letter as usize - 1].clone()).collect()
    };
    let moves: Vec<Vec<String>> = stage.draft.holes.iter().map(lines_of).collect();
    let (text, mut trick, mut done) = (source.text(), String::new(), 0);
    for (hole, lines) in stage.draft.holes.iter().zip(&moves) {
        let (first, last) = (hole.lines[0].start, hole.lines[hole.lines.len() - 1].end);
        let start = text[..first].rfind('\n').map_or(0, |before| before + 1);
        let end = text[last..].find('\n').map_or(text.len(), |after| last + after + 1);
        let line_end = if text[..end].ends_with("\r\n") { "\r\n" } else { "\n" };
        let gaps = hole.lines.iter().zip(hole.lines[1..].iter().map(|next| next.start).chain([end]));
        let comments = gaps
            .flat_map(|(line, next)| text[line.end..next].lines())
            .map(str::trim)
            .filter(|comment| !comment.is_empty());
        trick += &text[done..start];
        trick.extend(
            comments.chain(lines.iter().map(String::as_str)).flat_map(|line| [&text[start..first], line, line_end]),
        );
        done = end;
    }
    Solution { moves, trick: trick + &text[done..] }
}
