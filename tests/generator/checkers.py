"""Builds a batch of cases, runs it under a checker, and reads a verdict for each from the log."""
import re
from dataclasses import dataclass
from pathlib import Path

import cases
import everyday
import support

HERE = Path(__file__).resolve().parent
SECONDS_FOR_A_BATCH = 1800

# GCC would merge cases that are alike and lose their lines; Memcheck 3.19 cannot read Clang's
# DWARF 5.
COMPILER_FLAG = {"gcc": "-fno-ipa-icf", "clang": "-gdwarf-4"}

# A small quarantine only shortens the wait for reuse: a plain stale access comes right after
# the free. Stacks are named afterwards, once for the whole batch.
ASAN_OPTIONS = ("detect_stack_use_after_return=1:quarantine_size_mb=1:detect_leaks=0:symbolize=0:"
                "print_legend=0")
# These make a fork and an exit cheap.
COMMON_FLAGS = ["-q", "--leak-check=no", "--run-libc-freeres=no", "--vgdb=no", "--max-threads=5"]
VALGRIND_FLAGS = {
    "taintcheck": [],
    "memcheck": ["--freelist-vol=1000000",  "--sanity-level=0"],
}

VALGRIND_REPORT = re.compile(
    r"^(?:Invalid (?:read|write) of|Syscall param .* unaddressable|Use of unin|Mismatched).*\n"
    r"((?: +(?:at|by) .*\n)+)", re.M)
ASAN_REPORT = re.compile(r"ERROR: AddressSanitizer: (?:.*\n)+?((?: +#\d+ .*\n)+)")
VALGRIND_CRASH = re.compile(r"the 'impossible' happened|Assertion .* failed|VALGRIND INTERNAL")


@dataclass
class Verdict:
    case: cases.Case
    is_found: bool  # the first report has the access's line in its stack
    log: str
    twin_trouble: str  # empty if the twin ended well, with nothing in its log

    @property
    def has_crashed(self):
        return bool(VALGRIND_CRASH.search(self.log))


def first_stack(report, log):
    match = report.search(log)
    return match[1] if match else ""


def name_frames(program, stacks):
    """Replaces each of AddressSanitizer's stacks with the files and lines of its own frames."""
    frames = [re.findall(rf"{program.name}\+0x([0-9a-f]+)", stack) for stack in stacks]
    addresses = "".join(f"{frame}\n" for stack in frames for frame in stack)
    output = support.check(["addr2line", "-ais", "-e", program], stdin=addresses).stdout
    places = {int(address, 16): text
              for address, text in re.findall(r"^0x(\w+)\n((?:(?!0x).*\n)*)", output, re.M)}
    return ["".join(places[int(frame, 16)] for frame in stack) for stack in frames]


class Batch:
    """Cases with the same compiler and level, in one program."""

    def __init__(self, members, folder):
        self.cases, self.folder = members, folder
        self.is_everyday = isinstance(members[0], everyday.Case)
        self.source = folder / ("batch.cpp" if self.is_everyday else "batch.c")
        text, self.access_lines = (everyday if self.is_everyday else cases).write_batch(members)
        folder.mkdir(parents=True, exist_ok=True)
        self.source.write_text(text)
        self.programs = {}

    def program_for(self, checker):
        name = "sanitized" if checker == "asan" else "plain"
        if name not in self.programs:
            first = self.cases[0]
            flags = [f"-I{HERE}", "-Wl,-z,now", *["-fsanitize=address"] * (checker == "asan"),
                     COMPILER_FLAG[first.compiler]]
            build = {"compiler": first.compiler, "level": first.level}
            runtime = support.build(HERE / "runtime.c", self.folder / "runtime.o", "-c", *flags,
                                    **build)
            self.programs[name] = support.build(
                self.source, self.folder / name, runtime, *flags,
                *["-fsized-deallocation"] * self.is_everyday, **build)
        return self.programs[name]

    def run(self, checker, positions, words, flags):
        """Returns the log and wait status of each child, by its role and position."""
        program = self.program_for(checker)
        options = {"stdin": " ".join(map(str, positions)), "timeout": SECONDS_FOR_A_BATCH}
        if checker == "asan":
            result = support.run([program, *words], env={"ASAN_OPTIONS": ASAN_OPTIONS}, **options)
        else:
            flags = [*flags, f"--undef-value-errors={'yes' if self.is_everyday else 'no'}"]
            result = support.valgrind(*COMMON_FLAGS, *VALGRIND_FLAGS[checker], *flags, program,
                                      "first-report", *words, tool=checker, **options)
        if result.status:
            raise AssertionError(f"{program} under {checker}: status {result.status}\n"
                                 f"{result.log[-2000:]}")
        return {(role, int(position)): (log, int(status)) for role, position, log, status
                in re.findall(r"^@(twin|faulty) (\d+)\n(.*?)\n@status (\d+)$", result.log,
                              re.M | re.S)}

    def judge(self, checker, chosen=None, words=("twins",), flags=()):
        """Returns a verdict for each chosen case. `words` are for the program."""
        positions = [self.cases.index(case) for case in chosen or self.cases]
        children = self.run(checker, positions, words, flags)
        logs = [children["faulty", position][0] for position in positions]
        if checker == "asan":
            stacks = name_frames(self.program_for(checker),
                                 [first_stack(ASAN_REPORT, log) for log in logs])
        else:
            stacks = [first_stack(VALGRIND_REPORT, log) for log in logs]
        verdicts = []
        for position, log, stack in zip(positions, logs, stacks):
            twin_log, status = children["twin", position] if "twins" in words else ("", 0)
            is_found = re.search(rf"\bbatch\.c(pp)?:{self.access_lines[position]}\b", stack)
            trouble = f"{twin_log}wait status {status}" if twin_log or status else ""
            verdicts.append(Verdict(self.cases[position], bool(is_found), log, trouble))
        return verdicts
