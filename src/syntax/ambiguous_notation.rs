//! Signs that mean one thing here and another in some courses. A sign is ambiguous where its line
//! would be a good program in the other reading too.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::lex::token::{self, Kind, Token, is_space};
use super::lex::{Lexer, Script};
use super::mentions::Access;
use super::parse::Reader;
use super::{Action, Name, Notation, Operator, Phrase, PhraseId, Role, Syntax, lex, mentions};
use crate::text::{Edit, Span, apply, line_end};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// `n // 2` has a comment, and in Python a division.
    Slashes,
    /// `x := 1 % init` has a remainder, and in LaTeX or Prolog a comment.
    Percent,
    /// A `%` that begins a line starts a comment, and could be a remainder of the line above.
    PercentComment,
    /// In Python `x = 3 // start` divides, and in pseudocode it has a comment.
    Division,
    /// `a-- b` has two minus signs, and in Haskell or Ada a comment.
    Dashes,
    /// `(a + b)(2)` has a label, and in mathematics a product.
    Tag,
    /// `{x = 0}` asserts unless it may be a body, and in C it assigns.
    Braces,
    /// `until i # n` has a comment, and in Modula or Oberon a comparison.
    Hash,
    /// `--x` at the end of a line counts down, and in Haskell or Ada is a comment.
    Step,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AmbiguousNotation {
    pub sign: Sign,
    /// Where the sign is written.
    pub span: Span,
    /// The statement or test that it is in, or follows.
    pub phrase: PhraseId,
    /// That phrase, and all that the sign may take along.
    pub statement: Span,
}

/// In text order.
pub fn find(syntax: &Syntax) -> Vec<AmbiguousNotation> {
    let mut found = match syntax.notation {
        Notation::Textbook => [
            operands(syntax, Sign::Slashes, "//"),
            operands(syntax, Sign::PercentComment, "%"),
            operands(syntax, Sign::Hash, "#"),
            percents(syntax),
            dashes(syntax),
            tags(syntax),
            braces(syntax),
            steps(syntax),
        ]
        .concat(),
        // Only a statement that lacks its `;` is no C, and so can be in doubt.
        Notation::C => {
            let lacks_semicolon = |found: &AmbiguousNotation| {
                let phrase = &syntax.phrases[found.phrase];
                phrase.role == Role::Simple && syntax.semicolons_after(found.phrase).is_empty()
            };
            let all =
                [operands(syntax, Sign::Slashes, "//"), percents(syntax), steps(syntax)].concat();
            all.into_iter().filter(lacks_semicolon).collect()
        }
        Notation::Python => divisions(syntax),
        Notation::Pascal => percents(syntax),
    };
    found.sort_by_cached_key(|ambiguous| ambiguous.span);
    found
}

impl AmbiguousNotation {
    /// Respells the sign so that it has the other reading.
    pub fn other_reading(self, text: &str) -> Edit {
        match self.sign {
            Sign::Slashes => Edit::replace(self.span, "/"),
            Sign::PercentComment => Edit::replace(self.span, "mod").spaced(text),
            Sign::Hash => Edit::replace(self.span, "!="),
            Sign::Percent => Edit::replace(self.span, "//"),
            Sign::Division => Edit::replace(self.span, "#"),
            Sign::Dashes => Edit::insert(self.span.start(), " "),
            Sign::Braces => Edit::replace(self.span, "=="),
            Sign::Step => Edit::replace(self.span, "// "),
            Sign::Tag => {
                // A line break stays, since it may end a comment.
                let inside = Span::new(self.span.start() + 1, self.span.end() - 1);
                Edit::replace(self.span, format!(" * {}", text[inside].trim_matches([' ', '\t'])))
            }
        }
    }

    /// The names that only the other reading has.
    pub fn other_names(self, text: &str) -> Vec<Name> {
        let start = self.span.end();
        let comment = if matches!(self.sign, Sign::Slashes | Sign::PercentComment | Sign::Hash) {
            line_end(text, start)
        } else {
            start
        };
        let name = |token: Token| {
            let span = token.span.after(start);
            (token.kind == Kind::Name || token.kind.is_soft())
                .then(|| Name { span, text: token::plain(&text[span]) })
        };
        lex::tokens(&text[start..comment]).into_iter().filter_map(name).collect()
    }
}

