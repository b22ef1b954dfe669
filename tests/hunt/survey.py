#!/usr/bin/env python3
"""Applies the rules that need only the code to every function of some binaries, and runs none.

Give it programs and libraries that are known to be correct, or folders of them: each hit is then
a false alarm. Most of the rules are for `-g -O0` code. With no argument, it builds the libraries
of libraries.py that way. A library's constructors do run.
"""
import argparse
import itertools
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

import hunt
import libraries
from hunt import support

EXECUTABLE, SHARED_OBJECT = 2, 3
totals = Counter()


def is_binary(path):
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        header = file.read(18)
    return len(header) == 18 and header.startswith(b"\x7fELF\2") \
        and header[16] in (EXECUTABLE, SHARED_OBJECT)


def survey(binary):
    is_library = re.search(r"\.so(\.|$)", binary.name)
    result = support.valgrind("-q", "--survey-code=yes", "/bin/true" if is_library else binary,
                              env={"LD_PRELOAD": binary if is_library else None})
    summary = re.search(r"^Surveyed (\d+) functions, (\d+) of them unoptimised: (\d+) hits",
                        result.log, re.M)
    if not summary:
        could_not_load = re.search("error while loading|symbol lookup error", result.log)
        return binary, None if could_not_load else f"no survey:\n{result.log[:1000]}"
    totals.update(functions=int(summary[1]), unoptimised=int(summary[2]))
    return binary, result.log[:3000] if int(summary[3]) else ""


def build_and_survey(job):
    source, compiler, defaults = job
    with tempfile.TemporaryDirectory() as folder:
        program = support.build(source, Path(folder, "work"), "-lm", compiler=compiler,
                                defaults=defaults)
        return f"{source.name} | {compiler} {defaults}", survey(program)[1]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    if args.paths:
        files = [file.absolute() for path in args.paths
                 for file in [path, *sorted(path.rglob("*"))] if is_binary(file)]
        status = hunt.tally(files, survey, args.jobs)
    else:
        hunt.install(libraries.PACKAGES)
        jobs = itertools.product(libraries.SOURCES, support.COMPILERS, support.DISTRIBUTIONS)
        status = hunt.tally(jobs, build_and_survey, args.jobs)
    print(f"{totals['functions']} functions, {totals['unoptimised']} of them unoptimised")
    return status


if __name__ == "__main__":
    sys.exit(main())
