"""`paratax test` beside Marpa::R2, as whole processes."""

import shutil
import sys

import targets
from measure import PEERS, heading, large_grammars, measure, row, take_turns

TIMES_FASTER = {"atis.cfg": 25, "commandtalk.cfg": 50}


def run(paratax, data, options):
    ask = ["perl", "-MMarpa::R2", "-e", "print $Marpa::R2::VERSION"]
    version = shutil.which("perl") and measure(ask, allowed=range(256)).out
    if not version:
        return targets.skip("Marpa / Paratax", "Perl's Marpa::R2 is not installed")
    heading("Grammar", "Paratax, s", f"Marpa::R2 {version}, s", "Paratax, MB", "Marpa, MB")
    for grammar, sentences in large_grammars(data):
        programs = [paratax, "test"], ["perl", PEERS / "marpa_peer.pl"]
        commands = [[*program, grammar, sentences] for program in programs]
        ours, theirs = take_turns(commands, options.runs)
        passed = ours.out.splitlines()[-1].split()[0]
        if not theirs.out.endswith(f"agree={passed}/{passed}\n"):
            sys.exit(f"Marpa does not give every published count of {grammar.name}")
        times = f"{ours.seconds:.3f}", f"{theirs.seconds:.2f}"
        row(grammar.name, *times, round(ours.megabytes), round(theirs.megabytes))
        work = f"`test` on {grammar.name}"
        faster = theirs.seconds / ours.seconds
        targets.at_least(f"{work}, time: Marpa / Paratax", faster, TIMES_FASTER[grammar.name])
        targets.at_most(f"{work}, memory: Paratax / Marpa", ours.megabytes / theirs.megabytes, 0.5)
