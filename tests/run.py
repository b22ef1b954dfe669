#!/usr/bin/env python3
"""Runs the unit tests, whole-program tests and scenarios, and ends with `N passed, N failed`."""
import argparse
import importlib
import itertools
import os
import re
import resource
import subprocess
import sys
import time
import traceback
import unittest
import zlib
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from functools import partial
from typing import Callable

sys.dont_write_bytecode = True  # the source folder may be read-only, and should stay clean

import support  # noqa: E402
import whole_program  # noqa: E402

TESTS = support.SOURCE / "tests"
sys.path.append(str(TESTS / "scenarios"))


@dataclass
class Outcome:
    name: str
    verdict: str  # PASS, FAIL or SKIP
    detail: str = ""


@dataclass
class Job:
    name: str
    work: Callable[[str], list[Outcome]]


def run_unit(name: str) -> list[Outcome]:
    program = support.BUILD / "tests" / name
    if not program.exists():
        return [Outcome(name, "FAIL", "not built: it needs cmocka (Debian: libcmocka-dev) when "
                        "./configure runs, a place in check_PROGRAMS, and `make check`")]
    result = support.run([program], cwd=support.BUILD, env={"CMOCKA_MESSAGE_OUTPUT": "TAP"})
    output = result.stdout + result.stderr
    outcomes = [Outcome(f"{name} {case}", "SKIP" if skip else "FAIL" if failed else "PASS",
                        output if failed else "")
                for failed, skip, case
                in re.findall(r"^(not )?ok \d+ (?:-|(# SKIP)) (\S+)", result.stdout, re.M)]
    if not outcomes or (result.status and all(o.verdict != "FAIL" for o in outcomes)):
        outcomes.append(Outcome(name, "FAIL", f"status {result.status}\n{output}"))
    return outcomes


def run_program(source, compiler, level, with_slow_paths, linking, defaults,
                name: str) -> list[Outcome]:
    if missing := whole_program.Header(source).missing_cpu_features():
        return [Outcome(name, "SKIP", f"this processor lacks {', '.join(missing)}")]
    fault = whole_program.judge(source, compiler, level, with_slow_paths, linking, defaults)
    return [Outcome(name, "FAIL" if fault else "PASS", fault)]


def run_scenario(test_id: str, name: str) -> list[Outcome]:
    result = unittest.TestResult()
    unittest.defaultTestLoader.loadTestsFromName(test_id).run(result)
    if not result.wasSuccessful():
        faults = [f"{test}\n{trace}" for test, trace in result.errors + result.failures]
        return [Outcome(name, "FAIL", "\n".join(faults))]
    if result.skipped:
        return [Outcome(name, "SKIP", result.skipped[0][1])]
    return [Outcome(name, "PASS")]


def unit_jobs():
    for source in sorted(TESTS.glob("unit/*_test.c")):
        yield Job(f"unit/{source.stem}", run_unit)


def program_jobs(every_default: bool):
    """The builds of a program take turns through the distributions' default flags. Its name sets
    where they start, so a new test changes no other's."""
    for source in sorted([*TESTS.glob("programs/*/*.c"), *TESTS.glob("programs/*/*.cpp")]):
        header = whole_program.Header(source)
        compilers, levels = header.words("compilers", "gcc clang"), header.words("levels", "O0 O2")
        allowed = header.words("defaults", " ".join(support.DISTRIBUTIONS))
        builds = itertools.product(compilers, levels)
        for turn, (compiler, level) in enumerate(builds, zlib.crc32(source.name.encode())):
            both_ways = (compiler, level) == (compilers[0], levels[-1])
            in_turn = allowed[turn % len(allowed)]
            for defaults in allowed if every_default else [in_turn]:
                yield Job(f"programs/{source.parent.name}/{source.stem} {compiler} {level} "
                          f"{defaults}",
                          partial(run_program, source, compiler, level,
                                  both_ways and defaults == in_turn, (), defaults))


