"""Runs a program, and says what it cost."""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
PEERS = ROOT / "benchmarks/peers"
AFFIX_GRAMMAR = ROOT / "tests/cases/grammars/affix-g6.psg"
PYTHON = os.environ.get("PARATAX_PYTHON") or sys.executable


class Run(NamedTuple):
    status: int  # Negative if a signal ended it.
    out: str
    err: str
    seconds: float  # Of CPU, user and system, which a busy machine changes least.
    megabytes: float  # At the peak. Never below the size of this Python, which it starts as.


def measure(command, allowed=(0,), cpu_seconds=None, of=os.devnull, into=None):
    """Ends the benchmark if the status is not `allowed`. Past `cpu_seconds`, it is -SIGKILL.

    The input is the file `of`. With `into`, the output goes to that file and is not read.
    """

    def limit():
        if cpu_seconds:
            resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))

    environment = {**os.environ, "LC_ALL": "C"}
    output = open(into, "w+b") if into else tempfile.TemporaryFile()
    with open(of, "rb") as given, output as out, tempfile.TemporaryFile() as err:
        try:
            process = subprocess.Popen(
                command, stdin=given, stdout=out, stderr=err, env=environment, preexec_fn=limit
            )
        except OSError as error:
            sys.exit(f"cannot run {command[0]}: {error.strerror}")
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0, os.SEEK_END if into else os.SEEK_SET)
        err.seek(0)
        printed = [file.read().decode(errors="replace") for file in (out, err)]
    if process.returncode not in allowed:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{''.join(printed)}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(process.returncode, *printed, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)


def typical(runs):
    """The last run, with the median time and the greatest memory of them all."""
    seconds = statistics.median(run.seconds for run in runs)
    return runs[-1]._replace(seconds=seconds, megabytes=max(run.megabytes for run in runs))


def take_turns(commands, rounds):
    """A typical run of each. They take turns, so that a busy machine slows them all."""
    runs = [[measure(command) for command in commands] for _ in range(rounds)]
    return map(typical, zip(*runs))


def cpu_clock(process):
    """The CPU seconds of a process that is still running."""
    if sys.platform != "linux":
        sys.exit("this part needs Linux, to read the CPU clock of a running process")
    # This is what C's clock_getcpuclockid gives, which Python lacks.
    return time.clock_gettime(~process.pid << 3 | 2)


def large_grammars(data):
    """ATIS and then CommandTalk, each with its file of sentences."""
    names = [(f"{name}.cfg", f"{name}_sentences.txt") for name in ("atis", "commandtalk")]
    pairs = [[data / "nltk-large" / name for name in pair] for pair in names]
    for path in (path for pair in pairs for path in pair if not path.is_file()):
        sys.exit(f"there is no {path}; see docs/figures.md")
    return pairs


def grammars(folder):
    found = sorted(folder.glob("*.cfg"))
    if not found:
        sys.exit(f"there is no .cfg file in {folder}; see docs/figures.md")
    return found


def skip(work, why):
    """Says so where the table would have been."""
    print(f"\nSkipped {work}: {why}.", flush=True)


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*names):
    """Starts a Markdown table whose first column is text."""
    print()
    row(*names)
    print("|---|" + "--:|" * (len(names) - 1), flush=True)
