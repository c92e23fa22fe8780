//! Keywords, procedures and the variables in scope in code, and in a `//@` comment what may come next there.

mod rule;
pub mod snippets;
mod written;

use indexmap::IndexSet;

use super::procedures::ShownHead;
use super::variables;
use crate::analyses::VOCABULARY;
use crate::cfg::BlockId;
use crate::diagnostic::Code;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::Column;
use crate::syntax::annotations::rules::{lines, tokens};
use crate::syntax::annotations::words::content;
use crate::syntax::lex::Comment;
use crate::syntax::lex::token::{KEYWORDS, Kind, LexError, Token, continues_name};
use crate::syntax::{Notation, PhraseId, Role, RoutineId, Syntax, WORDS};
use crate::text::{Span, line_end, line_start, shorten};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Keyword,
    Variable,
    Directive,
    Value,
    Label,
    Procedure,
}

pub struct Item {
    pub text: String,
    pub category: Category,
    /// What is shown beside it.
    pub detail: Option<String>,
    /// What is inserted in place of `text`, with fields like `${1:NAME}`.
    pub snippet: Option<String>,
}

impl Item {
    fn new(text: impl Into<String>, category: Category) -> Item {
        Item { text: text.into(), category, detail: None, snippet: None }
    }

    fn explained(text: &str, category: Category, detail: &str) -> Item {
        Item { detail: Some(detail.into()), ..Item::new(text, category) }
    }
}

pub struct Completions {
    /// The part of a word that has been typed.
    pub typed: Span,
    pub items: Vec<Item>,
    /// Whether the likeliest come first, so that an editor should not sort them by their text.
    pub is_ranked: bool,
}

pub fn complete(snapshot: &Snapshot, offset: usize) -> Completions {
    let (syntax, text) = (&snapshot.syntax, snapshot.text());
    let typed = |is_part: fn(char) -> bool| {
        Span::new(text[..offset].trim_end_matches(is_part).len(), offset)
    };
    let comment = syntax.comments_in(Span::new(0, offset)).last().filter(|comment| {
        offset < comment.span.end() || (comment.to_line_end && offset == comment.span.end())
    });
    let (word, hyphenated) = (typed(continues_name), typed(|c| continues_name(c) || c == '-'));
    let ends_line = text[offset..line_end(text, offset)].trim().is_empty();
    if let Some(found) = comment.and_then(|own| in_written(snapshot, own, hyphenated, ends_line)) {
        return found;
    }
    let is_alone = ends_line && text[line_start(text, offset)..word.start()].trim().is_empty();
    let (typed, items) = match comment.map(|comment| &text[comment.span.start()..offset]) {
        None if is_in_text(snapshot, offset) => (word, Vec::new()),
        None if follows("goto", text, word.start()) => {
            (word, destinations(snapshot, routine_at(syntax, offset)))
        }
        None if follows("call", text, word.start()) && syntax.routines.has_procedures() => {
            (word, procedures(syntax, offset).collect())
        }
        None => (
            word,
            variables(snapshot, routine_at(syntax, offset), offset)
                .filter(|x| !syntax.scopes.is_inner(&x.text))
                .chain(procedures(syntax, offset))
                .chain(keywords(syntax, offset))
                .chain(is_alone.then(|| snippets::items(snapshot, "//@ ")).into_iter().flatten())
                .collect(),
        ),
        Some(comment) => match comment.strip_prefix("//@").map(str::trim_start) {
            None => (word, Vec::new()),
            // A remark may follow the directive.
            Some(head) if head.contains("//") => (word, Vec::new()),
            Some(head) if head.len() == hyphenated.len() => {
                (hyphenated, directives(snapshot, hyphenated, ends_line))
            }
            Some(head) if head.starts_with("allow") || head.starts_with("notation") => {
                (hyphenated, values(head))
            }
            Some(head) if let Some(labels) = labels(snapshot, head) => (word, labels),
            Some(head) => {
                let mut forms = VOCABULARY.conventions.iter();
                let takes_words_only =
                    forms.any(|form| !form.takes_variables() && head.starts_with(form.name));
                let takes_variables = !takes_words_only
                    && !["quiz", "sheet-id"].iter().any(|name| head.starts_with(name));
                let mut claims = snapshot.directives.claims.iter();
                let claim = claims
                    .rfind(|claim| claim.span.start() <= offset)
                    .filter(|claim| claim.span.start() >= line_start(text, offset));
                let routine = claim
                    .map_or(syntax.routines.main, |claim| variables::routine_of(snapshot, claim));
                let variables = variables(snapshot, routine, offset).filter(|_| takes_variables);
                (word, values(head).into_iter().chain(variables).collect())
            }
        },
    };
    Completions { typed, items, is_ranked: false }
}

