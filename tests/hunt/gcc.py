#!/usr/bin/env python3
"""Runs GCC's own run-time tests, from Debian's gcc-12-source: no report, and the native result.

A test is skipped in a build in which it does not compile, or does not pass natively and under
`valgrind --tool=none`.
"""
import argparse
import itertools
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import hunt
from hunt import support

HERE = Path(__file__).resolve().parent
FOLDERS = ["gcc.c-torture/execute", "gcc.dg", "c-c++-common", "g++.dg", "g++.old-deja"]
# These test the sanitizers, a debugger, coverage or OpenMP.
OTHER_TOOLS = re.compile(r"/(\w*san|guality|gcov|gomp|rtl)/")
# The hunt chooses the level and the debug information, and wants no dumps.
UNWANTED_OPTION = re.compile(r"-(O|g|W(?!l,)|fdump|fopt-info|pedantic|save-temps|fsanitize)")
# Leaves out the few that would take minutes under the tool.
NATIVE_LIMIT = ["prlimit", "--cpu=1", "--core=0"]
# Clang loops for ever on some.
COMPILER_LIMIT = ["prlimit", "--cpu=10", "--core=0"]


def unpack(folder):
    archive = next(Path("/usr/src/gcc-12").glob("gcc-12*.tar.xz"))
    support.check(["tar", "-xf", archive, "--strip-components=3", "--wildcards",
                   *(f"*/gcc/testsuite/{name}" for name in FOLDERS)], cwd=folder)


def is_run_time_test(source):
    if source.suffix not in (".c", ".C") or OTHER_TOOLS.search(str(source)):
        return False
    if "gcc.c-torture" in source.parts:
        return "builtins" not in source.parts
    return bool(re.search(rb"dg-do\s+run", source.read_bytes()))


def options_of(source):
    """What the test asks for with `dg-options`, unless that is for some targets only."""
    text = source.read_text(errors="replace")
    asked = re.findall(r'dg-(?:additional-)?options\s+\{?\s*"([^"]*)"\s*\}', text)
    options = [word for word in shlex.split(" ".join(asked)) if not UNWANTED_OPTION.match(word)]
    standard = re.search(r"dg-do\s+run\s+\{\s*target\s+(?:\{\s*)?c\+\+(2\w)", text)
    extra = re.findall(r'dg-additional-sources\s+"([^"]*)"', text)
    return [*([f"-std=gnu++{standard[1]}"] if standard else []), *options,
            *(source.parent / name for name in " ".join(extra).split())]


def known_faults():
    """The tests that really are faulty."""
    lines = (HERE / "gcc_faults.txt").read_text().splitlines()
    return {line.split()[0] for line in lines if line and not line.startswith("#")}


def build(source, compiler, flags, program):
    """Whether the test builds and passes natively. A file beside the program remembers that."""
    verdict = program.with_suffix(".verdict")
    if not verdict.exists():
        is_cxx = source.suffix == ".C"
        driver = re.sub(r"gcc|clang", lambda name: support.COMPILERS[name[0]][is_cxx], compiler)
        try:
            passes = all(support.run(command, cwd=program.parent).status == 0 for command in (
                [*COMPILER_LIMIT, driver, "-g", "-w", *flags, *options_of(source), source,
                 "-o", program, "-lm"],
                [*NATIVE_LIMIT, program]))
        except subprocess.TimeoutExpired:
            passes = False
        verdict.write_text("passes" * passes)
    return bool(verdict.read_text())


def uses_unset_value(checked, program, folder):
    """Many tests do, by accident. Memcheck is the judge of that."""
    return "ninitialised" in checked.log and "ninitialised" in support.valgrind(
        "-q", program, tool="memcheck", cwd=folder).log


def try_test(work, name, compiler, level, hardening, tool_flags):
    flags = [level, *support.DISTRIBUTIONS[hardening]]
    folder = work / f"{compiler.replace('/', '_')}{level}-{hardening}"
    folder.mkdir(exist_ok=True)
    program = folder / (name.replace("/", "_") + ".exe")
    title = f"{name} | {compiler} {level} {hardening}"
    if not build(work / name, compiler, flags, program):
        return title, None
    try:
        checked = support.valgrind("-q", *tool_flags, program, cwd=folder)
    except subprocess.TimeoutExpired:
        return title, "it did not end"
    if uses_unset_value(checked, program, folder):
        print(f"Memcheck too finds an unset value in {title}", flush=True)
        checked = support.valgrind("-q", "--undef-value-errors=pointers", *tool_flags, program,
                                   cwd=folder)
    if checked.status and support.valgrind("-q", program, tool="none", cwd=folder).status:
        return title, None
    # A test says by its status whether it has passed; some print addresses.
    return title, hunt.judge(support.Result(0, checked.stdout, ""), checked)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="runs the tests that match")
    parser.add_argument("--compilers", nargs="+", default=["gcc", "clang"])
    parser.add_argument("--levels", nargs="+", default=["O0", "O2"])
    parser.add_argument("--defaults", nargs="+", default=["debian", "ubuntu"],
                        choices=support.DISTRIBUTIONS, help="whose compiler flags to use")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take each Nth build")
    parser.add_argument("--first", type=int, default=0, help="where that sample starts")
    parser.add_argument("--faulty", action="store_true", help="run gcc_faults.txt instead")
    parser.add_argument("--flags", default="", help="for the tool")
    parser.add_argument("--keep", metavar="FOLDER", help="keep sources and builds for the next run")
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    hunt.install(["gcc-12-source"])
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(args.keep or temporary).resolve()
        work.mkdir(exist_ok=True)
        if not (work / FOLDERS[0]).exists():
            unpack(work)
        faults = known_faults()
        names = sorted(str(source.relative_to(work)) for folder in FOLDERS
                       for source in (work / folder).rglob("*") if is_run_time_test(source))
        names = [name for name in names
                 if re.search(args.pattern, name) and (name in faults) == args.faulty]
        builds = list(itertools.product(args.compilers, args.levels, args.defaults))
        jobs = [(work, name, compiler, f"-{level}", defaults, args.flags.split())
                for number, name in enumerate(names)
                for turn, (compiler, level, defaults) in enumerate(builds)
                if (number + turn) % args.every == args.first]
        return hunt.tally(jobs, lambda job: try_test(*job), args.jobs)


if __name__ == "__main__":
    sys.exit(main())
