#!/usr/bin/env python3
"""Builds libraries that Debian ships as source or headers in many ways, and runs real work."""
import argparse
import re
import sys
import tempfile
from pathlib import Path

import hunt
from hunt import support

HERE = Path(__file__).resolve().parent
PACKAGES = ["duktape-dev", "libstb-dev", "libxxhash-dev", "libeigen3-dev",
            "libfmt-dev", "rapidjson-dev"]


def try_build(job):
    source, number = job
    compiler, flags = hunt.setting(number)
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "work"
        support.check([support.COMPILERS[compiler][source.suffix == ".cpp"], *flags, source,
                       "-o", program, "-lm"], timeout=900)
        fault = hunt.judge(support.check([program]), support.valgrind("-q", program))
    return f"{source.name} | {compiler} {' '.join(flags)}", fault


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="builds the sources that match")
    parser.add_argument("--first", type=int, default=0, help="the number of the first setting")
    parser.add_argument("--count", type=int, default=14, help="how many settings for each source")
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    hunt.install(PACKAGES)
    sources = sorted((HERE / "libraries").iterdir())
    jobs = [(source, index * args.count + number)
            for index, source in enumerate(sources) if re.search(args.pattern, source.name)
            for number in range(args.first, args.first + args.count)]
    return hunt.tally(jobs, try_build, args.jobs)


if __name__ == "__main__":
    sys.exit(main())
