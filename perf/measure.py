"""Runs one command under one checker, and gives its CPU time, peak memory and output."""
import hashlib
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

PERF = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("TAINTCHECK_BUILD", PERF.parent)).resolve()
VALGRIND = [str(BUILD / "vg-in-place"), "-q"]
REPORTED = 97
KNOWN = f"--suppressions={PERF / 'sparse-sets.supp'}"

# What each column puts before the command. "taintcheck" starts with an empty cache, and "repeated"
# with the one that it has left.
# Memcheck's reports are not ours to judge.
COLUMNS: dict[str, list[str]] = {
    "native": [],
    "none": [*VALGRIND, "--tool=none"],
    "taintcheck": [*VALGRIND, "--tool=taintcheck", f"--error-exitcode={REPORTED}", KNOWN],
    "repeated": [*VALGRIND, "--tool=taintcheck", f"--error-exitcode={REPORTED}", KNOWN],
    "memcheck": [*VALGRIND, "--tool=memcheck", KNOWN],
    "memcheck-addr": [*VALGRIND, "--tool=memcheck", "--undef-value-errors=no"],
    "asan": [],
}


class Failure(Exception):
    """A run whose figures would mean nothing."""


@dataclass
class Sample:
    seconds: float
    megabytes: float
    output_hash: str


def set_up() -> None:
    if not (BUILD / ".in-place").is_dir():
        sys.exit(f"no tool in {BUILD}: run make, or set TAINTCHECK_BUILD")
    if subprocess.call(["sh", PERF.parent / "taintcheck/install/packages.sh", "perf"]):
        sys.exit(1)


def build_kernel(name: str, folder: Path, flags: list[str], output: str) -> str:
    program = str(folder / output)
    source = next((PERF / "kernels").glob(f"{name}.c*"))
    compiler = "g++" if source.suffix == ".cpp" else "gcc"
    if subprocess.call([compiler, "-g", "-pthread", *flags, source, "-o", program, "-lm"]):
        raise Failure(f"{source.name} does not build with {' '.join(flags)}")
    return program


def measure(command: list[str], folder: Path, keeps_cache: bool = False) -> Sample:
    """The peak comes from time(1), because a child of ours would inherit Python's own."""
    if not keeps_cache:
        shutil.rmtree(folder / ".cache", ignore_errors=True)
    environment = {"PATH": os.environ["PATH"], "LC_ALL": "C", "HOME": str(folder),
                   "ASAN_OPTIONS": f"detect_leaks=0:exitcode={REPORTED}", "PYTHONHASHSEED": "0",
                   "PERL_HASH_SEED": "0"}
    with open(folder / "stdout", "wb") as stdout, open(folder / "stderr", "wb") as stderr:
        process = subprocess.Popen(["/usr/bin/time", "-f", "%M", "-o", "peak", *command],
                                   cwd=folder, env=environment, stdin=subprocess.DEVNULL,
                                   stdout=stdout, stderr=stderr)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        what = "a report" if process.returncode == REPORTED else f"status {process.returncode}"
        raise Failure(f"{what}\n{(folder / 'stderr').read_text(errors='replace')[:2000]}")
    return Sample(usage.ru_utime + usage.ru_stime, int((folder / "peak").read_text()) * 1024 / 1e6,
                  hashlib.sha256((folder / "stdout").read_bytes()).hexdigest())


def progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\033[K{text}", end="", file=sys.stderr, flush=True)
    elif text:
        print(text, file=sys.stderr, flush=True)


def print_table(lines: list[list[str]]) -> None:
    """In Markdown, so that it can go into the docs as it is. The first line is the heading."""
    widths = [max(3, *map(len, column)) for column in zip(*lines)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    for first, *rest in [lines[0], rule, *lines[1:]]:
        cells = [first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]
        print(f"| {' | '.join(cells)} |")
