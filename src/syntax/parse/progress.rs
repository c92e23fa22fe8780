//! What the splitter remembers while it takes the tokens of a simple statement or a test.

use crate::syntax::lex::token::Kind;

/// What has been seen of a simple statement or a test.
#[derive(Default)]
pub struct Progress {
    /// Its first token, other than the `[` of a label.
    pub lead: Option<Kind>,
    pub last: Option<Kind>,
    pub open_parens: usize,
    /// The square brackets after its lead, and the braces around the values of an array.
    pub open_indices: usize,
    pub assigned: bool,
    pub compares: bool,
    /// How many `goto`s it has.
    pub jumps: usize,
    /// It is followed by a body.
    pub is_header: bool,
    /// All after its lead stands in one pair of parentheses, so far.
    pub is_wrapped: bool,
    /// It is one of the parts in the parentheses of a `for`.
    pub is_part: bool,
    /// It could end here.
    pub complete: bool,
}

impl Progress {
    pub fn pass(&mut self, kind: Kind) {
        if self.open_parens == 0 {
            self.is_wrapped = kind == Kind::LeftParen && self.last == self.lead;
        }
        match kind {
            Kind::LeftParen => self.open_parens += 1,
            Kind::RightParen => self.open_parens -= 1,
            Kind::LeftBracket if self.lead.is_some() => self.open_indices += 1,
            Kind::LeftBrace if self.lead.is_some() => self.open_indices += 1,
            Kind::RightBracket | Kind::RightBrace => {
                self.open_indices = self.open_indices.saturating_sub(1)
            }
            Kind::Assert | Kind::JumpIf(_) | Kind::Return => self.compares = true,
            Kind::Goto => self.jumps += 1,
            Kind::Comma if !self.is_nested() && self.declares() => self.assigned = false,
            Kind::Step(_) => self.assigned = true,
            _ => self.assigned |= kind.assigns() && !self.compares,
        }
        self.complete = kind.ends_operand()
            || kind == Kind::RightBrace
            || (self.complete && matches!(kind, Kind::Step(_)));
        self.lead = self.lead.or(Some(kind).filter(|&kind| kind != Kind::LeftBracket));
        self.last = Some(kind);
    }

    pub fn is_nested(&self) -> bool {
        self.open_parens + self.open_indices > 0
    }

    fn lists(&self) -> bool {
        matches!(self.lead, Some(Kind::Var | Kind::Read | Kind::Print | Kind::Havoc))
    }

    fn declares(&self) -> bool {
        self.lead == Some(Kind::Var)
    }

    /// Whether its brackets and its keyword leave room for a token of this kind.
    pub fn admits(&self, kind: Kind) -> bool {
        match kind {
            Kind::LeftBrace => self.declares() && self.last == Some(Kind::Equals),
            Kind::RightBrace => self.declares() && self.open_indices > 0,
            Kind::RightParen => self.open_parens > 0,
            Kind::Comma => !self.is_part || self.is_nested() || self.lists(),
            Kind::Colon => !self.is_header || self.open_parens > 0,
            kind => !kind.ends_clause() && kind != Kind::Semicolon,
        }
    }

    /// Whether it is a test in parentheses, after which C has the body.
    pub fn is_before_body(&self) -> bool {
        self.is_header && self.is_wrapped && self.open_parens == 0
    }

    /// Whether it is just the `[` of a label, or a list of declarations that ends with a comma.
    pub fn awaits_target(&self) -> bool {
        self.lead.is_none() || self.declares() && self.last == Some(Kind::Comma)
    }

    /// Whether it has just named what it may go on to assign.
    pub fn is_after_target(&self) -> bool {
        let is_whole = self.complete && !self.is_nested();
        matches!(self.lead, Some(Kind::Name | Kind::Var | Kind::For)) && is_whole && !self.assigned
    }
}
