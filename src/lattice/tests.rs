use std::fmt::Debug;

use super::{Bit, BitSet, Combine, Flat, Lattice, Lift, Map, Subset};

fn joined<L: Lattice>(a: &L, b: &L) -> L {
    let mut result = a.clone();
    let has_changed = result.join(b);
    assert_eq!(has_changed, result != *a);
    result
}

/// `elements` is a whole lattice, from ⊥ to ⊤.
fn check_laws<L: Lattice + Debug>(elements: &[L]) {
    let (bottom, top) = (&elements[0], &elements[elements.len() - 1]);
    for a in elements {
        assert_eq!([&joined(a, a), &joined(a, bottom), &joined(a, top)], [a, a, top]);
        for b in elements {
            assert_eq!(joined(a, b), joined(b, a));
            for c in elements {
                assert_eq!(joined(&joined(a, b), c), joined(a, &joined(b, c)));
            }
        }
    }
}

#[test]
fn the_powerset_and_its_dual_are_lattices() {
    let (a, b) = (Bit::new(0), Bit::new(1));
    let mut sets = [&[][..], &[a], &[b], &[a, b]];
    for combine in [Combine::Union, Combine::Intersection] {
        check_laws(&sets.map(|facts| Subset { facts: BitSet::of_ascending(2, facts), combine }));
        sets.reverse();
    }
}

#[test]
fn a_lifted_map_into_a_flat_lattice_is_a_lattice() {
    let flat = [Flat::Just(0), Flat::Just(1), Flat::Top];
    let mut states = vec![Lift::Bottom];
    for (x, y) in flat.iter().flat_map(|x| flat.iter().map(move |y| (x, y))) {
        let mut map = Map::top();
        map.set(Bit::new(0), x.clone());
        map.set(Bit::new(1), y.clone());
        states.push(Lift::Lifted(map));
    }
    check_laws(&states);
    // {x=0, y=0} ⊔ {x=0, y=1} = {x=0, y=⊤}
    assert_eq!(joined(&states[1], &states[2]), states[3]);
}
