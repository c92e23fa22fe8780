//! The values of all analyses as one type, for the tables, traces and claims that treat them alike.

use std::any::Any;
use std::fmt::Debug;

use crate::lattice::Lattice;

/// Only values of the same analysis ever meet.
#[derive(Debug)]
pub struct Value(Box<dyn AnyLattice>);

impl Value {
    pub fn new(value: impl Lattice + Debug + 'static) -> Value {
        Value(Box::new(value))
    }

    pub fn get<L: 'static>(&self) -> &L {
        <dyn Any>::downcast_ref(&*self.0).expect("a value of another analysis")
    }

    pub fn get_mut<L: 'static>(&mut self) -> &mut L {
        <dyn Any>::downcast_mut(&mut *self.0).expect("a value of another analysis")
    }
}

/// `Lattice`, in a form that does not name the type.
trait AnyLattice: Any + Debug {
    fn cloned(&self) -> Value;
    fn equals(&self, other: &Value) -> bool;
    fn join_with(&mut self, other: &Value) -> bool;
}

impl<L: Lattice + Debug + 'static> AnyLattice for L {
    fn cloned(&self) -> Value {
        Value::new(self.clone())
    }

    fn equals(&self, other: &Value) -> bool {
        self == other.get::<L>()
    }

    fn join_with(&mut self, other: &Value) -> bool {
        self.join(other.get())
    }
}

impl Clone for Value {
    fn clone(&self) -> Value {
        self.0.cloned()
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.0.equals(other)
    }
}

impl Lattice for Value {
    fn join(&mut self, other: &Value) -> bool {
        self.0.join_with(other)
    }
}
