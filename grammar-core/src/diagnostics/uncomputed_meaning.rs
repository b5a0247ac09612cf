//! Discourse representation structures, which are kept as text.

use super::{Check, Code, Findings};

pub(super) const CHECK: Check = Check {
    code: Code::UncomputedMeaning,
    documentation: r"
A feature grammar has a discourse representation structure (DRS). Sentences are parsed as usual, but a DRS is kept as
text, so their meanings are not computed. Only the grammar's first DRS is flagged.

```fcfg
S[SEM=<DRS([x],[owl(x)])>] -> 'owls'
```

For meanings, write first-order logic, or give the grammar to NLTK with its `DrtParser`.

```fcfg
S[SEM=<exists x.owl(x)>] -> 'owls'
```
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    if let Some(span) = findings.map.feature_index().first_drs {
        findings.at(span, || {
            "A DRS is kept as text, so sentences are parsed but their meanings are not computed. \
             For meanings, write first-order logic, or use NLTK with its DrtParser."
                .to_owned()
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixture::check_file;

    #[test]
    fn only_the_first_is_flagged() {
        let text = "
S[m=<?a(b)>] -> A[m=?a]
A[m=<([x],[p1(x)])>] -> 'a'
    ^^^^^^^^^^^^^^^ not computed
A[m=<DRS([],[])>] -> 'b'";
        check_file("g.fcfg", Code::UncomputedMeaning, text);
    }
}
