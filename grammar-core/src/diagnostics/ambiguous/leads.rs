//! Which of the ambiguous productions speak for the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::cancel::Cancel;
use crate::model::{Grammar, ProductionId};
use crate::search::ambiguity::{Cause, Witnesses};

const MAX_LEADS_PER_CATEGORY: usize = 3;
/// To find a production's rival takes a parse, and thousands of productions may share one.
const MAX_TRIED_PER_CATEGORY: usize = 24;

#[derive(Default)]
struct Tally {
    flagged: usize,
    tried: usize,
    leads: usize,
}

/// The rank of each lead: 0 for the one with the shortest sentence. No two leads are rivals.
pub(super) fn choose(
    grammar: &Grammar,
    flagged: &[(ProductionId, &Cause)],
    witnesses: &mut Witnesses<'_>,
    cancel: &Cancel,
) -> FxHashMap<ProductionId, usize> {
    let mut tallies: FxHashMap<&str, Tally> = FxHashMap::default();
    for &(id, _) in flagged {
        let category = grammar.bare_name(grammar.productions[id].category);
        tallies.entry(category).or_default().flagged += 1;
    }
    let mut shortest_first = flagged.to_vec();
    shortest_first.sort_by_key(|(_, cause)| cause.sentence_length);

    let mut leads = FxHashMap::default();
    // These two hold productions as they are written.
    let mut leading = FxHashSet::default();
    let mut rivals = FxHashSet::default();
    for (id, cause) in shortest_first {
        let category = grammar.bare_name(grammar.productions[id].category);
        let tally = tallies.entry(category).or_default();
        if tally.leads == MAX_LEADS_PER_CATEGORY
            || tally.tried == MAX_TRIED_PER_CATEGORY
            || rivals.contains(&grammar.written(id))
        {
            continue;
        }
        // Rivals are of one category, or else both of start categories.
        let may_have_flagged_rival = tally.flagged > 1 || grammar.starts.len() > 1;
        let rival = may_have_flagged_rival.then(|| witnesses.rival(id, cause, cancel));
        let rival = rival.flatten().map(|rival| grammar.written(rival));
        if !rival.is_some_and(|rival| leading.contains(&rival)) {
            leads.insert(id, leads.len());
            leading.insert(grammar.written(id));
            rivals.extend(rival);
            tally.leads += 1;
        }
        tally.tried += 1;
    }
    leads
}