/// Comments that are just an operand, and start with a sign that could be an operator.
fn operands(syntax: &Syntax, sign: Sign, spelling: &str) -> Vec<AmbiguousNotation> {
    let text = syntax.text();
    let variables: LazyCell<FxHashSet<SmolStr>, _> =
        LazyCell::new(|| mentions::all(syntax).map(|(name, _)| name.text).collect());
    let is_operand = |&found: &AmbiguousNotation| {
        let is_read = |&(_, access): &(Name, Access)| access == Access::Read;
        let reads_variable = || mentions::in_phrase(syntax, found.phrase).iter().any(is_read);
        // A word that the program has nowhere else is a remark, as in `x := 0 // counter` or `// d1`.
        let is_variable = |name: &Name| {
            let is_short = name.text.trim_end_matches('\'').chars().count() == 1;
            ((is_short || sign == Sign::Slashes && assigns_as_python(syntax, found))
                && reads_variable())
                || variables.contains(&name.text)
        };
        !is_call(syntax, found) && found.other_names(text).iter().all(is_variable)
    };
    let comments =
        syntax.comments.iter().filter(|comment| comment.alone == (sign == Sign::PercentComment));
    let signs = comments.filter_map(|comment| opening(text, comment.span.start(), spelling));
    let signs = signs.filter(|sign| is_arithmetic(&text[sign.end()..line_end(text, sign.end())]));
    // A number is a test only for want of a comparison.
    let may_compare = |found: &AmbiguousNotation| {
        let phrase = &syntax.phrases[found.phrase];
        let test = phrase.actions().last().and_then(Action::test);
        test.is_some_and(|test| {
            !test.is_truth() && phrase.place(test.span).end() == phrase.span.end()
        }) && !phrase.has_parentheses()
    };
    let found = signs.filter_map(|span| candidate(syntax, sign, span));
    let found = found.filter(|found| sign != Sign::Hash || may_compare(found)).filter(is_operand);
    // A long file may have the same line many times.
    let mut known = FxHashMap::default();
    let is_ambiguous = |&found: &AmbiguousNotation| {
        *known.entry(&text[found.statement]).or_insert_with(|| reads_both_ways(syntax, found))
    };
    found.filter(is_ambiguous).collect()
}

/// Whether the statement assigns with `=`, and has no `;`.
fn assigns_as_python(syntax: &Syntax, found: AmbiguousNotation) -> bool {
    let phrase = &syntax.phrases[found.phrase];
    matches!(phrase.actions().last(), Some(Action::Assign { operator, .. })
        if syntax.text()[phrase.place(*operator)] == *"=")
        && syntax.semicolons_after(found.phrase).is_empty()
}

/// A quick look, which turns prose away at its second word: up to any `;`, there are only operands
/// with operators between them.
fn is_arithmetic(comment: &str) -> bool {
    let (mut lexer, mut is_complete) = (Lexer::new(comment), false);
    loop {
        is_complete = match lexer.token().kind {
            Kind::Eof | Kind::Semicolon => return is_complete,
            Kind::RightParen => true,
            Kind::LeftParen | Kind::Binary(_) | Kind::Equals | Kind::Comma => false,
            _ if is_complete => return false,
            _ => true,
        };
    }
}

/// Whether the sign follows all of `print(…)`, which nobody divides.
fn is_call(syntax: &Syntax, found: AmbiguousNotation) -> bool {
    matches!(syntax.phrases[found.phrase].actions().next(), Some(Action::Print(_)))
        && matches!(syntax.tokens(found.phrase)[..], [word, open, .., close]
        if word.kind == Kind::Print && open.kind == Kind::LeftParen && word.span.touches(open.span)
            && close.kind == Kind::RightParen && close.span.end() <= found.span.start())
}

/// In a file with `%` comments, each remainder that looks like one more: it is of a word that the
/// program has nowhere else, or its statement stores a comparison.
fn percents(syntax: &Syntax) -> Vec<AmbiguousNotation> {
    let text = syntax.text();
    if !syntax.comments.iter().any(|comment| text[comment.span].starts_with('%')) {
        return Vec::new();
    }
    let counts = mention_counts(syntax);
    let mut found = Vec::new();
    for (index, phrase) in
        syntax.phrases.iter_enumerated().filter(|(_, own)| text[own.span].contains('%'))
    {
        let stores_truth =
            |action: &Action| matches!(action, Action::Assign { value, .. } if value.is_truth());
        let is_remark = |next: Token| {
            next.kind == Kind::Name && counts.get(&token::plain(&text[next.span])) == Some(&1)
                || phrase.actions().any(stores_truth)
        };
        let tokens = syntax.tokens(index);
        let first = tokens.windows(2).find(|pair| text[pair[0].span] == *"%" && is_remark(pair[1]));
        found.extend(first.and_then(|pair| ambiguous(syntax, Sign::Percent, pair[0].span)));
    }
    found
}

