"""The transducer on generated sentences, beside foma applying the exported machine."""

import itertools
import json
import shutil
import statistics
import sys

from measure import AFFIX_GRAMMAR, heading, measure, row, skip

SENTENCES = 100_000
BOUND = ["--bound", "1"]


def run(paratax, _data, options):
    if not (shutil.which("foma") and shutil.which("flookup")):
        return skip("the transducer beside foma", "foma is not installed")
    names = "sentences", "others", "both", "unspaced", "att", "machine", "counts", "tapes"
    sentences, others, both, unspaced, att, machine, counts, tapes = (options.scratch / name for name in names)
    for seed, into in ("1", sentences), ("2", others):
        draw = ["--random", "--seed", seed, "--count", str(SENTENCES)]
        measure([paratax, "generate", AFFIX_GRAMMAR, *draw, *BOUND], into=into)
    # Not in this process, whose peak memory every later measurement would start from.
    measure(["cat", others, sentences], into=both)
    # flookup finds the words by itself, and would take a space for one.
    measure(["tr", "-d", " "], of=sentences, into=unspaced)
    exported = measure([paratax, "export", AFFIX_GRAMMAR, "--to", "att", *BOUND]).out
    att.write_text(exported.replace("<eps>", "@0@"))
    measure(["foma", "-e", f"read att {att}", "-e", f"save stack {machine}", "-s"])

    parse = [paratax, "parse", AFFIX_GRAMMAR, "--engine", "transducer", "--exact", *BOUND]
    counting = [*parse, "--max-readings", "0", "--format", "json"]
    foma = ["flookup", "-i", "-x", machine]
    measure(counting, of=sentences, into=counts)
    measure(foma, of=unspaced, into=tapes)
    readings = compare(counts, tapes)
    listing = [*parse, "--max-readings", str(readings), "--view", "tape"]

    def seconds(command, of):
        return measure(command, of=of, into=tapes).seconds

    def cold_and_warm(command):
        """Warm is what the sentences add to the time of as many others."""
        return seconds(command, sentences), seconds(command, both) - seconds(command, others)

    rounds = [
        (*cold_and_warm(counting), *cold_and_warm(listing), seconds(foma, unspaced))
        for _ in range(options.runs)
    ]
    *ours, theirs = map(statistics.median, zip(*rounds))
    heading(f"{SENTENCES:,} sentences with {readings:,} readings", "Cold, s", "Warm, s", "Warm / foma")
    for work, (cold, warm) in ("counting the readings", ours[:2]), ("listing every tape", ours[2:]):
        row(f"Paratax, {work}", f"{cold:.1f}", f"{warm:.1f}", f"{warm / theirs:.2f}")
    row(f"{measure(['foma', '-v']).out.strip()}, listing every tape", f"{theirs:.1f}", "", "")


def compare(counts, tapes):
    """The number of readings. foma must write as many tapes for a sentence as Paratax counts."""
    total = 0
    with counts.open() as answers, tapes.open() as lines:
        for answer in map(json.loads, answers):
            block = list(itertools.takewhile(str.strip, lines))
            if len(block) != int(answer["count"]) or "+?\n" in block:
                sys.exit(f"foma and Paratax disagree on: {answer['sentence']}")
            total += len(block)
    return total
