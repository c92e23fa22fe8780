//! How the values of a domain are written and read.

use std::fmt::Debug;

use super::analysis::Values;
use super::domain::Domain;
use crate::cfg::{BlockId, Var};
use crate::dataflow::{Side, Solution};
use crate::syntax::annotations::answer::{Element, Part, Piece, means_top};

/// A domain's words.
pub trait Words: Domain + Debug + 'static {
    /// The lattice of states as a formula, and how it is ordered.
    const LATTICE: (&'static str, &'static str);

    /// Its own reasons for a value, in place of those of `origins`, as long as tests tell nothing
    /// and there is only one routine.
    const REASON: Option<Reason<Self>> = None;

    fn show(&self) -> String;

    /// For a value that is not ⊤.
    fn in_json(&self) -> String {
        self.show()
    }

    /// The reverse of `show`, for a value that is not ⊤.
    fn read(piece: Piece) -> Option<Self>;

    /// What is said of a variable that has this value: "is 2".
    fn verb(&self) -> String;
}

/// Where the value of a variable comes from. `None` if that takes more than so many blocks to find.
pub type Reason<D> = fn(&Solution<Values<D>>, (BlockId, Side), Var, usize) -> Option<String>;

/// `x=2` or `x=⊤`, in a claim.
pub fn element<D: Words>(piece: Piece) -> Option<Element> {
    let (name, value) = piece.binding()?;
    read::<D>(value).map(|_| vec![Part::Variable(name), Part::Value(value.span)])
}

pub fn read<D: Words>(piece: Piece) -> Option<D> {
    if means_top(piece.written()) { Some(D::TOP) } else { D::read(piece) }
}