/// Each `// word` that ends its line, if the program has that word nowhere else, but gives a value to
/// all the other variables of the statement.
fn divisions(syntax: &Syntax) -> Vec<AmbiguousNotation> {
    let text = syntax.text();
    let counts = LazyCell::new(|| mention_counts(syntax));
    let assigned: LazyCell<FxHashSet<SmolStr>, _> = LazyCell::new(|| {
        mentions::all(syntax)
            .filter(|own| own.1 == Access::Write)
            .map(|(name, _)| name.text)
            .collect()
    });
    let found = |phrase: PhraseId| {
        let own = Some(&syntax.phrases[phrase])
            .filter(|own| !own.is_broken && text[own.span].contains("// "))?;
        let [.., sign, word] = syntax.tokens(phrase)[..] else { return None };
        let ends_line = syntax.phrases.get(phrase + 1).is_none_or(|next| next.line.first);
        let is_remark = |(name, _): &(Name, Access)| match name.span == word.span {
            true => counts[&name.text] == 1 && name.text.chars().count() > 1,
            false => assigned.contains(&name.text),
        };
        (text[sign.span] == *"//"
            && word.kind == Kind::Name
            && ends_line
            && mentions::in_phrase(syntax, phrase).iter().all(is_remark))
        .then_some(AmbiguousNotation {
            sign: Sign::Division,
            span: sign.span,
            phrase,
            statement: own.span,
        })
    };
    syntax.phrases.indices().filter_map(found).collect()
}

fn mention_counts(syntax: &Syntax) -> FxHashMap<SmolStr, usize> {
    let mut counts = FxHashMap::default();
    mentions::all(syntax).for_each(|(name, _)| *counts.entry(name.text).or_default() += 1);
    counts
}

fn dashes(syntax: &Syntax) -> Vec<AmbiguousNotation> {
    let text = syntax.text();
    let signs = memchr::memmem::find_iter(text.as_bytes(), "--").map(|at| Span::new(at, at + 2));
    let may_start_comment = |span: &Span| {
        text[span.end()..].starts_with(is_space)
            && is_token(syntax, Span::new(span.start(), span.start() + 1), Operator::Subtract)
    };
    signs.filter(may_start_comment).filter_map(|s| ambiguous(syntax, Sign::Dashes, s)).collect()
}

fn tags(syntax: &Syntax) -> Vec<AmbiguousNotation> {
    let (text, mut found) = (syntax.text(), Vec::new());
    for tag in syntax.phrases.iter().filter(|phrase| phrase.role == Role::Tag) {
        let touches = text[..tag.span.start()].ends_with(')');
        match touches.then(|| ambiguous(syntax, Sign::Tag, tag.span)).flatten() {
            Some(ambiguous) => found.push(ambiguous),
            // One label that can be nothing else shows that the file has such labels.
            None => return Vec::new(),
        }
    }
    // So do several that count up from 1.
    let numbers = found.iter().map(|tag| lex::label_at(text, tag.span));
    let count_up = found.len() > 1 && numbers.zip(1..).all(|(number, n)| number == Some(n));
    if count_up { Vec::new() } else { found }
}

fn braces(syntax: &Syntax) -> Vec<AmbiguousNotation> {
    let found = |&span: &Span| {
        let phrase = syntax.phrase_after(span.start()) - 1;
        AmbiguousNotation {
            sign: Sign::Braces,
            span,
            phrase,
            statement: syntax.phrases[phrase].span,
        }
    };
    syntax.braced_signs.iter().map(found).collect()
}

/// Of a word that the program has nowhere else.
fn steps(syntax: &Syntax) -> Vec<AmbiguousNotation> {
    let mentions = LazyCell::new(|| mention_counts(syntax));
    let found = |(phrase, own): (PhraseId, &Phrase)| {
        let span = opening(syntax.text(), own.span.start(), "--")?;
        let name = own.actions().next()?.target()?;
        let ends_line = syntax.phrases.get(phrase + 1).is_none_or(|next| next.line.first);
        (ends_line && own.place(name.span).end() == own.span.end() && mentions[&name.text] == 1)
            .then_some(AmbiguousNotation { sign: Sign::Step, span, phrase, statement: own.span })
    };
    syntax.phrases.iter_enumerated().filter_map(found).collect()
}

fn opening(text: &str, start: usize, sign: &str) -> Option<Span> {
    text[start..].starts_with(sign).then(|| Span::new(start, start + sign.len()))
}

/// Whether this is an operator, rather than part of a comment or a text.
fn is_token(syntax: &Syntax, span: Span, operator: Operator) -> bool {
    let mut tokens = syntax.phrases_in(span).flat_map(|phrase| syntax.tokens(phrase));
    tokens.any(|token| token.span == span && token.kind == Kind::Binary(operator))
}

