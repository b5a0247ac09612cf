"""Ten times the grammar, and ten times the sentence."""

import re

from measure import AFFIX_GRAMMAR, heading, large_grammars, measure, row, typical

WORDS = 30_000


def run(paratax, data, options):
    grammar, sentences = large_grammars(data)[-1]
    accepted = options.scratch / "accepted.txt"
    found = re.findall(r"^[1-9]\d* *:(.*)", sentences.read_text("latin-1"), re.MULTILINE)
    accepted.write_text("\n".join(found), "latin-1")
    copies = {size: write_copies(grammar, size, options.scratch) for size in (1, 10)}
    lines = {size: write_sentence(size * WORDS, options.scratch) for size in (1, 10)}
    transduce = ["--engine", "transducer", "--bound", "1", "--max-readings", "0"]
    works = {
        f"`check` of {grammar.name}": lambda size: measure(
            [paratax, "check", copies[size], "--ambiguity", "off"], allowed=(0, 1)
        ),
        f"`test` of {grammar.name}": lambda size: measure([paratax, "test", copies[size], accepted]),
        f"{WORDS:,} words through the transducer": lambda size: measure(
            [paratax, "parse", AFFIX_GRAMMAR, *transduce], of=lines[size]
        ),
    }
    heading("Work", "Once, s", "Tenfold, s", "Ratio", "Once, MB", "Tenfold, MB", "Ratio")
    for name, work in works.items():
        runs = [work(size) for _ in range(options.runs) for size in (1, 10)]
        small, large = typical(runs[::2]), typical(runs[1::2])
        times = f"{small.seconds:.3f}", f"{large.seconds:.3f}", f"{large.seconds / small.seconds:.1f}"
        peaks = round(small.megabytes), round(large.megabytes), f"{large.megabytes / small.megabytes:.1f}"
        row(name, *times, *peaks)


def write_copies(grammar, count, folder):
    """Copies with categories of their own and the same words, under one start category."""
    text = grammar.read_text("latin-1")
    start = re.search(r"^%start\s+(\S+)", text, re.MULTILINE)[1]
    path = folder / f"copies-{count}.cfg"
    with path.open("w", encoding="latin-1") as file:
        print("ANY_COPY ->", " | ".join(f"{start}_{copy}" for copy in range(count)), file=file)
        rules = re.findall(r"^[^#%\s].*->.*\n", text, re.MULTILINE)
        marked = re.sub(r"(?<!\S)\w\S*", "\\g<0>\0", "".join(rules))
        for copy in range(count):
            file.write(marked.replace("\0", f"_{copy}"))
    return path


def write_sentence(words, folder):
    """Half of it is right recursion, and half left."""
    path = folder / f"words-{words}.txt"
    path.write_text("both " * (words // 2 - 1) + "child knew" + " then" * (words // 2 - 1) + "\n")
    return path
