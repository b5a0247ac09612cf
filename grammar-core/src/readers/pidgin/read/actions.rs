//! Reads what a rule does.

use super::cursor::Cursor;
use crate::notation::ReadError;
use crate::readers::pidgin::program::{Action, Effect, NameId, Origin};

impl Cursor<'_> {
    /// Up to and with the closing brace.
    pub(super) fn actions(&mut self) -> Result<Vec<Action>, ReadError> {
        let mut actions = Vec::new();
        while !self.takes("}") {
            if self.rest.is_empty() {
                return Err(self.expected("`}` to close the rule"));
            }
            let mut condition = Vec::new();
            if self.takes("if") {
                condition = self.condition()?;
                self.expect("then")?;
            }
            let effects = self.effects()?;
            actions.push(Action { condition, effects });
            if !self.takes(".") && !self.sees("}") {
                return Err(self.expected("`.` to end the action"));
            }
        }
        Ok(actions)
    }

    fn effects(&mut self) -> Result<Vec<Effect>, ReadError> {
        Ok(if self.takes("create") {
            let (category, label) = self.new_node()?;
            create(category, None, label)
        } else if self.takes("label") {
            self.label()?
        } else if self.takes("attach") {
            self.attach()?
        } else if self.takes("activate") {
            vec![Effect::Activate(self.packets(false)?)]
        } else if self.takes("deactivate") {
            vec![Effect::Deactivate(self.packets(false)?)]
        } else if self.takes("set") {
            self.expect("the binding of")?;
            let node = self.path()?;
            self.expect("to")?;
            vec![Effect::Bind(node, self.path()?)]
        } else if self.takes("drop") {
            self.expect("c")?;
            self.takes("into the buffer");
            vec![Effect::Drop]
        } else if self.takes("finish") {
            self.expect("the parse")?;
            vec![Effect::Finish]
        } else {
            return Err(self.expected(
                "an action: Create, Label, Attach, Activate, Deactivate, Set, Drop, Finish or If",
            ));
        })
    }

    /// `a new np node labelled trace`.
    fn new_node(&mut self) -> Result<(NameId, Option<Effect>), ReadError> {
        self.expect("a new")?;
        let category = self.feature(true)?;
        self.expect("node")?;
        if !self.takes("labelled") && !self.takes("labeled") {
            return Ok((category, None));
        }
        let label = Effect::Label {
            node: Origin::Current.into(),
            features: self.features(true)?,
            source: None,
        };
        Ok((category, Some(label)))
    }

    fn label(&mut self) -> Result<Vec<Effect>, ReadError> {
        let (mut effects, node) = if self.sees("a") {
            let (category, label) = self.new_node()?;
            (create(category, None, label), Origin::Current.into())
        } else {
            (Vec::new(), self.path()?)
        };
        let mut source = None;
        if self.takes("with") && self.takes("the meet") {
            self.expect("of the features of")?;
            source = Some(self.path()?);
            self.expect("and")?;
        }
        effects.push(Effect::Label {
            node,
            features: self.features(source.is_none())?,
            source,
        });
        Ok(effects)
    }

    fn attach(&mut self) -> Result<Vec<Effect>, ReadError> {
        if let Some(cell) = self.cell()? {
            let role = self.role()?;
            return Ok(vec![Effect::Attach { cell, role }]);
        }
        if !self.sees("a") {
            return Err(self.expected("`1st`, `2nd`, `3rd` or `a new … node`"));
        }
        let (category, label) = self.new_node()?;
        Ok(create(category, Some(self.role()?), label))
    }

    fn role(&mut self) -> Result<NameId, ReadError> {
        self.expect("to c as")?;
        let written = self.name("a role")?;
        Ok(self.program.intern(written))
    }
}

fn create(category: NameId, role: Option<NameId>, label: Option<Effect>) -> Vec<Effect> {
    let create = Effect::Create { category, role };
    [create].into_iter().chain(label).collect()
}
