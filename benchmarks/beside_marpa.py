"""`paratax test` beside Marpa::R2, as whole processes."""

import shutil
import sys

from measure import PEERS, heading, large_grammars, measure, row, skip, take_turns


def run(paratax, data, options):
    ask = ["perl", "-MMarpa::R2", "-e", "print $Marpa::R2::VERSION"]
    version = shutil.which("perl") and measure(ask, allowed=range(256)).out
    if not version:
        return skip("parsing beside Marpa", "Perl's Marpa::R2 is not installed")
    times = "Paratax, s", f"Marpa::R2 {version}, s", "Marpa / Paratax"
    heading("Grammar", *times, "Paratax, MB", "Marpa, MB", "Memory, Paratax / Marpa")
    for grammar, sentences in large_grammars(data):
        programs = [paratax, "test"], ["perl", PEERS / "marpa_peer.pl"]
        commands = [[*program, grammar, sentences] for program in programs]
        ours, theirs = take_turns(commands, options.runs)
        passed = ours.out.splitlines()[-1].split()[0]
        if not theirs.out.endswith(f"agree={passed}/{passed}\n"):
            sys.exit(f"Marpa does not give every published count of {grammar.name}")
        times = f"{ours.seconds:.3f}", f"{theirs.seconds:.2f}", round(theirs.seconds / ours.seconds)
        peaks = round(ours.megabytes), round(theirs.megabytes)
        row(grammar.name, *times, *peaks, f"{ours.megabytes / theirs.megabytes:.2f}")
