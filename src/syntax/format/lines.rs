//! Which phrases the formatter starts a line with, and how deep.

use crate::ids::IndexVec;
use crate::syntax::phrase::Opener;
use crate::syntax::{Body, Extent, PhraseId, Role, Statement, StatementKind, Syntax, nesting};

/// For each phrase that starts a line, how deep that line is.
pub type LineStarts = IndexVec<PhraseId, Option<usize>>;

pub fn line_starts(syntax: &Syntax) -> LineStarts {
    let mut starts = LineStarts::from_vec(vec![None; syntax.phrases.len()]);
    lay_out(syntax, syntax.program(), 0, &mut starts);
    if let [title, first, ..] = &mut starts.raw[..]
        && syntax.phrases[0].role == Role::Title
    {
        (*title, *first) = (Some(0), None);
    }
    starts
}

fn lay_out(syntax: &Syntax, body: &Body, depth: usize, starts: &mut LineStarts) {
    for statement in &body.statements {
        starts[statement.first] = Some(depth);
        lay_out_inside(syntax, statement, depth, starts);
    }
}

fn lay_out_inside(syntax: &Syntax, statement: &Statement, depth: usize, starts: &mut LineStarts) {
    let role = |phrase: PhraseId| syntax.phrases[phrase].role;
    if let StatementKind::Procedure(body) = &statement.kind {
        let procedure = syntax.routines.procedure(syntax.routines.around(statement.first));
        let opener = procedure.and_then(|procedure| procedure.opener);
        if let Some(begin) = opener.filter(|&open| role(open) == Role::Open(Opener::Begin)) {
            starts[begin] = Some(depth);
        }
        starts[statement.last] = Some(depth);
        return lay_out(syntax, body, depth + 1, starts);
    }
    let mut after_brackets = false;
    for (position, body) in statement.bodies().enumerate() {
        let is_else = position == 1;
        let keyword = body.keyword_else(&syntax.phrases);
        if let Some(keyword) = keyword.filter(|_| !after_brackets) {
            starts[keyword] = Some(depth);
        }
        match (body.extent, &body.statements[..]) {
            (
                Extent::Layout | Extent::OneStatement,
                [chained @ Statement { kind: StatementKind::If(..), .. }],
            ) if is_else && is_clear(syntax, keyword.unwrap_or_default(), chained.first) => {
                lay_out_inside(syntax, chained, depth, starts);
            }
            _ => lay_out(syntax, body, depth + 1, starts),
        }
        match body.extent {
            Extent::Brackets(open, close) => {
                starts[close] = Some(depth);
                after_brackets = role(open) != Role::Open(Opener::Begin);
                if role(open) == Role::Open(Opener::Program)
                    && let Some(begin) =
                        nesting::own_begin(&syntax.phrases, &syntax.nesting.outlines, open)
                {
                    starts[begin] = Some(depth);
                }
            }
            Extent::Keyword => starts[statement.last] = Some(depth),
            Extent::Layout | Extent::OneStatement => {}
        }
    }
}

/// Whether nothing stands between an `else` and its `if` that needs them on two lines.
fn is_clear(syntax: &Syntax, keyword: PhraseId, chained: PhraseId) -> bool {
    if syntax.phrases[keyword].is_elif() {
        return true;
    }
    let gap = syntax.phrases[keyword].span.to(syntax.phrases[chained].span);
    let between = syntax.gap_before(chained);
    syntax.comments_in(gap).is_empty()
        && syntax.marks.numbers_in(between).is_empty()
        && syntax.marks.places_in(between).is_empty()
        // Python has `else:` and then `if`, but no `else: if`.
        && !syntax.text()[syntax.phrases[keyword].span].ends_with(':')
}
