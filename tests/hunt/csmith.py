#!/usr/bin/env python3
"""Runs random, correct programs from Csmith: no report, and the native checksum."""
import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import hunt
from hunt import support

# Some programs loop for ever.
NATIVE_SECONDS = 0.25


def try_seed(seed):
    compiler, flags = hunt.setting(seed)
    name = f"csmith --seed {seed} --max-funcs 5 | {compiler} {' '.join(flags)}"
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "random"
        support.check(["csmith", "--seed", seed, "--max-funcs", 5, "-o", "random.c"], cwd=folder)
        support.check([compiler, *flags, "-I/usr/include/csmith", "random.c", "-o", program],
                      cwd=folder)
        try:
            native = support.run([program], timeout=NATIVE_SECONDS)
        except subprocess.TimeoutExpired:
            return name, None
        if native.status != 0:
            return name, None
        return name, hunt.judge(native, support.valgrind("-q", program))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=2300)
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    hunt.install(["csmith", "libcsmith-dev"])
    return hunt.tally(range(args.first, args.first + args.count), try_seed, args.jobs)


if __name__ == "__main__":
    sys.exit(main())