fn ambiguous(syntax: &Syntax, sign: Sign, span: Span) -> Option<AmbiguousNotation> {
    candidate(syntax, sign, span).filter(|&found| reads_both_ways(syntax, found))
}

/// A sign that is in a phrase with an expression, or follows one.
fn candidate(syntax: &Syntax, sign: Sign, span: Span) -> Option<AmbiguousNotation> {
    let text = syntax.text();
    let phrase = syntax.phrases_in(Span::new(0, span.start().checked_sub(1)?)).next_back()?;
    let own = &syntax.phrases[phrase];
    own.actions().flat_map(Action::expressions).next()?;
    let statement = own.span.cover(Span::new(span.start(), line_end(text, span.end())));
    Some(AmbiguousNotation { sign, span, phrase, statement })
}

/// Each reading of its line must give the phrase, and then only simple statements.
fn reads_both_ways(syntax: &Syntax, found: AmbiguousNotation) -> bool {
    let (text, AmbiguousNotation { sign, phrase, statement, .. }) = (syntax.text(), found);
    let ours =
        &syntax.phrases.raw[phrase.index()..syntax.phrases_in(statement).range().end.index()];
    let respelt = respelt(text, statement, found.other_reading(text));
    // Python's powers are an error here, but still no remark.
    let is_python = sign == Sign::Slashes && assigns_as_python(syntax, found);
    let theirs = phrases_of(&if is_python { respelt.replace("**", "*") } else { respelt });
    // `i := 0 // i < n` is a remark, although a comparison can be stored.
    let tests = |phrases: &[Phrase]| {
        let own = phrases.iter().take(1).flat_map(Phrase::actions);
        own.flat_map(Action::expressions).filter(|expr| expr.is_truth()).count()
    };
    (sign == Sign::Tag || is_plain(ours))
        && is_plain(&theirs)
        && !calls_unknown(syntax, &theirs)
        && (sign == Sign::Hash
            || is_python && text[statement].contains("==")
            || tests(&theirs) <= tests(ours))
}

/// A remark such as `// O(n)` parses as a call.
fn calls_unknown(syntax: &Syntax, phrases: &[Phrase]) -> bool {
    phrases
        .iter()
        .flat_map(Phrase::calls)
        .any(|call| syntax.routines.named(&call.name.text).is_none())
}

fn phrases_of(text: &str) -> Vec<Phrase> {
    Reader::new(Script { text, notation: Notation::Textbook }, None).collect()
}

fn respelt(text: &str, part: Span, edit: Edit) -> String {
    apply(&text[part], &[Edit { span: edit.span.relative_to(part.start()), ..edit }])
}

/// A statement or a test without errors, and after it only `;` and simple statements in turn.
fn is_plain(phrases: &[Phrase]) -> bool {
    let roles = [Role::Semicolon, Role::Simple].into_iter().cycle();
    phrases.iter().all(|phrase| phrase.error().is_none())
        && phrases.iter().skip(1).zip(roles).all(|(phrase, role)| phrase.role == role)
}

/// The `//` or `#` after a phrase that lacks something, if all that it lacks is in that comment:
/// as in `print(n // 2)`, or `while i # n do`.
pub fn cut_off_by_comment(syntax: &Syntax, phrase: PhraseId) -> Option<Span> {
    let (text, own) = (syntax.text(), &syntax.phrases[phrase]);
    let start = text.len() - text[own.span.end()..].trim_start_matches([' ', '\t']).len();
    let hash = opening(text, start, "#")
        .filter(|_| own.actions().any(|a| a.test().is_some_and(|test| !test.is_truth())));
    let sign = opening(text, start, "//").or(hash)?;
    let line = Span::new(own.span.start(), line_end(text, start));
    let respelt = respelt(text, line, Edit::replace(sign, "/"));
    let phrases = phrases_of(&respelt);
    let goes_on =
        |next: &Phrase| matches!(next.role, Role::Then | Role::Do | Role::Colon | Role::Open(_));
    let jumps = |first: &Phrase| first.role == Role::Simple && own.role == Role::If;
    // An error that only the file's notation makes is gone here too, but not thanks to the comment.
    let lacks = own.error().is_some()
        && phrases_of(&text[own.span]).iter().any(|phrase| phrase.error().is_some());
    let is_mended =
        lacks || phrases.get(1).is_some_and(goes_on) || phrases.first().is_some_and(jumps);
    (is_mended && phrases.iter().all(|phrase| phrase.error().is_none())).then_some(sign)
}