def linking_jobs():
    """The same programs, linked statically or to musl."""
    for group in ["clean", "globals", "heap", "locals", "scopes", "strings", "unset"]:
        for number, source in enumerate(sorted(TESTS.glob(f"programs/{group}/*.c*"))):
            header = whole_program.Header(source)
            levels, compilers = header.words("levels", "O0 O2"), header.words("compilers")
            allowed = header.words("linkings", " ".join(whole_program.LINKINGS))
            for name, (compiler, flags) in whole_program.LINKINGS.items():
                number += 1
                family = compiler.replace("musl", "gcc")
                if (name in allowed and family in (compilers or [family])
                        and support.DRIVERS[compiler][source.suffix == ".cpp"]):
                    level = levels[number % len(levels)]
                    yield Job(f"linked/{group}/{source.stem} {name} {level}",
                              partial(run_program, source, compiler, level, False, flags,
                                      "debian"))


def scenario_jobs():
    for source in sorted(TESTS.glob("scenarios/test_*.py")):
        module = importlib.import_module(source.stem)
        for suite in unittest.defaultTestLoader.loadTestsFromModule(module):
            for test in suite:
                yield Job(f"scenarios/{test.id()}", partial(run_scenario, test.id()))


def perform(job: Job) -> tuple[list[Outcome], float]:
    start = time.monotonic()
    try:
        outcomes = job.work(job.name)
    except (AssertionError, OSError, subprocess.TimeoutExpired) as error:
        outcomes = [Outcome(job.name, "FAIL", str(error))]
    except Exception:
        outcomes = [Outcome(job.name, "FAIL", traceback.format_exc())]
    return outcomes, time.monotonic() - start


def perform_all(jobs: list[Job], workers: int, verbose: bool) -> list[Outcome]:
    everything = []
    clear_line = "\r\033[K" if sys.stdout.isatty() else ""
    pool = ProcessPoolExecutor(workers)
    try:
        for done, future in enumerate(as_completed([pool.submit(perform, j) for j in jobs]), 1):
            outcomes, seconds = future.result()
            everything += outcomes
            for outcome in outcomes:
                if verbose or outcome.verdict != "PASS":
                    print(f"{clear_line}{outcome.verdict} {outcome.name} ({seconds:.1f} s)")
                    for line in outcome.detail.splitlines():
                        print(f"     {line}")
            if clear_line or done % 100 == 0:
                print(f"{clear_line}{done} of {len(jobs)} run", end="" if clear_line else "\n")
            sys.stdout.flush()
    finally:
        pool.shutdown(cancel_futures=True)
    print(clear_line, end="")
    return everything


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", metavar="PATTERN",
                        help="run only the tests whose name matches one of these expressions")
    parser.add_argument("-j", "--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("-l", "--list", action="store_true", help="name the tests and run none")
    parser.add_argument("-v", "--verbose", action="store_true", help="show passes too")
    parser.add_argument("-e", "--every-default", action="store_true",
                        help="build each program with every distribution's flags, not in turns")
    args = parser.parse_args()
    if not (support.BUILD / ".in-place").is_dir():
        parser.error(f"no tool in {support.BUILD}: run make, or set TAINTCHECK_BUILD")
    resource.setrlimit(resource.RLIMIT_CORE, (0, resource.getrlimit(resource.RLIMIT_CORE)[1]))

    # The longest first, so that no processor waits at the end. Of the other linkings, a slice runs
    # unless they are asked for by name.
    linked = list(linking_jobs())[::1 if args.patterns else 7]
    programs = program_jobs(args.every_default)
    jobs = [job for job in [*scenario_jobs(), *unit_jobs(), *programs, *linked]
            if any(re.search(pattern, job.name) for pattern in args.patterns or [""])]
    if not jobs:
        parser.error("no test has such a name; --list shows them")
    if args.list:
        print("\n".join(job.name for job in jobs))
        return 0
    verdicts = [outcome.verdict for outcome in perform_all(jobs, args.jobs, args.verbose)]
    if "SKIP" in verdicts:
        print(f"{verdicts.count('SKIP')} skipped")
    print(f"{verdicts.count('PASS')} passed, {verdicts.count('FAIL')} failed")
    return int("FAIL" in verdicts)


if __name__ == "__main__":
    sys.exit(main())
