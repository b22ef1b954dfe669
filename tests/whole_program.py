"""Builds one of tests/programs, runs it under the tool and holds it to the header in its source."""
import re
import shlex
import tempfile
from dataclasses import dataclass
from pathlib import Path

import support

KEYS = {"expect", "levels", "compilers", "cflags", "flags", "says", "never", "errors", "status",
        "cpu", "needs", "linkings", "defaults"}
# Other ways to link a program: the compiler, and its flags.
OTHER_HEADERS = ["-idirafter/usr/include", "-idirafter/usr/include/x86_64-linux-gnu"]
LINKINGS = {"static": ("gcc", ["-static"]), "static-pie": ("clang", ["-static-pie"]),
            "musl": ("musl", OTHER_HEADERS), "musl-static": ("musl", ["-static", *OTHER_HEADERS])}
# Other ways to translate it, which must give the same reports.
OTHER_WAYS = ["--fast-paths=no", "--fast-paths=ir", "--second-tier=always"]
BEGIN, END = "report-begins", "report-ends"
TOOL_CRASH = r"the 'impossible' happened|^(valgrind|Taintcheck|vex): .*Assertion|INTERNAL ERROR"


class Header:
    """The `// key: value` lines of a source."""

    def __init__(self, source: Path):
        self.text = source.read_text()
        self.pairs = re.findall(r"^// ([a-z]+): (.*)$", self.text, re.M)

    def every(self, key: str) -> list[str]:
        return [value for name, value in self.pairs if name == key]

    def words(self, key: str, default: str = "") -> list[str]:
        return shlex.split(" ".join(self.every(key)) or default)

    def bad_lines(self) -> list[int]:
        return [n for n, line in enumerate(self.text.splitlines(), 1) if "/* BAD */" in line]

    def missing_cpu_features(self) -> set[str]:
        return set(self.words("cpu")) - set(Path("/proc/cpuinfo").read_text().split())


@dataclass
class Run:
    result: support.Result
    log: str
    reports: list[str]


def run_under_tool(program: Path, flags: list[str]) -> Run:
    result = support.valgrind("-q", "--num-callers=30", f"--error-markers={BEGIN},{END}", *flags,
                              program, cwd=program.parent)
    reports = re.findall(rf"{BEGIN}\n(?:Thread \d+.*:\n)?((?s:.*?)){END}\n", result.log)
    return Run(result, re.sub(rf"({BEGIN}|{END})\n", "", result.log), reports)


def faults_of_clean(header: Header, run: Run, native: support.Result):
    if run.reports:
        yield "false alarm"
    if run.result.status != native.status:
        yield f"the native status is {native.status}\n{native.stderr}"
    if run.result.stdout != native.stdout:
        yield f"it printed {run.result.stdout!r}, but natively {native.stdout!r}"
    if not header.every("says") and run.result.stderr != native.stderr:
        yield "standard error differs from the native run's"


def faults_of_first_report(header: Header, run: Run, source: Path):
    expected = header.every("expect")[0]
    if not run.reports:
        yield f"missed: {expected}"
        return
    if not run.reports[0].startswith(expected):
        yield f"the first report is not: {expected}"
    stack = re.search(r"(^ +(at|by) 0x.*\n)+|\Z", run.reports[0], re.M)[0]
    for line in header.bad_lines()[:1]:
        if f"{source.name}:{line})" not in stack:
            yield f"line {line} is not in the first report's stack"


def faults_of_log(header: Header, run: Run):
    position = 0
    for pattern in header.every("says"):
        found = re.compile(pattern, re.M).search(run.log, position)
        if found:
            position = found.end()
        else:
            yield f"the log does not go on to say: {pattern}"
    for pattern in [*header.every("never"), TOOL_CRASH]:
        if found := re.search(pattern, run.log, re.M):
            yield f"the log says: {found[0]}"
    for count in header.every("errors"):
        if len(run.reports) != int(count):
            yield f"{len(run.reports)} reports, not {count}"
    status = int(header.words("status", "0")[0])
    if run.result.status != status:
        yield f"status {run.result.status}, not {status}"


def comparable(run: Run):
    """Addresses and the numbering of marks may differ between two runs; nothing else may."""
    reports = [re.sub(r"0x[0-9A-Fa-f]+|(?<=mark )[\d.]+", "N", text) for text in run.reports]
    return reports, run.result.status


def judge(source: Path, compiler: str, level: str, with_slow_paths: bool, linking=(),
          defaults="debian") -> str:
    """Returns what went wrong, or an empty string."""
    header = Header(source)
    if unknown := {key for key, _ in header.pairs} - KEYS:
        return f"unknown keys in the header: {', '.join(sorted(unknown))}"
    if len(header.every("expect")) != 1:
        return "the header needs one `// expect:` line"
    with tempfile.TemporaryDirectory(prefix="taintcheck-") as folder:
        program = support.build(source, Path(folder, source.stem), *header.words("cflags"),
                                *linking, compiler=compiler, level=level, defaults=defaults)
        run = run_under_tool(program, header.words("flags"))
        if header.every("expect") == ["clean"]:
            faults = list(faults_of_clean(header, run, support.run([program], cwd=folder)))
        else:
            faults = list(faults_of_first_report(header, run, source))
        faults += faults_of_log(header, run)
        for way in OTHER_WAYS * (with_slow_paths and not faults):
            other = run_under_tool(program, [*header.words("flags"), way])
            if comparable(other) != comparable(run):
                faults.append(f"{way} gives status {other.result.status} and:\n{other.log}")
    return "\n".join([*faults, "the log:", run.log]) if faults else ""
