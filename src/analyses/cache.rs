//! At most one value of each type, made when it is first asked for.

use std::any::{Any, TypeId};
use std::sync::OnceLock;

use elsa::sync::FrozenMap;

type Slot = OnceLock<Box<dyn Any + Send + Sync>>;

#[derive(Default)]
pub struct Cache(FrozenMap<TypeId, Box<Slot>>);

impl Cache {
    /// While one value is being made, others can be too.
    pub fn get_or_make<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> &T {
        let key = TypeId::of::<T>();
        let slot = self.0.get(&key).unwrap_or_else(|| self.0.insert(key, Box::default()));
        slot.get_or_init(|| Box::new(make())).downcast_ref().expect("its key is its type")
    }
}
