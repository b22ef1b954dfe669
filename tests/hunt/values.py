#!/usr/bin/env python3
"""Compares the checking of uninitialised values with Memcheck's.

Each seed gives a program of short instruction sequences, whose validity bits are compared, and a C
program, whose reports are. The tool may be more precise than Memcheck only where that is true."""
import argparse
import re
import shlex
import sys
import tempfile
from collections import Counter
from pathlib import Path

import hunt
from validity import bits, reports

PARTS = {"sequences": bits.compare, "programs": reports.compare}
ROWS = 40


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=30)
    parser.add_argument("--seed", type=int, help="this seed alone")
    parser.add_argument("--part", choices=PARTS, help="this part alone")
    parser.add_argument("--only", metavar="REGEX", type=re.compile,
                        help="only sequences whose text matches, and no C programs")
    parser.add_argument("--sequence", metavar="N", type=int,
                        help="only the sequence of this number, and no C programs")
    parser.add_argument("--sequences", metavar="N", type=int, default=800, help="in a program")
    parser.add_argument("--functions", metavar="N", type=int, default=16, help="in a C program")
    parser.add_argument("--show", metavar="N", type=int, default=3,
                        help="how many failures to print for a program")
    parser.add_argument("--tool", type=shlex.split, default="taintcheck",
                        help="the tool under test, and its flags: 'memcheck --flag=no'")
    parser.add_argument("--judge", type=shlex.split, default="memcheck", help="likewise")
    parser.add_argument("--keep", metavar="FOLDER", help="leave the sources and programs here")
    parser.add_argument("--jobs", type=int)
    return parser.parse_args()


def print_counts(counts):
    """`counts` is keyed by a heading and a row."""
    for heading in sorted({heading for heading, _ in counts}):
        rows = [f"{row} {count}" for (its, row), count in counts.most_common() if its == heading]
        more = [f"and {len(rows) - ROWS} more"] * (len(rows) > ROWS)
        print(f"{heading}: {', '.join(rows[:ROWS] + more)}")


def main():
    args = parse_arguments()
    seeds = range(args.first, args.first + args.count) if args.seed is None else [args.seed]
    part = "sequences" if args.only or args.sequence is not None else args.part
    jobs = [(name, seed, Counter()) for seed in seeds for name in PARTS if part in (None, name)]

    def work(job):
        name, seed, counts = job
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(args.keep or temporary).resolve()
            folder.mkdir(parents=True, exist_ok=True)
            faults = PARTS[name](seed, folder / f"{name}-{seed}", args, counts)
        if faults and len(faults) > args.show:
            faults[args.show:] = [f"and {len(faults) - args.show} more"]
        return f"--part {name} --seed {seed}", None if faults is None else "\n".join(faults)

    status = hunt.tally(jobs, work, args.jobs)
    print_counts(sum((counts for _, _, counts in jobs), Counter()))
    return status


if __name__ == "__main__":
    sys.exit(main())
