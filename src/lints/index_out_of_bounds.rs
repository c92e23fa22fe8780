//! `index-out-of-bounds`: every index that gets to a cell is outside its array's declared bounds.

use num_bigint::BigInt;

use super::Finding;
use super::intervals::{cut_short, for_reached, operations, size, value, within_bounds};
use crate::analyses::values::domain::State;
use crate::analyses::values::intervals::Interval;
use crate::cfg::{BlockId, BlockKind, Operation, Term, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::snapshot::Snapshot;
use crate::text::{Span, shorten};

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let (cfg, mut findings) = (snapshot.cfg(), Vec::new());
    let size = |array| size(snapshot, array);
    let has_cell = |block| {
        let mut named = cfg.reads(block).iter().copied().chain(cfg.defined(block));
        named.any(|x| cfg.arrays.contains(x) && size(x).is_some())
    };
    findings.extend(cut_short(snapshot, Code::IndexOutOfBounds, blocks.clone(), has_cell));
    for_reached(snapshot, blocks, has_cell, |block, state| {
        for (span, array, index) in cells(snapshot, block, state) {
            let Some((size, index)) = size(array).zip(index) else { continue };
            if within_bounds(&index, size).is_none() {
                let name = cfg.terms.name(array);
                findings.push(Finding::worded(explain(span, name, size, &index)));
            }
        }
    });
    findings
}

fn explain(span: Span, array: &str, size: &BigInt, index: &Interval) -> Diagnostic {
    let index = index.single().map_or(format!("in {index}"), BigInt::to_string);
    let [index, size] = [index, size.to_string()].map(|n| shorten(&n, 40).into_owned());
    let message = format!("this index is always outside `{array}`: it is {index}");
    Diagnostic::new(Code::IndexOutOfBounds, span, message)
        .help(format!("`{array}` is declared with the size {size}, and its first index is 0"))
}

/// Where a block names a cell, with the array and the index. A cell that no run gets to has no index.
fn cells(
    snapshot: &Snapshot,
    block: BlockId,
    state: &State<Interval>,
) -> Vec<(Span, Var, Option<Interval>)> {
    let (cfg, mut indexes, mut cells) = (snapshot.cfg(), Vec::new(), Vec::new());
    if let BlockKind::Store(array, [index, _]) = *cfg.kind(block) {
        let index = value(&cfg.terms, state, index);
        cells.push((cfg.assigned_span(&snapshot.syntax, block), array, index));
    }
    for &term in cfg.evaluated(block) {
        operations(&cfg.terms, term, state, &mut |operation, state| {
            if let Operation::Cell(_, index) = operation {
                indexes.push(value(&cfg.terms, state, index));
            }
        });
    }
    let mut indexes = indexes.into_iter();
    cfg.walk(&snapshot.syntax, block, &mut |occurrence| {
        if let Some(Operation::Cell(array, _)) = cfg.terms.operation(occurrence.term)
            && let (Some(index), Term::Variable(array)) = (indexes.next(), array)
        {
            cells.push((occurrence.span, array, index));
        }
        true
    });
    cells
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::check_lints as check;

    #[test]
    fn in_a_store_and_in_a_read() {
        check(
            "int a[10]; i := 0; while i < 10 do (a[i] := 1; i++); a[i] := 2; print a[a[-i] + 1]",
            expect![[r#"
            index-out-of-bounds at `a[i]`: this index is always outside `a`: it is 10
            index-out-of-bounds at `a[-i]`: this index is always outside `a`: it is -10
        "#]],
        );
    }

    #[test]
    fn some_indexes_inside_or_no_bounds_are_no_finding() {
        check("int a[10]; i := rand(9, 20); a[i] := 1; b[-1] := 2; print a[0], b[0]", expect![""]);
    }

    #[test]
    fn the_left_side_of_a_test_guards_the_right() {
        check(
            "int a[10]; read a[0]; i := rand(5, 15); print i > 20 and a[i + 9] = 0, i < 10 or a[i] = 0",
            expect![[r#"
            index-out-of-bounds at `a[i]`: this index is always outside `a`: it is in [10,15]
        "#]],
        );
    }

    #[test]
    fn it_is_found_at_any_size() {
        check(
            &format!("int a[3];\n{}print a[3]", "print 1;\n".repeat(2_010)),
            expect![[r#"
            index-out-of-bounds at `a[3]`: this index is always outside `a`: it is 3
        "#]],
        );
    }
}
