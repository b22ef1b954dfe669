#!/usr/bin/env python3
"""Fuzzes the table parser with libFuzzer, then feeds damaged ELF files to the layout helper, built
with sanitizers, and some of them to the tool. Files that fail are kept in the current folder."""
import argparse
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
import support  # noqa: E402

CODE = support.SOURCE / "taintcheck"
SAMPLE = support.SOURCE / "tests" / "scenarios" / "debuginfo" / "shapes.c"
SANITIZED = ["clang", "-g", "-O1", f"-I{CODE}", "-fsanitize=address,undefined",
             "-fno-sanitize-recover=all", CODE / "objects" / "dwarf" / "table.c"]
BUILDS = [("gcc", "O0", "-gdwarf-5"), ("gcc", "O2", "-gdwarf-4"), ("gcc", "O2", "-flto"),
          ("gcc", "O2", "-gz"), ("clang", "O2", "-gdwarf-5"), ("clang", "O0", "-gdwarf-4")]
TOOL_RUN_EVERY = 40


def debug_sections(program):
    listing = support.check(["readelf", "-SW", program]).stdout
    return [(int(offset, 16), int(size, 16)) for offset, size in
            re.findall(r"\.debug_\w+ +\w+ +\w+ (\w+) (\w+)", listing)]


def damage(data, sections, chance):
    """Returns a damaged copy, and whether its DWARF alone has changed."""
    if chance.random() < 0.05:
        return data[:chance.randrange(len(data))], False
    is_dwarf_only = chance.random() < 0.85
    headers = int.from_bytes(data[40:48], "little")
    places = sections if is_dwarf_only else [(0, 64), (headers, len(data) - headers)]
    copy = bytearray(data)
    for _ in range(chance.choice((1, 2, 8))):
        start, size = chance.choice(places)
        copy[start + chance.randrange(size)] = chance.choice((0, 0x80, 0xff, chance.randrange(256)))
    return bytes(copy), is_dwarf_only


def ask(helper, program):
    return subprocess.run([helper, program], capture_output=True, timeout=30,
                          env={"ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1"})


def fuzz_parser(folder, helper, programs, seconds):
    fuzzer, corpus = folder / "fuzzer", folder / "corpus"
    support.check([*SANITIZED, "-fsanitize=fuzzer", Path(__file__).with_name("table_fuzzer.c"),
                   "-o", fuzzer])
    corpus.mkdir()
    for program in programs:
        (corpus / program.name).write_bytes(ask(helper, program).stdout)
    result = support.run([fuzzer, f"-max_total_time={seconds}", corpus], timeout=seconds + 60)
    print(result.stderr if result.status else result.stderr.splitlines()[-1])
    return result.status == 0


def fault_of(helper, program, runs_tool):
    try:
        answer = ask(helper, program)
    except subprocess.TimeoutExpired:
        return "the helper hung"
    if answer.returncode != 0:
        return answer.stderr.decode(errors="replace")[:1000] or f"status {answer.returncode}"
    result = support.valgrind("-q", program) if runs_tool else None
    return result.stderr if result and result.status != 0 else None


def fuzz_helper(folder, helper, programs, seconds, chance):
    originals = [(program.read_bytes(), debug_sections(program)) for program in programs]
    victim, end = folder / "victim", time.monotonic() + seconds
    count = failures = 0
    while time.monotonic() < end:
        count += 1
        data, is_dwarf_only = damage(*chance.choice(originals), chance)
        victim.write_bytes(data)
        victim.chmod(0o755)
        fault = fault_of(helper, victim, is_dwarf_only and count % TOOL_RUN_EVERY == 0)
        if fault:
            failures += 1
            print(f"{shutil.copy(victim, f'damaged-{count}')}: {fault}")
    print(f"{count} damaged files, {failures} failed")
    return failures == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=30, help="for each of the two")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="taintcheck-") as name:
        folder = Path(name)
        helper = folder / "helper"
        support.check([*SANITIZED, *(CODE / "layout").glob("*.c"), "-ldw", "-lelf", "-o", helper])
        programs = [support.build(SAMPLE, folder / f"{compiler}{level}{flag}", flag,
                                  compiler=compiler, level=level)
                    for compiler, level, flag in BUILDS]
        passed = fuzz_parser(folder, helper, programs, options.seconds)
        chance = random.Random(options.seed)
        passed &= fuzz_helper(folder, helper, programs, options.seconds, chance)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
