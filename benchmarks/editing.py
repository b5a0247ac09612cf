"""The language server: diagnostics after an edit, and answers during the ambiguity search."""

import itertools
import math
import random
import re
import statistics
import sys

from beside_nltk import nltk_version
from client import Client
from measure import PYTHON, heading, large_grammars, measure, row, skip

EDITS = 60
RULE = re.compile(r"\w+ ->")
NEW_RULES = {
    "a word": lambda category, word: f'{category} -> "{word}"\n',
    "left recursion": lambda category, word: f'{category} -> {category} "{word}"\n',
}
PLACES = 100
REQUESTS = "hover", "completion"
NLTK_LOADING = """
import nltk, sys, time
before = time.perf_counter()
nltk.CFG.fromstring(open(sys.argv[1], encoding="latin-1").read())
print(time.perf_counter() - before)
"""


def run(paratax, data, options):
    grammars = [grammar for grammar, _ in large_grammars(data)]
    if nltk_version():
        time_edits(paratax, grammars, options.runs)
    else:
        skip("edits beside NLTK's loading", "NLTK is not installed")
    time_requests(paratax, grammars[-1])


def percentile_95(times):
    return sorted(times)[math.ceil(0.95 * len(times)) - 1]


def milliseconds(*times):
    return (f"{time * 1000:.1f}" for time in times)


def time_edits(paratax, grammars, rounds):
    times = "Median, ms", "95th, ms", "NLTK's loading, ms", "Loading / 95th"
    heading("Grammar, edit", *times)
    for grammar in grammars:
        loads = [measure([PYTHON, "-c", NLTK_LOADING, grammar]).out for _ in range(rounds)]
        loading = statistics.median(map(float, loads))
        for name, write_rule in NEW_RULES.items():
            elapsed = time_typing(paratax, grammar, write_rule)
            slow = percentile_95(elapsed)
            times = milliseconds(statistics.median(elapsed), slow, loading)
            row(f"{grammar.name}, {name}", *times, round(loading / slow))


def time_typing(paratax, grammar, write_rule):
    """Adds one rule at a time, each above some rule of its category, with the default settings."""
    lines = grammar.read_text("latin-1").split("\n")
    rules = [(number, line.split()[0]) for number, line in enumerate(lines) if RULE.match(line)]
    # From the bottom up, so that the other lines keep their numbers.
    chosen = sorted(random.Random(0).sample(rules, EDITS), reverse=True)
    times = []
    with Client(paratax, grammar, {}) as client:
        flags = count_left_recursion(client.latest)
        for number, category in chosen:
            rule = write_rule(category, f"fresh{number}")
            before = client.clocks()
            client.insert_line(number, rule)
            batch = client.diagnostics()
            times.append(client.since(before)[0])
            flags += rule.split()[2] == category
            if count_left_recursion(batch) != flags:
                sys.exit(f"the diagnostics are not those of the text with {rule}")
            client.diagnostics()
    return times


def count_left_recursion(batch):
    """With those that the cap leaves out."""
    messages = [each["message"] for each in batch if each["code"] == "left-recursion"]
    return sum(int(more[1]) if (more := re.match(r"(\d+) more ", text)) else 1 for text in messages)


def time_requests(paratax, grammar):
    lines = grammar.read_text("latin-1").split("\n")
    # Each place is two letters into a rule's first daughter.
    places = [
        {"line": number, "character": line.index("-> ") + 5}
        for number, line in enumerate(lines)
        if not line.startswith("#") and line.partition("-> ")[2][:3].isidentifier()
    ]
    requests = list(itertools.product(random.Random(0).sample(places, PLACES), REQUESTS))
    idle, busy = ({name: [] for name in REQUESTS} for _ in range(2))
    with Client(paratax, grammar, {}) as client:
        for place, name in requests:
            idle[name].append(time_request(client, name, place))
        command = {"command": "paratax.check", "arguments": [{"uri": client.uri}]}
        search = client.request("workspace/executeCommand", command)
        for place, name in itertools.cycle(requests):
            busy[name].append(time_request(client, name, place))
            if search not in client.unanswered and all(busy.values()):
                break
    heading("Request", "Idle median, ms", "Idle 95th, ms", "Busy median, ms", "Busy 95th, ms")
    for name in REQUESTS:
        sides = idle[name], busy[name]
        times = (of(side) for side in sides for of in (statistics.median, percentile_95))
        row(name, *milliseconds(*times))


def time_request(client, name, place):
    before = client.clocks()
    params = {"textDocument": {"uri": client.uri}, "position": place}
    if not client.ask(f"textDocument/{name}", params):
        sys.exit(f"there is no {name} at {place}")
    return client.since(before)[0]
