//! What rules do. Nothing here takes a node, a feature or a binding away.

use super::machine::{Active, Kind, Machine, Node, NodeId};
use super::matching::Cells;
use super::program::{Effect, NameId, RuleId, WINDOW};

/// An error goes on from "the rule X".
type Outcome<T = ()> = Result<T, &'static str>;

const NO_CURRENT_NODE: &str = "needs a current node, but the stack is empty";
const NO_SUCH_NODE: &str = "names a node that is not there";

impl Machine<'_> {
    /// `1st`, `2nd` and `3rd` keep naming what the pattern matched.
    pub(super) fn perform(&mut self, rule: RuleId) -> Outcome {
        let (program, cells) = (self.program, self.cells_from(self.window()));
        for action in &program.rules[rule].actions {
            if !self.is_finished && self.passes(&action.condition, &cells) {
                for effect in &action.effects {
                    self.apply(effect, rule, &cells)?;
                }
            }
        }
        Ok(())
    }

    fn apply(&mut self, effect: &Effect, rule: RuleId, cells: &Cells) -> Outcome {
        let find = |path| self.follow(path, cells).ok_or(NO_SUCH_NODE);
        match effect {
            Effect::Create { category, role } => self.create(*category, *role, rule)?,
            Effect::Label {
                node,
                features,
                source,
            } => {
                let (node, source) = (find(node)?, source.as_ref().map(find).transpose()?);
                for feature in features {
                    let has = |node: NodeId| self.nodes[node].features.contains(feature);
                    if !has(node) && source.is_none_or(has) {
                        self.nodes[node].features.push(*feature);
                    }
                }
            }
            Effect::Attach { cell, role } => {
                let node = cells[*cell].ok_or("attaches an empty cell")?;
                let mut buffer = self.input.iter().take(self.filled);
                let place = buffer.position(|&other| other == node);
                let place = place.ok_or("attaches one node twice")?;
                self.attach(node, *role)?;
                self.input.remove(place);
                self.filled -= 1;
            }
            Effect::Activate(packets) => {
                let active = &mut self.current()?.packets;
                active.retain(|packet| !packets.contains(packet));
                active.extend(packets);
            }
            Effect::Deactivate(packets) => {
                (self.current()?.packets).retain(|packet| !packets.contains(packet));
            }
            Effect::Bind(node, target) => {
                let (node, target) = (find(node)?, find(target)?);
                self.bind(node, target)?;
            }
            Effect::Drop => self.drop_current()?,
            Effect::Finish if !self.input.is_empty() => {
                return Err("finishes before everything is attached");
            }
            Effect::Finish if self.stack.len() != 1 => {
                return Err("finishes without exactly one node on the stack");
            }
            Effect::Finish => self.is_finished = true,
        }
        Ok(())
    }

    fn current(&mut self) -> Outcome<&mut Active> {
        self.stack.last_mut().ok_or(NO_CURRENT_NODE)
    }

    fn create(&mut self, category: NameId, role: Option<NameId>, rule: RuleId) -> Outcome {
        let node = Node::new(Kind::Phrase(category, rule), vec![category]);
        let node = self.nodes.push(node);
        if let Some(role) = role {
            self.attach(node, role)?;
        }
        let cyclic_above =
            (self.stack.last()).and_then(|above| match self.nodes[above.node].kind {
                Kind::Phrase(category, _) if self.program.cyclic.contains(&category) => {
                    Some(above.node)
                }
                _ => above.cyclic_above,
            });
        self.stack.push(Active {
            node,
            packets: Vec::new(),
            cyclic_above,
            is_attached: role.is_some(),
        });
        Ok(())
    }

    fn attach(&mut self, daughter: NodeId, role: NameId) -> Outcome {
        let mother = self.current()?.node;
        self.nodes[mother].daughters.push((role, daughter));
        self.roles.insert((mother, role), daughter);
        Ok(())
    }

    fn bind(&mut self, node: NodeId, target: NodeId) -> Outcome {
        let end = self.ultimate_binding(target);
        if self.position(node).is_some() {
            return Err("sets the binding of a word");
        } else if self.nodes[node].binding.is_some() {
            return Err("changes a binding that is already set");
        } else if end == node {
            return Err("binds a node to itself");
        }
        self.nodes[node].binding = Some(target);
        self.nodes[node].shortcut = Some(end);
        Ok(())
    }

    fn drop_current(&mut self) -> Outcome {
        let Active {
            node, is_attached, ..
        } = *self.current()?;
        if !is_attached {
            let window = self.window();
            if self.filled >= window + WINDOW {
                return Err("drops a node into a full buffer");
            }
            self.input.insert(window, node);
            self.filled += 1;
        }
        self.stack.pop();
        Ok(())
    }
}
