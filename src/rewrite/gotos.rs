//! Keeps each `goto 7` with its block when the labels change, and gives that block a label if need be.

use rustc_hash::FxHashMap;

use crate::cfg::{BlockId, BlockKind, Cfg, Edge, EdgeKind, Label, Node};
use crate::syntax::{Action, Destination, Jump, LabelStyle, Landing, PhraseId, Role, Syntax};
use crate::text::{Edit, tidy};

/// What the `goto` that makes an edge names, if one does.
pub fn destination<'a>(syntax: &'a Syntax, cfg: &Cfg, edge: Edge) -> Option<&'a Destination> {
    match cfg.action(syntax, edge.from.block()?)? {
        Action::Jump(Jump::Goto(destination)) => Some(destination),
        Action::Branch(_, both) => both[usize::from(edge.kind == EdgeKind::True)].as_ref(),
        _ => None,
    }
}

pub fn names_label(syntax: &Syntax, cfg: &Cfg, edge: Edge) -> bool {
    destination(syntax, cfg, edge).is_some_and(|to| to.name.is_number())
}

/// Makes the `goto`s of these edges name their targets.
pub fn retarget(syntax: Syntax, edges: &[Edge]) -> Option<Syntax> {
    if edges.is_empty() {
        return Some(syntax);
    }
    let (cfg, old_end) = (Cfg::of_draft(&syntax), syntax.end_label());
    let mut labeller = Labeller { syntax: &syntax, end: old_end, edits: Vec::new() };
    let mut names = FxHashMap::default();
    let is_exit = |block: BlockId| cfg.blocks.get(block).is_some_and(|b| b.kind == BlockKind::Exit);
    for block in edges.iter().filter_map(|edge| edge.to.block()).filter(|&block| !is_exit(block)) {
        let phrase = cfg.blocks.get(block)?.phrase;
        names.entry(block).or_insert_with(|| labeller.name(phrase));
    }
    let Labeller { end, mut edits, .. } = labeller;
    for &edge in edges {
        let phrase = &syntax.phrases[cfg.blocks.get(edge.from.block()?)?.phrase];
        let span = phrase.place(destination(&syntax, &cfg, edge)?.name.span);
        let leaves = syntax.jumps.at(span.start())?.landing == Some(Landing::End);
        let name = match edge.to {
            Node::Block(exit) if is_exit(exit) && leaves => continue,
            Node::Block(exit) if is_exit(exit) => {
                syntax.routines.procedure(cfg.routine_of(exit))?.labels[1]?.to_string()
            }
            Node::Block(block) => names[&block].clone(),
            _ if end == old_end && leaves => continue,
            _ => end?.to_string(),
        };
        if syntax.text()[span].trim_start_matches('0') != name.trim_start_matches('0') {
            edits.push(Edit::replace(span, name).spaced(syntax.text()));
        }
    }
    Some(if edits.is_empty() { syntax } else { syntax.rewritten(&tidy(edits)) })
}

/// Gives targets something to go by, if they have nothing.
struct Labeller<'a> {
    syntax: &'a Syntax,
    /// The number after the highest label.
    end: Option<Label>,
    edits: Vec<Edit>,
}

impl Labeller<'_> {
    fn name(&mut self, phrase: PhraseId) -> String {
        let syntax = self.syntax;
        if let Some((label, _)) = syntax.written_label(phrase) {
            return label.to_string();
        }
        // The head of a `for` has no place for a label.
        if syntax.phrases[phrase].role == Role::For {
            let is_free =
                |name: &String| syntax.marks.places.iter().all(|place| place.name.text != *name);
            let mut names =
                (0..).map(|primes| format!("L{}{}", phrase.index(), "'".repeat(primes)));
            let name = names.find(is_free).unwrap_or_default();
            self.edits.push(Edit::insert(syntax.phrases[phrase].span.start(), format!("{name}: ")));
            return name;
        }
        let (style, label) =
            (syntax.code_style().labels.unwrap_or(LabelStyle::Caret), self.end.unwrap_or(1));
        self.edits.extend(bracket(syntax, phrase, style, label));
        self.end = Some(label + 1);
        label.to_string()
    }
}

/// Puts a label on the block in `phrase`, with brackets if it has none.
pub fn bracket(syntax: &Syntax, phrase: PhraseId, style: LabelStyle, label: Label) -> Vec<Edit> {
    let phrase = &syntax.phrases[phrase];
    if let Some(brackets) = phrase.brackets() {
        return vec![Edit::insert(phrase.place(brackets.span).end(), &style.close(label)[1..])];
    }
    let span = match phrase.clauses() {
        [] => return Vec::new(),
        [only] => phrase.place(only.span),
        _ => phrase.span,
    };
    vec![Edit::insert(span.start(), "["), Edit::insert(span.end(), style.close(label))]
}