/// `None` unless the comment is a line of a written analysis, and the cursor is past its directive.
fn in_written(
    snapshot: &Snapshot,
    comment: &Comment,
    hyphenated: Span,
    ends_line: bool,
) -> Option<Completions> {
    let (text, offset) = (snapshot.text(), hyphenated.end());
    let line = content(text, comment).filter(|_| offset >= comment.span.start() + "//@".len())?;
    let section = snapshot.directives.written.section_at(line.start())?;
    let is_first = hyphenated.start() <= line.start();
    // In any other word of a rule, `-` is an operator.
    let has_hyphens = "live-at-exit".starts_with(&text[hyphenated]);
    let word = Span::new(text[..offset].trim_end_matches(tokens::is_of_word).len(), offset);
    let typed = if has_hyphens { hyphenated } else { word };
    let before = Span::new(line.start().min(typed.start()), typed.start());
    // Until it has its `=`, a claim right below the rules passes for one of them.
    let is_claim = !lines::is_rule(text, line, section.is_domain)
        && line != section.lines[0]
        && tokens::tokens(text, before).next().is_some_and(|own| own.sign == tokens::Sign::Word)
        && labels(snapshot, &text[before.start()..offset]).is_some();
    let is_directive = line == section.lines[0]
        || (ends_line
            && typed != hyphenated
            && VOCABULARY.directives().any(|name| name.starts_with(&text[hyphenated])));
    if is_claim || (is_first && is_directive) {
        return None;
    }
    let mut items = written::items(text, section, before);
    if before.is_empty() && ends_line {
        items.extend(directives(snapshot, typed, ends_line));
    }
    Some(Completions { typed, items, is_ranked: true })
}

/// In a text, or in a comment that is never closed. Neither has to be written correctly.
fn is_in_text(snapshot: &Snapshot, offset: usize) -> bool {
    const WRONG_QUOTES: [char; 7] = ['\'', '‘', '’', '‚', '`', '«', '»'];
    let (syntax, text) = (&snapshot.syntax, snapshot.text());
    let line = Span::new(line_start(text, offset), offset);
    let tokens = syntax.phrases_in(line).flat_map(|phrase| syntax.tokens(phrase));
    let before: Vec<Token> = tokens.filter(|token| token.span.start() < offset).collect();
    let is_inside = before.last().is_some_and(|token| match token.kind {
        Kind::Text => offset < token.span.end(),
        Kind::Bad(LexError::Character) => false,
        Kind::Bad(_) => offset <= token.span.end(),
        _ => false,
    });
    let mut starts = before.iter().map(|token| token.span.start());
    let quote = starts.find(|&at| at >= line.start() && text[at..].starts_with(WRONG_QUOTES));
    is_inside || quote.is_some_and(|at| text[at..offset].matches(WRONG_QUOTES).count() % 2 == 1)
}

/// The last phrase that starts ahead of `offset`.
fn phrase_before(syntax: &Syntax, offset: usize) -> Option<PhraseId> {
    syntax.phrase_after(offset).index().checked_sub(1).map(PhraseId::new)
}

/// A procedure that is not closed yet goes on to what is typed after it.
fn routine_at(syntax: &Syntax, offset: usize) -> RoutineId {
    let before = phrase_before(syntax, offset).map(|phrase| syntax.routines.around(phrase));
    let is_open = |&routine: &_| syntax.routines.procedure(routine).is_some_and(|p| !p.is_closed);
    before.filter(is_open).unwrap_or_else(|| syntax.routine_at(offset))
}

fn follows(keyword: &str, text: &str, offset: usize) -> bool {
    let before = text[..offset].trim_end_matches([' ', '\t', '(']);
    let last = &before[before.trim_end_matches(continues_name).len()..];
    before.len() < offset && last.eq_ignore_ascii_case(keyword)
}

/// A routine's named places, and its labels that are written.
fn destinations(snapshot: &Snapshot, routine: RoutineId) -> Vec<Item> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let places = (syntax.marks.places.iter())
        .filter(|place| syntax.routine_at(place.name.span.start()) == routine)
        .map(|place| Item::new(&*place.name.text, Category::Label));
    let is_written = |&block: &BlockId| {
        syntax
            .written_label(cfg.blocks[block].phrase)
            .is_some_and(|(label, _)| label == cfg.label(block))
    };
    let labels = cfg
        .ids()
        .filter(|&block| cfg.routine_of(block) == routine)
        .filter(is_written)
        .map(|block| label(snapshot, block));
    places.chain(labels).take(limits::LISTED).collect()
}

fn label(snapshot: &Snapshot, block: BlockId) -> Item {
    let detail = Some(shorten(&snapshot.block_text(block), 60).into());
    Item { detail, ..Item::new(snapshot.cfg().label(block).to_string(), Category::Label) }
}

