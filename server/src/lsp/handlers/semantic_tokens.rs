//! `textDocument/semanticTokens/full` and `range`.

use grammar_core::{FileId, Role};
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType as Type,
    SemanticTokens, SemanticTokensLegend,
};

use crate::lsp::snapshot::Snapshot;

static TYPES: [Type; 10] = [
    Type::TYPE,
    Type::ENUM_MEMBER,
    Type::STRING,
    Type::COMMENT,
    Type::KEYWORD,
    Type::OPERATOR,
    Type::NUMBER,
    Type::MACRO,
    Type::VARIABLE,
    Type::PROPERTY,
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.to_vec(),
        token_modifiers: vec![SemanticTokenModifier::DEFINITION],
    }
}

pub(in crate::lsp) fn semantic_tokens(snapshot: &Snapshot, range: Option<Range>) -> SemanticTokens {
    let document = snapshot.document();
    let text = document.source(FileId::MAIN).text();
    let bytes = range.map_or(0..text.len(), |range| snapshot.text.bytes(range));
    let mut walker = snapshot.text.walker(text);
    let (mut data, mut last) = (Vec::new(), Position::default());
    for (span, role) in document.roles(bytes) {
        let Some((token_type, is_definition)) = encode(role) else {
            continue;
        };
        // Few clients take a token of several lines.
        let mut offset = span.range().start;
        for line in text[span.range()].split(['\n', '\r']) {
            if !line.is_empty() {
                let (start, end) = (walker.to(offset), walker.to(offset + line.len()));
                let margin = if start.line == last.line {
                    last.character
                } else {
                    0
                };
                data.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character - margin,
                    length: end.character - start.character,
                    token_type,
                    token_modifiers_bitset: is_definition.into(),
                });
                last = start;
            }
            offset += line.len() + 1;
        }
    }
    SemanticTokens {
        result_id: None,
        data,
    }
}

fn encode(role: Role) -> Option<(u32, bool)> {
    let kind = match role {
        Role::Category {
            is_lexical: true, ..
        } => Type::ENUM_MEMBER,
        Role::Category { .. } => Type::TYPE,
        Role::Feature => Type::PROPERTY,
        Role::Word | Role::Value => Type::STRING,
        Role::Comment => Type::COMMENT,
        Role::Keyword => Type::KEYWORD,
        Role::Operator => Type::OPERATOR,
        Role::Number => Type::NUMBER,
        Role::Mark => Type::MACRO,
        Role::Variable => Type::VARIABLE,
        _ => return None,
    };
    let index = TYPES.iter().position(|known| *known == kind)?;
    let is_definition = matches!(
        role,
        Role::Category {
            is_definition: true,
            ..
        }
    );
    Some((index as u32, is_definition))
}
