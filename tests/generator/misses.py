#!/usr/bin/env python3
"""Generates programs with one fault each, and a correct twin of each, and prints what is found.

Fails on a false alarm, on a crash of the tool, and on a miss that has no known cause.
"""
import argparse
import itertools
import os
import resource
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).resolve().parent.parent))

import cases  # noqa: E402
import causes  # noqa: E402
import checkers  # noqa: E402
import everyday  # noqa: E402

BATCH_SIZE = 250
TITLES = {"taintcheck": "taintcheck", "memcheck": "Memcheck", "asan": "AddressSanitizer"}
DIMENSIONS = {"family": "area", "fault": "fault", "access": "access", "route": "route",
              "build": "build"}


def batches_of(drawn):
    for build, kind in itertools.product(cases.BUILDS, [cases.Case, everyday.Case]):
        members = [case for case in drawn
                   if (case.compiler, case.level) == build and isinstance(case, kind)]
        for start in range(0, len(members), BATCH_SIZE):
            yield members[start:start + BATCH_SIZE]


def run_batch(members, folder, others):
    batch = checkers.Batch(members, folder / str(members[0].number))
    verdicts = {checker: batch.judge(checker) for checker in ["taintcheck", *others]}
    misses = [verdict.case for verdict in verdicts["taintcheck"] if not verdict.is_found]
    return verdicts, causes.trace(batch, misses)


def troubles(verdicts, traced):
    """A twin that another checker objects to is a fault of the generator."""
    for checker, results in verdicts.items():
        for verdict in results:
            if verdict.twin_trouble:
                yield f"{checker} on the twin of {verdict.case}\n{verdict.twin_trouble}"
    for verdict in verdicts["taintcheck"]:
        if verdict.has_crashed:
            yield f"the tool crashed on {verdict.case}\n{verdict.log}"
        elif not verdict.is_found and verdict.case not in traced:
            yield f"missed for no known cause: {verdict.case}\n{verdict.log}"


def print_table(head, rows):
    for row in [head, ["---"] + ["---:"] * (len(head) - 1), *rows]:
        print(f"| {' | '.join(map(str, row))} |")
    print()


def rates(verdicts, name, belongs):
    found = [[verdict.is_found for verdict in results if belongs(verdict.case)]
             for results in verdicts.values()]
    return [name, len(found[0]), *(f"{sum(each) / max(len(each), 1):.1%}" for each in found)]


def print_rates(verdicts):
    drawn = [verdict.case for verdict in verdicts["taintcheck"]]
    rows = [rates(verdicts, "all", lambda case: True)]
    for field, title in DIMENSIONS.items():
        rows += [rates(verdicts, f"{title}: {value}", lambda case: getattr(case, field) == value)
                 for value in sorted({getattr(case, field) for case in drawn})]
    print_table(["kind", "cases", *(TITLES[checker] for checker in verdicts)], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", type=int, nargs="+", metavar="N", help="run just these cases")
    parser.add_argument("--beside", nargs="+", choices=["memcheck", "asan"], default=[])
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the programs there")
    parser.add_argument("-j", "--jobs", type=int, default=len(os.sched_getaffinity(0)))
    args = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    drawn = [cases.draw(args.seed, number) for number in args.only or range(args.cases)]
    verdicts, traced = defaultdict(list), {}
    with tempfile.TemporaryDirectory(prefix="taintcheck-") as temporary, \
            ThreadPoolExecutor(args.jobs) as pool:
        folder = (args.keep or Path(temporary)).resolve()
        for results, names in pool.map(lambda members: run_batch(members, folder, args.beside),
                                       batches_of(drawn)):
            traced.update(names)
            for checker in results:
                verdicts[checker] += results[checker]

    print_rates(verdicts)
    print_table(["cause of a miss", "cases"], Counter(traced.values()).most_common())
    failures = list(troubles(verdicts, traced))
    print(*failures, f"{len(drawn)} cases, {len(failures)} failures", sep="\n")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
