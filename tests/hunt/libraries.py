#!/usr/bin/env python3
"""Builds libraries that Debian ships as source or headers in many ways, and runs real work."""
import argparse
import itertools
import re
import sys
import tempfile
from pathlib import Path

import hunt
from hunt import support

SOURCES = sorted((Path(__file__).resolve().parent / "libraries").iterdir())
PACKAGES = ["duktape-dev", "libstb-dev", "libxxhash-dev", "libeigen3-dev", "libfmt-dev",
            "rapidjson-dev", "libqoi-dev", "fonts-dejavu-core", "libboost-dev", "libsparsehash-dev",
            "robin-map-dev", "libfast-float-dev", "libglm-dev", "libutfcpp-dev"]


def settings(levels):
    """Every level with each compiler and each hardening. The layouts take turns."""
    choices = itertools.product(levels, hunt.HARDENING, support.COMPILERS)
    for (level, hardening, compiler), layout in zip(choices, itertools.cycle(hunt.LAYOUTS[:3])):
        yield compiler, f"-g -w {level} {hardening} {layout}".split()


def try_build(job):
    source, (compiler, flags) = job
    is_cxx = source.suffix == ".cpp"
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "work"
        support.check([support.COMPILERS[compiler][is_cxx], *(["-std=gnu++17"] * is_cxx), *flags,
                       source, "-o", program, "-lm"], timeout=900)
        fault = hunt.judge(support.check([program]), support.valgrind("-q", program))
    return f"{source.name} | {compiler} {' '.join(flags)}", fault


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="builds the sources that match")
    parser.add_argument("--levels", nargs="+", default=hunt.LEVELS[:5], metavar="FLAGS",
                        help="for example --levels=-O1")
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    hunt.install(PACKAGES)
    jobs = [(source, setting) for source in SOURCES if re.search(args.pattern, source.name)
            for setting in settings(args.levels)]
    return hunt.tally(jobs, try_build, args.jobs)


if __name__ == "__main__":
    sys.exit(main())
