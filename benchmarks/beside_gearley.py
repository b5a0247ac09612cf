"""Counting alone, with the grammar loaded, beside gearley."""

import subprocess
import sys
from pathlib import Path

from measure import PEERS, ROOT, cpu_clock, heading, large_grammars, measure, row, skip

PASSES = 20


def run(paratax, data, options):
    driver = Path(paratax).parent / "examples/counting"
    if not driver.exists():
        return skip("counting beside gearley", f"there is no {driver}")
    gearley = options.gearley or build_gearley()
    if not gearley:
        return skip("counting beside gearley", "gearley could not be built")
    firsts = "Paratax's first pass, ms", "gearley's first pass, ms"
    bests = "Paratax, ms", "gearley 0.0.4, ms", "Paratax / gearley"
    heading("Grammar", *bests, *firsts, "gearley's loading, s")
    for grammar, sentences in large_grammars(data):
        repeated = options.scratch / "repeated.txt"
        repeated.write_bytes((sentences.read_bytes() + b"\n") * PASSES)
        theirs, their_first, loading = gearley_seconds([gearley, grammar, repeated, "lookahead"])
        ours, our_first = paratax_seconds([driver, grammar, sentences])
        bests = f"{ours * 1000:.1f}", f"{theirs * 1000:.1f}", f"{ours / theirs:.2f}"
        firsts = f"{our_first * 1000:.1f}", f"{their_first * 1000:.1f}"
        row(grammar.name, *bests, *firsts, f"{loading:.1f}")


def build_gearley():
    target = ROOT / "target/peers"
    command = ["cargo", "build", "--quiet", "--release", "--locked", "--target-dir", target]
    done = subprocess.run(command, cwd=PEERS / "gearley")
    return None if done.returncode else target / "release/gearley_peer"


def check(tally, program):
    agreed, total = tally.split("agree=")[1].strip().split("/")
    if agreed != total or total == "0":
        sys.exit(f"{program} gives {agreed} of {total} published counts")


def gearley_seconds(command):
    """The sum of each sentence's best time, that of its first, and about the CPU time of loading."""
    done = measure(command)
    *lines, tally = done.out.splitlines()
    check(tally, "gearley")
    times = [float(line.split()[-1]) for line in lines if "\t" in line]
    count = len(times) // PASSES
    best = sum(min(times[index::count]) for index in range(count))
    return best, sum(times[:count]), done.seconds - best * PASSES


def paratax_seconds(command):
    """The CPU time of the best pass, and of the first, which fills the tables of look-ahead."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as process:
        process.stdout.readline()
        times = []
        for _ in range(PASSES):
            before = cpu_clock(process)
            print(file=process.stdin, flush=True)
            check(process.stdout.readline(), "Paratax")
            times.append(cpu_clock(process) - before)
    return min(times), times[0]
