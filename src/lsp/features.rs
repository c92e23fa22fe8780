//! The answers of `ide`, in the terms of the protocol.

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::lsp_types::*;

use super::hovers::tooltip;
use super::positions::Encoding;
use super::version::Version;
use crate::cfg::BlockId;
use crate::ide::completion::{self, Category, snippets};
use crate::ide::semantic_tokens::{self, Class};
use crate::ide::{hints, outline, rename, signature};
use crate::limits;
use crate::syntax::Name;
use crate::syntax::mentions::Access;
use crate::text::Span;

/// What finds a hint's block again when its tooltip is asked for.
#[derive(Serialize, Deserialize)]
pub struct HintTicket {
    pub uri: Url,
    version: i32,
    block: usize,
}

pub fn hints(version: &Version, range: Range) -> Vec<InlayHint> {
    let Version { uri, text, offers, settings, .. } = version;
    let is_small = version.snapshot().text().len() <= limits::EAGER_BYTES;
    let convert = |hint: hints::Hint| {
        let ticket = |block: BlockId| HintTicket {
            uri: uri.clone(),
            version: version.number,
            block: block.index(),
        };
        let (lazy, eager) = match offers.resolves_tooltips {
            true => (hint.block, None),
            false => (None, hint.block.filter(|_| is_small)),
        };
        InlayHint {
            position: text.position(hint.offset),
            label: if offers.pads_hints { hint.text } else { format!(" {}", hint.text) }.into(),
            kind: None,
            text_edits: None,
            tooltip: eager.map(|block| tooltip(version, block)),
            padding_left: Some(offers.pads_hints),
            padding_right: None,
            data: lazy.map(|block| json!(ticket(block))),
        }
    };
    hints::hints(version.snapshot(), text.span(range), settings).into_iter().map(convert).collect()
}

pub fn resolve_hint(version: &Version, ticket: HintTicket, hint: InlayHint) -> InlayHint {
    let is_current =
        ticket.version == version.number && ticket.block < version.snapshot().cfg().blocks.len();
    InlayHint { tooltip: is_current.then(|| tooltip(version, ticket.block.into())), ..hint }
}

pub fn locations(version: &Version, spans: Vec<Span>) -> Vec<Location> {
    let location = |span| Location::new(version.uri.clone(), version.text.range(span));
    spans.into_iter().take(limits::LISTED).map(location).collect()
}

pub fn highlights(version: &Version, position: Position) -> Vec<DocumentHighlight> {
    let convert = |(span, access)| DocumentHighlight {
        range: version.text.range(span),
        kind: Some(match access {
            Access::Read => DocumentHighlightKind::READ,
            Access::Write => DocumentHighlightKind::WRITE,
            Access::Other => DocumentHighlightKind::TEXT,
        }),
    };
    let found = rename::highlights(version.snapshot(), version.text.offset(position));
    found.into_iter().take(limits::LISTED).map(convert).collect()
}

pub fn completions(version: &Version, position: Position) -> CompletionResponse {
    let found = completion::complete(version.snapshot(), version.text.offset(position));
    let typed = version.text.range(found.typed);
    let has_fields = version.offers.snippets;
    let convert = |(rank, completion::Item { text, category, detail, snippet })| CompletionItem {
        kind: Some(match category {
            _ if snippet.is_some() => CompletionItemKind::SNIPPET,
            Category::Keyword => CompletionItemKind::KEYWORD,
            Category::Variable => CompletionItemKind::VARIABLE,
            Category::Directive => CompletionItemKind::PROPERTY,
            Category::Value => CompletionItemKind::VALUE,
            Category::Label => CompletionItemKind::REFERENCE,
            Category::Procedure => CompletionItemKind::FUNCTION,
        }),
        insert_text_format: (has_fields && snippet.is_some()).then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(match snippet {
            Some(snippet) if has_fields => TextEdit::new(typed, snippet).into(),
            Some(snippet) => TextEdit::new(typed, snippets::filled_in(&snippet)).into(),
            None => TextEdit::new(typed, text.clone()).into(),
        }),
        // Clients sort by text, where 10 comes before 2.
        sort_text: match found.is_ranked {
            true => Some(format!("{rank:0>4}")),
            false => (category == Category::Label).then(|| format!("{text:0>10}")),
        },
        label: text,
        detail,
        ..CompletionItem::default()
    };
    CompletionResponse::Array(found.items.into_iter().enumerate().map(convert).collect())
}

