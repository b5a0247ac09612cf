"""`paratax parse` and `test` beside NLTK, as whole processes."""

import json
import re
import sys

from measure import PEERS, PYTHON, heading, large_grammars, measure, row, skip, typical


def nltk_version():
    """Empty if NLTK is not installed."""
    return measure([PYTHON, "-c", "import nltk; print(nltk.__version__)"], (0, 1)).out.strip()


def bare_sentences(sentences, scratch):
    """A file of the sentences without their counts, and those counts."""
    samples = re.findall(r"^(\d+) *:(.*)", sentences.read_text("latin-1"), re.MULTILINE)
    bare = scratch / sentences.name
    bare.write_text("".join(f"{words}\n" for _, words in samples), "utf-8")
    return bare, [count for count, _ in samples]


def check_parses(paratax, grammar, bare, counts):
    """How many sentences have a reading, and how many of them the transducer answered."""
    done = measure([paratax, "parse", grammar, "--format", "json"], (0, 1), of=bare)
    reports = [json.loads(line) for line in done.out.splitlines()]
    if [report["count"] for report in reports] != counts:
        sys.exit(f"`parse` disagrees with the published counts of {grammar.name}")
    engines = [report["engine"] for report in reports if report["count"] != "0"]
    return f"{engines.count('transducer')} of {len(engines)}"


def run(paratax, data, options):
    version = nltk_version()
    if not version:
        return skip("parsing beside NLTK", "NLTK is not installed")
    times = "Paratax, s", f"NLTK {version}, s", "NLTK / Paratax"
    heading("Grammar, command", "By the transducer", *times, "Paratax, MB", "NLTK, MB")
    for grammar, sentences in large_grammars(data):
        bare, counts = bare_sentences(sentences, options.scratch)
        rounds = [
            (
                measure([paratax, "parse", grammar], (0, 1), of=bare),
                measure([paratax, "test", grammar, sentences]),
                measure([PYTHON, PEERS / "nltk_counts.py", grammar, sentences]),
            )
            for _ in range(options.runs)
        ]
        parsed, tested, theirs = map(typical, zip(*rounds))
        # Notes on single samples come before the totals.
        if tested.out.splitlines()[-1:] != theirs.out.splitlines():
            sys.exit(f"the programs disagree on {grammar.name}:\n{tested.out}{theirs.out}")
        answered = check_parses(paratax, grammar, bare, counts)
        for command, by_transducer, ours in ("parse", answered, parsed), ("test", "", tested):
            times = f"{ours.seconds:.3f}", f"{theirs.seconds:.2f}", round(theirs.seconds / ours.seconds)
            peaks = round(ours.megabytes), round(theirs.megabytes)
            row(f"{grammar.name}, `{command}`", by_transducer, *times, *peaks)
