//! The part that one production plays in readjustment, or why it plays none.

use indexmap::IndexSet;

use super::Direction;
use super::ends::ShapeEnds;
use super::route::is_inside;
use crate::facts::Facts;
use crate::facts::shape_summary::{Summaries, summarize};
use crate::model::{CategoryId, Daughter, ProductionId, Symbol};

/// One way in which a piece moves.
#[derive(Clone, Debug)]
pub(crate) struct Raising {
    pub raised: CategoryId,
    pub direction: Direction,
    /// The raised category, or its carrier.
    pub piece: CategoryId,
    /// The production that the piece leaves.
    pub source: ProductionId,
    /// The production that the piece has, if it is a carrier.
    pub carrier: Option<ProductionId>,
}

/// Why nothing moves out of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// No raised category lies on a loop with it.
    NothingRaised,
    /// This category is raised, but is no daughter here, and nor is its carrier.
    NoPiece(CategoryId),
    /// The raised category would have to leave a clause.
    Clause(CategoryId),
    /// The production is a carrier's, and it never moves with this raised category in it.
    CarrierStays(CategoryId),
    /// This piece is its mother's only daughter.
    OnlyDaughter(CategoryId),
    /// This piece is not at an edge from which it could move.
    NotAtEdge(CategoryId),
}

/// The ways in which a piece leaves the production, or in which it moves as a carrier.
pub(crate) fn raisings(facts: &Facts, id: ProductionId) -> impl Iterator<Item = Raising> {
    let mother = facts.grammar.productions[id].category;
    let candidates = pieces(facts, id).into_iter().map(|(_, raised)| raised);
    let candidates: IndexSet<CategoryId> = candidates.collect();
    candidates.into_iter().flat_map(move |raised| {
        let mover = Mover { facts, raised };
        let directions = [Direction::Right, Direction::Left].into_iter();
        directions.filter_map(move |direction| {
            let as_carrier = || {
                let carrier = Some(id).filter(|&id| mover.can_carry(id, direction))?;
                let mut users = facts.users(mother).iter();
                users.find_map(|&user| mover.leaving(user, direction, Some(carrier)))
            };
            mover.leaving(id, direction, None).or_else(as_carrier)
        })
    })
}

/// For a production that has no [`raisings`].
pub(crate) fn obstacle(facts: &Facts, id: ProductionId) -> Obstacle {
    let production = &facts.grammar.productions[id];
    let (plan, mother) = (facts.readjustment(), production.category);
    let Some(&(piece, raised)) = pieces(facts, id).first() else {
        let raised = plan.first_raised.get(&facts.recursion().component(mother));
        return raised.map_or(Obstacle::NothingRaised, |&raised| Obstacle::NoPiece(raised));
    };
    let shapes = summarize(&production.items, &|daughter| {
        ShapeEnds::of(facts, daughter, None, false)
    });
    if !is_inside(facts, raised, mother) || (piece != raised && plan.is_clause(piece)) {
        Obstacle::Clause(raised)
    } else if plan.carries(mother, piece) {
        Obstacle::CarrierStays(piece)
    } else if shapes.keys().all(|ends| ends.daughters < 2) {
        Obstacle::OnlyDaughter(piece)
    } else {
        Obstacle::NotAtEdge(piece)
    }
}

/// The daughters that might move, each with the raised category that it is or carries.
fn pieces(facts: &Facts, id: ProductionId) -> IndexSet<(CategoryId, CategoryId)> {
    let (plan, recursion) = (facts.readjustment(), facts.recursion());
    let production = &facts.grammar.productions[id];
    let is_on_loop =
        |category| recursion.component(category) == recursion.component(production.category);
    let mut pieces = IndexSet::new();
    production.visit_daughters(&mut |daughter| {
        if let Symbol::Category(piece) = daughter.symbol {
            let itself = plan.turn(piece).map(|_| piece);
            let raised = itself.iter().chain(plan.carried_by(piece));
            pieces.extend(
                raised
                    .filter(|&&raised| is_on_loop(raised))
                    .map(|&raised| (piece, raised)),
            );
        }
    });
    pieces
}

/// Finds the moves of one raised category.
#[derive(Clone, Copy)]
struct Mover<'a> {
    facts: &'a Facts,
    raised: CategoryId,
}

impl Mover<'_> {
    /// A move out of `source`: of any piece, or of the carrier whose production is given.
    fn leaving(
        self,
        source: ProductionId,
        direction: Direction,
        carrier: Option<ProductionId>,
    ) -> Option<Raising> {
        let (facts, raised) = (self.facts, self.raised);
        let production = &facts.grammar.productions[source];
        let mother = production.category;
        let moves_itself = !facts.readjustment().carries(mother, raised);
        let profile = |daughter: &Daughter| {
            let Symbol::Category(piece) = daughter.symbol else {
                return ShapeEnds::of(facts, daughter, None, true);
            };
            let (moves, always_moves_right) = if piece == raised {
                (moves_itself && carrier.is_none(), moves_itself)
            } else {
                let is_wanted =
                    carrier.is_none_or(|id| facts.grammar.productions[id].category == piece);
                (
                    is_wanted && self.carrying_production(piece, direction).is_some(),
                    self.always_moves_right(piece),
                )
            };
            let piece = moves.then_some(piece);
            ShapeEnds::of(facts, daughter, piece, !always_moves_right)
        };
        let shapes = summarize(&production.items, &profile);
        let piece = shapes.keys().find_map(|ends| {
            let leaves_a_daughter = match direction {
                Direction::Right => ends.daughters > 1,
                Direction::Left => ends.later_one_stays,
            };
            ends.piece(direction).filter(|_| leaves_a_daughter)
        })?;
        is_inside(facts, raised, mother).then(|| Raising {
            raised,
            direction,
            piece,
            source,
            carrier: carrier.or_else(|| self.carrying_production(piece, direction)),
        })
    }

    fn is_carrier(self, category: CategoryId) -> bool {
        let plan = self.facts.readjustment();
        plan.carries(category, self.raised) && !plan.is_clause(category)
    }

    fn carrying_production(
        self,
        carrier: CategoryId,
        direction: Direction,
    ) -> Option<ProductionId> {
        let productions = &self.facts.grammar.categories[carrier].productions;
        let productions = self.is_carrier(carrier).then_some(productions)?;
        productions
            .iter()
            .copied()
            .find(|&id| self.can_carry(id, direction))
    }

    /// Whether the production is a carrier's, and can have the raised category at this edge.
    fn can_carry(self, id: ProductionId, direction: Direction) -> bool {
        self.is_carrier(self.facts.grammar.productions[id].category)
            && self
                .ends_of_carrier(id)
                .keys()
                .any(|ends| ends.piece(direction).is_some())
    }

    fn always_moves_right(self, category: CategoryId) -> bool {
        let mut productions = self.facts.grammar.categories[category].productions.iter();
        self.is_carrier(category)
            && productions.all(|&id| {
                self.ends_of_carrier(id)
                    .keys()
                    .all(|ends| ends.is_dead || ends.piece(Direction::Right).is_some())
            })
    }

    fn ends_of_carrier(self, id: ProductionId) -> Summaries<ShapeEnds> {
        summarize(&self.facts.grammar.productions[id].items, &|daughter| {
            let piece = (daughter.symbol == Symbol::Category(self.raised)).then_some(self.raised);
            ShapeEnds::of(self.facts, daughter, piece, false)
        })
    }
}
