"""The language server: diagnostics after an edit, and answers during the ambiguity search."""

import itertools
import math
import random
import statistics
import sys

from beside_nltk import nltk_version
from client import Client
from measure import PYTHON, heading, large_grammars, measure, row, skip

EDITS = 40
PLACES = 100
REQUESTS = "hover", "completion"
NLTK_LOADING = """
import nltk, sys, time
before = time.process_time()
nltk.CFG.fromstring(open(sys.argv[1], encoding="latin-1").read())
print(time.process_time() - before)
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
    heading("Grammar", "Median, ms", "95th, ms", "95th as elapsed, ms", "NLTK's loading, ms")
    for grammar in grammars:
        loads = [measure([PYTHON, "-c", NLTK_LOADING, grammar]).out for _ in range(rounds)]
        loading = statistics.median(map(float, loads))
        with Client(paratax, grammar, {"ambiguity": "off"}) as client:
            elapsed, cpu = zip(*(time_edit(client, f"Fresh{n}") for n in range(EDITS)))
        slow = percentile_95(cpu)
        times = statistics.median(cpu), slow, percentile_95(elapsed), loading
        row(grammar.name, *milliseconds(*times))


def time_edit(client, category):
    before = client.clocks()
    client.insert_at_top(f'{category} -> {category} "a" | "a"\n')
    batch = client.diagnostics()
    times = client.since(before)
    if not any(each["code"] == "left-recursion" and category in each["message"] for each in batch):
        sys.exit(f"the diagnostics lack the left recursion of {category}")
    client.diagnostics()
    return times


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
