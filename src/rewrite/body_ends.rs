//! Where the bodies of a program end, in terms that no bracket or indentation changes.

use crate::syntax::{Body, PhraseId, Syntax};

/// For each body of an `if` or a loop, how many simple statements and tests the program has up to
/// its end. `moved` gives one body another last phrase, and takes the bodies around it along.
pub fn of(syntax: &Syntax, moved: Option<(&Body, PhraseId)>) -> Vec<usize> {
    let blocks = with_blocks(syntax);
    let range = |body: &Body| Some(body.statements.first()?.first..=body.statements.last()?.last);
    let mut ends = Vec::new();
    syntax.program().walk(&mut |statement| {
        for body in statement.bodies().filter(|_| statement.head().is_some()) {
            let own = range(body).unwrap_or(statement.first..=statement.first);
            let last = match moved {
                Some((changed, last)) if std::ptr::eq(body, changed) => last,
                Some((changed, last)) if is_around(body, changed) => last.max(*own.end()),
                _ => *own.end(),
            };
            ends.push(blocks.partition_point(|&block| block <= last));
        }
    });
    ends
}

fn is_around(outer: &Body, inner: &Body) -> bool {
    let first = inner.statements.first().map(|statement| statement.first);
    let mut path = first.into_iter().flat_map(|first| outer.path_to(first));
    path.any(|place| std::ptr::eq(place.body, inner))
}

pub fn with_blocks(syntax: &Syntax) -> Vec<PhraseId> {
    syntax.phrases.indices().filter(|&phrase| syntax.phrases[phrase].has_block()).collect()
}
