//! Parsing with a `.pidgin` file.

use indexmap::IndexMap;

use super::{
    Binding, Draw, DrawnNode, DrawnProduction, Engine, ParseOptions, ParseReport, Parser, Reading,
    TraceCell, View,
};
use crate::base::cancel::Cancel;
use crate::base::ids::Id;
use crate::base::limits::RequestError;
use crate::base::source::{FileId, Source};
use crate::parse::failure::Sentence;
use crate::readers::MAX_TEXT_BYTES;
use crate::readers::pidgin::machine::{Machine, NodeId};
use crate::readers::pidgin::program::{Program, Rule, RuleId};
use crate::readers::pidgin::views::Piece;
use crate::report::parse::model::Model;
use crate::tree::drawing::{SketchBuilder, SketchKind};

pub(super) fn check_options(options: &ParseOptions) -> Result<(), RequestError> {
    let misfits = [
        (options.engine != Engine::Auto, "no other engine"),
        (options.model.is_some(), "no other model"),
        (options.limit.is_some(), "no limit to set"),
        (
            options.coordination_bound.is_some(),
            "no coordination bound",
        ),
        (options.start.is_some(), "no start category"),
        (options.from.is_some(), "no input but sentences"),
        (options.draw != Draw::Tree, "no other tree to draw"),
        (options.is_choosing(), "no readings to choose among"),
    ];
    match misfits.iter().find(|(is_asked, _)| *is_asked) {
        Some((_, lack)) => Err(RequestError::Usage(format!(
            "a .pidgin file runs the deterministic parser, and has {lack}"
        ))),
        None => Ok(()),
    }
}

impl Parser<'_> {
    pub(super) fn run_program(
        &self,
        program: &Program,
        typed: &str,
        cancel: &Cancel,
    ) -> Result<ParseReport, RequestError> {
        let (grammar, options) = (&self.analysis.grammar, &self.options);
        let sentence = Sentence::new(grammar, typed, options.exact)?;
        let mut machine = Machine::new(grammar, program, &sentence);
        let (mut trace, mut budget) = (Vec::new(), TextBudget(MAX_TEXT_BYTES));
        let parsed = machine.run(cancel, &mut |machine, rule| {
            if options.trace {
                let (stack, buffer) = (machine.stack_entries(), machine.buffer_cells());
                budget.spend(stack.iter().chain(&buffer).map(String::len).sum())?;
                trace.push(IndexMap::from([
                    ("rule", program.rules[rule].name.to_string().into()),
                    ("buffer", TraceCell::List(buffer)),
                    ("stack", TraceCell::List(stack)),
                ]));
            }
            Ok(())
        })?;
        let mut report = self.blank_report(typed);
        (report.engine, report.model) = (Engine::Model, Some(Model::Deterministic));
        match parsed {
            Err(failure) => report.failure = Some(failure),
            Ok(root) => {
                let mut reading = Reading {
                    tree: Some(machine.brackets(root)),
                    traces: Some(bindings(&machine, root, &mut budget, cancel)?),
                    trace,
                    ..Reading::default()
                };
                draw(&mut reading, &machine, root, self);
                report.count = "1".to_owned();
                (report.readings).extend((options.max_readings > 0).then_some(reading));
            }
        }
        report.words = sentence.words;
        Ok(report)
    }
}

/// The bytes that are left.
struct TextBudget(usize);

impl TextBudget {
    fn spend(&mut self, bytes: usize) -> Result<(), RequestError> {
        let why = "the steps and bindings to show pass the limit of 256 MiB";
        self.0 = (self.0.checked_sub(bytes)).ok_or_else(|| RequestError::Limit(why.to_owned()))?;
        Ok(())
    }
}

fn bindings(
    machine: &Machine,
    root: NodeId,
    budget: &mut TextBudget,
    cancel: &Cancel,
) -> Result<Vec<Binding>, RequestError> {
    let mut bindings = Vec::new();
    for piece in machine.walk(root) {
        if let Piece::Trace(trace) = piece {
            cancel.check().map_err(|_| RequestError::Cancelled)?;
            let bound_to = machine.ultimate_binding(trace);
            let bound_to = (bound_to != trace).then(|| machine.words(bound_to));
            budget.spend(bound_to.as_ref().map_or(0, String::len))?;
            bindings.push(Binding { bound_to });
        }
    }
    Ok(bindings)
}

/// Each phrase leads to the rule that created it.
fn draw(reading: &mut Reading, machine: &Machine, root: NodeId, parser: &Parser<'_>) {
    let options = &parser.options;
    let source = parser.document.source(FileId::MAIN);
    let wants = |view| options.view.contains(&view);
    if ![View::Tree, View::Svg, View::Latex].into_iter().any(wants) {
        return;
    }
    let mut builder = SketchBuilder::default();
    for piece in machine.walk(root) {
        match piece {
            Piece::Open(label, rule) => {
                builder.open(label, SketchKind::Created(rule.map(Id::index)))
            }
            Piece::Word(position) => {
                builder.leaf(&machine.sentence.words[position], SketchKind::Word)
            }
            Piece::Trace(trace) => builder.leaf(&machine.trace_label(trace), SketchKind::Bound),
            Piece::Close => builder.close(),
        }
    }
    let sketch = builder.finish();
    let drawing = wants(View::Tree).then(|| sketch.drawing());
    reading.svg = wants(View::Svg).then(|| sketch.svg());
    reading.latex = wants(View::Latex).then(|| sketch.latex());
    for (index, shown) in sketch.nodes.into_iter().enumerate() {
        if let SketchKind::Created(rule) = shown.kind {
            reading.nodes.push(DrawnNode {
                label: shown.label,
                from: shown.words.start,
                to: shown.words.end,
                production: rule
                    .map(|rule| describe(&machine.program.rules[RuleId::new(rule)], source)),
                features: None,
                cell: drawing.as_ref().map(|drawing| drawing.cells[index]),
            });
        }
    }
    reading.drawing = drawing.map(|drawing| drawing.text);
}

fn describe(rule: &Rule, source: &Source) -> DrawnProduction {
    let position = source.position(rule.name_span.range().start);
    DrawnProduction {
        text: format!("RULE {}", rule.name),
        file: source.name().to_owned(),
        line: position.line,
        column: position.column,
        span: rule.name_span,
    }
}