pub fn signature_help(version: &Version, position: Position) -> Option<SignatureHelp> {
    let found = signature::help(&version.snapshot().syntax, version.text.offset(position))?;
    let (text, offers) = (found.head.text.as_str(), version.offers);
    // Clients that offer UTF-8 count these offsets in bytes, in characters or in UTF-16.
    let is_agreed = text.is_ascii() || matches!(offers.encoding, Encoding::Utf16);
    let (mut counted, mut units) = (0, 0);
    let mut units_before = |offset: usize| {
        units += text[std::mem::replace(&mut counted, offset)..offset].encode_utf16().count();
        units as u32
    };
    let parameter = |(&name, remark): (&Span, &str)| ParameterInformation {
        label: match offers.parameter_offsets && is_agreed {
            true => ParameterLabel::LabelOffsets([name.start(), name.end()].map(&mut units_before)),
            false => ParameterLabel::Simple(text[name].into()),
        },
        documentation: Some(Documentation::String(remark.into())),
    };
    let parameters = found.head.parameters.iter().zip(found.remarks).map(parameter).collect();
    let active_parameter = Some(found.active as u32);
    let signature = SignatureInformation {
        label: text.into(),
        documentation: None,
        parameters: Some(parameters),
        active_parameter,
    };
    Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter })
}

#[expect(deprecated, reason = "both structs must be given their `deprecated` field")]
pub fn symbols(version: &Version) -> DocumentSymbolResponse {
    let variable = |name: Name| DocumentSymbol {
        name: name.text.into(),
        kind: SymbolKind::VARIABLE,
        range: version.text.range(name.span),
        selection_range: version.text.range(name.span),
        detail: None,
        tags: None,
        deprecated: None,
        children: None,
    };
    let tree = |outline::Symbol { name, procedure }| match procedure {
        None => variable(name),
        Some(own) => DocumentSymbol {
            kind: SymbolKind::FUNCTION,
            range: version.text.range(own.span),
            detail: Some(own.head),
            children: Some(own.variables.into_iter().map(variable).collect()),
            ..variable(name)
        },
    };
    let trees = Vec::from_iter(outline::symbols(version.snapshot()).into_iter().map(tree));
    if version.offers.symbol_trees {
        return DocumentSymbolResponse::Nested(trees);
    }
    let flat = |symbol: &DocumentSymbol, container: Option<&DocumentSymbol>| SymbolInformation {
        name: symbol.name.clone(),
        kind: symbol.kind,
        location: Location::new(version.uri.clone(), symbol.range),
        tags: None,
        deprecated: None,
        container_name: container.map(|container| container.name.clone()),
    };
    let all = trees.iter().flat_map(|tree| {
        let inner = tree.children.iter().flatten().map(|child| flat(child, Some(tree)));
        [flat(tree, None)].into_iter().chain(inner)
    });
    DocumentSymbolResponse::Flat(all.collect())
}

pub fn folds(version: &Version) -> Vec<FoldingRange> {
    let convert = |fold: outline::Fold| FoldingRange {
        start_line: fold.first as u32 - 1,
        end_line: fold.last as u32 - 1,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    };
    let most = version.offers.folding_limit.map_or(limits::LISTED, |limit| limit as usize);
    outline::folds(&version.snapshot().syntax).into_iter().take(most).map(convert).collect()
}

/// In the order of `Class`.
const TOKEN_TYPES: [SemanticTokenType; 13] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::DECORATOR,
    SemanticTokenType::COMMENT,
    SemanticTokenType::MACRO,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::TYPE,
    SemanticTokenType::TYPE_PARAMETER,
    SemanticTokenType::ENUM_MEMBER,
];

pub fn legend() -> SemanticTokensLegend {
    let token_modifiers = vec![SemanticTokenModifier::MODIFICATION];
    SemanticTokensLegend { token_types: TOKEN_TYPES.into(), token_modifiers }
}

pub fn semantic_tokens(version: &Version, range: Option<Range>) -> SemanticTokens {
    let (text, snapshot) = (&version.text, version.snapshot());
    let within = range.map_or(Span::new(0, snapshot.text().len()), |range| text.span(range));
    let mut previous = Position::default();
    let encode = |(span, class): (Span, Class)| {
        let Range { start, end } = text.range(span);
        let Position { line, character } = std::mem::replace(&mut previous, start);
        let (class, is_target) = match class {
            Class::Target => (Class::Variable, true),
            Class::TargetParameter => (Class::Parameter, true),
            _ => (class, false),
        };
        SemanticToken {
            delta_line: start.line - line,
            delta_start: start.character - if start.line == line { character } else { 0 },
            length: end.character - start.character,
            token_type: class as u32,
            token_modifiers_bitset: is_target.into(),
        }
    };
    let data = semantic_tokens::classify(snapshot, within).into_iter().map(encode).collect();
    SemanticTokens { result_id: None, data }
}
