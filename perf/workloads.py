"""The benchmark's rows, and their inputs, which are the same on every machine."""
import random
import subprocess
from dataclasses import dataclass
from pathlib import Path

from measure import PERF, build_kernel

SCRIPTS = PERF / "scripts"


@dataclass
class Program:
    """An installed program, which has no column for AddressSanitizer."""
    command: list[str]

    def prepare(self, folder: Path, with_asan: bool) -> list[str]:
        return [] if with_asan else self.command


@dataclass
class CompilerProper:
    def prepare(self, folder: Path, with_asan: bool) -> list[str]:
        cc1 = subprocess.check_output(["gcc", "-print-prog-name=cc1"], text=True).strip()
        return [] if with_asan else [cc1, "-quiet", "-fpreprocessed", "-O1", "code.i", "-o", "-"]


@dataclass
class Kernel:
    name: str
    level: str = "-O2"
    flag: str = "-g"
    arguments: tuple[str, ...] = ()

    def prepare(self, folder: Path, with_asan: bool) -> list[str]:
        flags = [self.level, self.flag, *["-fsanitize=address"] * with_asan]
        return [build_kernel(self.name, folder, flags, self.name + "-asan" * with_asan),
                *self.arguments]


ROWS: dict[str, Program | CompilerProper | Kernel] = {
    "bzip2": Program(["bzip2", "-c", "text.txt"]),
    "xz-threads": Program(["xz", "-1", "-T4", "--block-size=200k", "-c", "text.txt"]),
    "sqlite": Program(["sqlite3", ":memory:", f".read '{SCRIPTS / 'orders.sql'}'"]),
    "lua": Program(["lua5.4", str(SCRIPTS / "paths.lua")]),
    "python": Program(["/usr/bin/python3", "-S", str(SCRIPTS / "anagrams.py"), "text.txt"]),
    "perl": Program(["perl", str(SCRIPTS / "pairs.pl"), "text.txt"]),
    "cc1": CompilerProper(),
    "duktape": Kernel("duktape", arguments=(str(SCRIPTS / "records.js"),)),
    "churn": Kernel("churn"),
    "chase": Kernel("chase"),
    "strings": Kernel("strings"),
    "floats": Kernel("floats", "-O3"),
    "calls-O0": Kernel("calls", "-O0"),
    "c++-O0": Kernel("orders", "-O0"),
    "pool": Kernel("pool"),
    "start-up": Kernel("start"),
    "short-python": Program(["/usr/bin/python3", "-c", "import json, re"]),
    "short-sqlite": Program(["sqlite3", ":memory:", "create table t(a); select count(*) from t"]),
    "long-churn": Kernel("churn", flag="-DSTEPS=12000000"),
    "long-lua": Program(["lua5.4", "-e", "local t = {} for i = 1, 1e6 do "
                         "t[i % 5000 + 1] = {i, tostring(i % 100)} end print(#t)"]),
}


def prose(rng: random.Random) -> str:
    """Words with the skewed frequencies of a natural language."""
    words = ["".join(rng.choices("etaoinshrdlucmfw", k=rng.randint(2, 9))) for _ in range(8000)]
    stream = rng.choices(words, [1 / rank for rank in range(1, len(words) + 1)], k=240_000)
    return "".join(" ".join(stream[i:i + 12]) + "\n" for i in range(0, len(stream), 12))


def c_functions(rng: random.Random) -> str:
    def function(number: int) -> str:
        cases = "".join(f"case {i}: sum {rng.choice('+-^|')}= v[i + {rng.randrange(9)}] * "
                        f"{rng.randrange(99)}; break;\n" for i in range(5))
        return (f"long f{number}(long *v, int n) {{ long sum = 0; for (int i = 0; i < n; i++)\n"
                f"switch (v[i] & 7) {{\n{cases}}} return sum; }}\n")
    return "".join(map(function, range(4)))


def write_inputs(folder: Path) -> None:
    (folder / "text.txt").write_text(prose(random.Random(1)))
    (folder / "code.i").write_text(c_functions(random.Random(2)))
