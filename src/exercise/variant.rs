//! There are so few good short programs that seeds near each other would often draw the same. So all
//! programs are dealt into 100 piles by their text, and the last two digits of a seed pick its pile.
//! A drawn program gets other numbers and operators until it is in that pile.

use super::dice::Dice;
use super::draft::{Block, COUNTERS, Draft, Kind};

const PILES: u64 = 100;
/// Enough to come upon a pile several times.
const TRIES: u64 = 10 * PILES;

/// Programs with the same shape and variables as `draft`, which none of the 99 seeds on either side
/// of `seed` can have.
pub fn variants(draft: &Draft, seed: u64) -> impl Iterator<Item = Draft> {
    let pile =
        |draft: &Draft| fingerprint(0, draft.blocks.iter().map(|block| &*block.text)) % PILES;
    let variant = move |attempt: u64| {
        let salt = Dice::new(seed).next() ^ attempt;
        let varied = |block: &Block| Block { text: varied(block, salt), ..*block };
        Draft { blocks: draft.blocks.iter().map(varied).collect(), inputs: draft.inputs.clone() }
    };
    (0..TRIES).map(variant).filter(move |draft| pile(draft) == seed % PILES)
}

/// Each operation is changed by its own text alone, so an expression that is repeated stays so.
fn varied(block: &Block, salt: u64) -> String {
    let old = Vec::from_iter(block.text.split(' '));
    let mut new = Vec::from_iter(old.iter().map(|&word| word.to_owned()));
    let is_step = block.target().is_some_and(|x| COUNTERS.contains(&x));
    for (place, words) in old.windows(3).enumerate() {
        let [left, operator, right] = [0, 1, 2].map(|index| words[index].trim_end_matches(','));
        let mut dice = Dice::new(fingerprint(salt, [left, operator, right]));
        let operators: &[&str] = match operator {
            "<" | "<=" => &["<", "<="],
            ">" | ">=" => &[">", ">="],
            // The loop must still end, and nobody would write `a - a`, `x * 1` or `2 - x + 1`.
            _ if is_step || left == right || right == "1" || left.parse::<u8>().is_ok() => &[],
            "+" | "-" | "*" => &["+", "-", "*"],
            _ => &[],
        };
        if let Some(other) = dice.pick(operators) {
            new[place + 1] = other.into();
        }
        let (low, high) = match (operator, right.parse::<usize>()) {
            ("<" | "<=" | ">" | ">=", Ok(n)) if block.kind == Kind::While => (n, n + 5),
            ("+" | "-", Ok(1)) => (1, 5),
            ("+" | "-" | "*" | ":=", Ok(2..=5)) => (2, 9),
            _ => continue,
        };
        new[place + 2] = words[2].replace(right, &dice.between(low, high).to_string());
    }
    new.join(" ")
}

/// A hash that is the same on every machine.
fn fingerprint<'a>(salt: u64, texts: impl IntoIterator<Item = &'a str>) -> u64 {
    let bytes = texts.into_iter().flat_map(str::bytes);
    bytes.fold(Dice::new(salt).next(), |hash, byte| Dice::new(hash ^ u64::from(byte)).next())
}
