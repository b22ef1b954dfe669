"""What every kind of test needs: the folders, building a program, running it under the tool."""
import os
import re
import signal
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("TAINTCHECK_BUILD", SOURCE)).resolve()
PROGRAMS = SOURCE / "tests" / "programs"
VALGRIND = BUILD / "vg-in-place"
COMPILERS = {"gcc": ("gcc", "g++"), "clang": ("clang", "clang++")}
DRIVERS = {**COMPILERS, "musl": ("musl-gcc", None)}
# What each distribution's compiler, or its packaging, adds to a build. Debian's adds nothing.
HARDENING = ["-fstack-protector-strong", "-fstack-clash-protection", "-fcf-protection",
             "-U_FORTIFY_SOURCE", "-D_FORTIFY_SOURCE=3"]
DISTRIBUTIONS = {"debian": ["-fno-stack-protector", "-U_FORTIFY_SOURCE"],
                 "ubuntu": [*HARDENING, "-fno-omit-frame-pointer", "-Wl,-z,now"],
                 "fedora": [*HARDENING, "-fno-omit-frame-pointer", "-mno-omit-leaf-frame-pointer",
                            "-fexceptions", "-D_GLIBCXX_ASSERTIONS", "-fno-pie", "-no-pie"]}
SECONDS_BEFORE_HUNG = 180
# Tests leave the user's own cache alone.
CACHE = BUILD / "test-cache"
# Given to every run of the tool, as in TAINTCHECK_FLAGS=--translation-cache=verify.
EXTRA_FLAGS = ["--verify-passes=yes", *os.environ.get("TAINTCHECK_FLAGS", "").split()]

# For a test that counts blocks or their memory, which --second-tier=always changes.
USUAL_TIERS = "--second-tier=yes"


@dataclass
class Result:
    status: int  # as a shell gives it: 128 + N for signal N
    stdout: str
    stderr: str

    @property
    def log(self) -> str:
        """Standard error without Valgrind's ==PID== prefixes."""
        return re.sub(r"^==\d+== ?", "", self.stderr, flags=re.M)


def run(command, *, cwd=None, env=None, stdin="", timeout=SECONDS_BEFORE_HUNG) -> Result:
    """Runs a command to its end. `env` adds to the environment; a None value removes a name."""
    merged = {**os.environ, "LC_ALL": "C", "VALGRIND_OPTS": None, "DEBUGINFOD_URLS": None,
              "XDG_CACHE_HOME": CACHE, **(env or {})}
    with subprocess.Popen(
            [str(word) for word in command], cwd=cwd, text=True, errors="replace",
            env={name: str(value) for name, value in merged.items() if value is not None},
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            start_new_session=True) as process:
        try:
            stdout, stderr = process.communicate(stdin, timeout)
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            os.killpg(process.pid, signal.SIGKILL)
            raise
    status = process.returncode
    return Result(status if status >= 0 else 128 - status, stdout, stderr)


def check(command, **options) -> Result:
    """As run(), but a failure of the command fails the test."""
    result = run(command, **options)
    if result.status != 0:
        raise AssertionError(f"{' '.join(map(str, command))} ended with status {result.status}\n"
                             f"{result.stdout}{result.stderr}")
    return result


def build(source: Path, output: Path, *flags, compiler="gcc", level="O0",
          defaults="debian") -> Path:
    """Compiles and links one source with debug information; `flags` come last, so they win."""
    is_cxx = source.suffix == ".cpp"
    check([DRIVERS[compiler][is_cxx], "-std=gnu++17" if is_cxx else "-std=gnu11", "-g",
           f"-{level}", "-w", "-pthread", *DISTRIBUTIONS[defaults],
           f"-I{PROGRAMS}", f"-I{SOURCE / 'taintcheck'}", source, "-o", output, *flags])
    return output


def valgrind(*arguments, tool="taintcheck", **options) -> Result:
    """Runs the uninstalled tool, or another of Valgrind's, with flags and then a program."""
    extra = EXTRA_FLAGS * (tool == "taintcheck")
    return run([VALGRIND, f"--tool={tool}", *extra, *arguments], **options)


def major_version(compiler):
    return int(check([COMPILERS[compiler][0], "-dumpversion"]).stdout.split(".")[0])


class Scenario(unittest.TestCase):
    """A test with a temporary folder of its own, `self.folder`, in which its commands run."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="taintcheck-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, content) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def build(self, source, *flags, output=None, **options) -> Path:
        """Builds a source given by its full path, or by its path from tests/programs."""
        source = PROGRAMS / source
        return build(source, self.folder / (output or source.stem), *flags, **options)

    def valgrind(self, *arguments, **options) -> Result:
        return valgrind(*arguments, **{"cwd": self.folder, **options})