/// `None` unless a label comes next in a claim: after `LV_exit(`, or in an answer after `(x,`.
fn labels(snapshot: &Snapshot, claim: &str) -> Option<Vec<Item>> {
    let before = claim.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end();
    let (subject, answer) = before.split_once('=').unwrap_or((before, ""));
    let is_named = |symbol: &str| subject.to_lowercase().starts_with(&symbol.to_lowercase());
    let analyses = snapshot.vocabulary().analyses.iter();
    let analysis = analyses.filter(|a| is_named(&a.symbol)).max_by_key(|a| a.symbol.len())?;
    let in_subject =
        !claim.contains('=') && subject.find('(').is_some_and(|at| at + 1 == subject.len());
    let in_pair = answer.strip_suffix(',').is_some_and(|pair| {
        pair.trim_end().trim_end_matches(continues_name).trim_end().ends_with('(')
    });
    let in_answer = in_pair && analysis.answers.is_some_and(|answers| answers.have_labels());
    if !in_subject && !in_answer {
        return None;
    }
    let cfg = snapshot.cfg();
    // All of them, as picking out those that assign `x` would do a part of the exercise.
    let blocks = cfg.ids().filter(|&block| cfg.labelled(cfg.label(block)) == Some(block));
    let labels = blocks.map(|block| label(snapshot, block));
    let detail = Some("the start of the program".into());
    let start = in_answer.then(|| Item { detail, ..Item::new("?", Category::Label) });
    Some(labels.take(limits::LISTED).chain(start).collect())
}

/// The routine's own and the global ones. The word that is being typed is not among them.
fn variables(snapshot: &Snapshot, routine: RoutineId, offset: usize) -> impl Iterator<Item = Item> {
    let distinct: IndexSet<_> = variables::in_code(&snapshot.syntax)
        .filter(|mention| mention.variable.owner.is_none_or(|owner| owner == routine))
        .filter(|mention| !mention.span.touches(Span::empty(offset)))
        .map(|mention| mention.variable.name)
        .collect();
    distinct.into_iter().take(limits::LISTED).map(|name| Item::new(name, Category::Variable))
}

/// Each with its head. The one whose name is being typed is not among them.
fn procedures(syntax: &Syntax, offset: usize) -> impl Iterator<Item = Item> {
    (syntax.routines.procedures())
        .filter(|&(routine, own)| syntax.routines.named(&own.name.text) == Some(routine))
        .filter(move |(_, own)| !own.name.span.touches(Span::empty(offset)))
        .take(limits::LISTED)
        .map(|(_, own)| Item {
            detail: Some(shorten(&ShownHead::of(syntax, own).text, 80).into()),
            ..Item::new(&*own.name.text, Category::Procedure)
        })
}

fn keywords(syntax: &Syntax, offset: usize) -> impl Iterator<Item = Item> {
    let line = Span::new(line_start(syntax.text(), offset), offset);
    let is_on_head =
        syntax.phrases_in(line).any(|phrase| syntax.phrases[phrase].role == Role::Head);
    let in_head = ["val", "res", "returns", "is"].into_iter().filter(move |_| is_on_head);
    let words = KEYWORDS.into_iter().chain(WORDS).map(|(word, _)| word).chain(in_head);
    words.map(|word| Item::new(syntax.code_style().in_own_case(word), Category::Keyword))
}

/// With the claims on an analysis that has an error, as the word being typed may be that error.
fn directives(snapshot: &Snapshot, typed: Span, ends_line: bool) -> Vec<Item> {
    let claims = snapshot.vocabulary().analyses.iter().flat_map(|analysis| {
        let has_all = analysis.has_kill_and_gen && analysis.answers.is_some();
        let columns = if has_all { &Column::ALL[..] } else { &[Column::Entry, Column::Exit] };
        columns.iter().map(|column| format!("{}_{}", analysis.symbol, column.name()))
    });
    let opener = if snapshot.text()[..typed.start()].ends_with('@') { " " } else { "" };
    let mut snippets = Vec::from_iter(snippets::items(snapshot, opener));
    let names = VOCABULARY.directives().map(String::from).chain(claims);
    let item = |name: String| match snippets.iter().position(|own| own.text == name) {
        Some(index) if ends_line => snippets.remove(index),
        _ => Item::new(name, Category::Directive),
    };
    names.map(item).collect()
}

fn values(directive: &str) -> Vec<Item> {
    let words: Vec<&str> = match directive.split([':', ' ']).next().unwrap_or_default() {
        "allow" => Code::ALL.into_iter().filter(|c| !c.is_fatal()).map(Code::name).collect(),
        "notation" => Notation::ALL.map(Notation::key).into(),
        name => VOCABULARY.convention(name).map_or(Vec::new(), |form| form.words.into()),
    };
    words.into_iter().map(|word| Item::new(word, Category::Value)).collect()
}
