"""`paratax test` on a large feature grammar, beside NLTK."""

import re
import statistics
from pathlib import Path

from beside_nltk import nltk_version
from measure import PEERS, PYTHON, heading, measure, row, skip, typical

# NLTK takes seconds for each.
SHORT_SENTENCES = 10


def run(paratax, data, options):
    version = nltk_version()
    if not version:
        return skip("feature grammars beside NLTK", "NLTK is not installed")
    grammar, sentences = (Path(data, "nltk-large", name) for name in ("alvey.fcfg", "alvey_sentences.txt"))
    samples = re.findall(r"^\d+ *:.*\n", sentences.read_text("latin-1"), re.MULTILINE)
    short = options.scratch / "short.txt"
    short.write_text("".join(sorted(samples, key=lambda line: len(line.split()))[:SHORT_SENTENCES]))
    # Each command fails, and ends the benchmark, if a count is not the one in the file.
    rounds = [
        (
            measure([paratax, "test", grammar, sentences]),
            measure([paratax, "test", grammar, short]),
            measure([PYTHON, PEERS / "nltk_features.py", grammar, short]),
        )
        for _ in range(options.runs)
    ]
    loading = statistics.median(float(theirs.out.split()[0]) for *_, theirs in rounds)
    whole, ours, theirs = map(typical, zip(*rounds))
    heading("Paratax's work", "s", "MB", f"NLTK {version}'s work", "s", "NLTK / Paratax")
    for work, run, other, seconds in (
        (f"All {len(samples)} sentences", whole, "Only loading the grammar", loading),
        (f"The {SHORT_SENTENCES} shortest", ours, "The same", theirs.seconds),
    ):
        ratio = f"{seconds / run.seconds:.1f}"
        row(work, f"{run.seconds:.3f}", round(run.megabytes), other, f"{seconds:.2f}", ratio)
