"""What the hunts for false alarms share: compiler settings, the verdict, and the tally."""
import argparse
import os
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
import support  # noqa: E402

LEVELS = ["-O0", "-O2", "-O3 -march=haswell", "-Os", "-O2 -flto", "-O3", "-O1"]
HARDENING = [" ".join(support.DISTRIBUTIONS["debian"]), " ".join(support.HARDENING)]
LAYOUTS = ["", "-fno-omit-frame-pointer", "-fno-pie -no-pie", "", "-g0 -s"]


def setting(number):
    """The counts share no factor, so consecutive numbers go through every combination."""
    compiler = ["gcc", "clang"][number % 2]
    flags = [LEVELS[number % 7], HARDENING[number % 3 % 2], LAYOUTS[number % 5]]
    return compiler, " ".join(["-g", "-w", *flags]).split()


def judge(native, checked):
    """Returns what is wrong with the run under the tool, or an empty string."""
    if re.search(r"^==\d+==\s+at 0x", checked.stderr, re.M):
        return checked.log[:3000]
    if (native.status, native.stdout) != (checked.status, checked.stdout):
        return (f"status {checked.status}, natively {native.status}; or the output differs\n"
                f"{checked.stderr[:1000]}")
    return ""


def tally(jobs, work, workers):
    """`work` returns a name and a verdict: a fault, "" for none, or None to skip the job."""
    passed = failed = skipped = 0
    with ThreadPoolExecutor(workers or os.cpu_count()) as pool:
        for name, fault in pool.map(work, jobs):
            passed += fault == ""
            failed += bool(fault)
            skipped += fault is None
            if fault:
                print(f"FAIL {name}\n{fault}", flush=True)
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    return int(failed > 0 or passed == 0)


def try_generated(seed, write, keep, setting_of):
    compiler, flags = setting_of(seed)
    suffix, text = write(seed)
    with tempfile.TemporaryDirectory() as temporary:
        program = Path(keep or temporary).resolve() / f"seed-{seed}"
        source = program.with_suffix(suffix)
        source.write_text(text)
        build = support.run([support.COMPILERS[compiler][suffix == ".cpp"], *flags, source,
                             "-o", program])
        # GCC can move a thread-local's base too far for the linker.
        if "relocation truncated" in build.stderr:
            return source.name, None
        assert build.status == 0, build.stderr
        fault = judge(support.check([program]), support.valgrind("-q", program))
    return f"{source.name} | {compiler} {' '.join(flags)}", fault


def run_seeds(description, try_seed, count):
    """The main function of a hunt. `try_seed` takes a seed, and a folder to keep or None."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=count)
    parser.add_argument("--keep", metavar="FOLDER", help="leave the sources and programs here")
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    seeds = range(args.first, args.first + args.count)
    return tally(seeds, lambda seed: try_seed(seed, args.keep), args.jobs)


def run_generator(description, write, setting_of=setting):
    """The same, where `write` gives a seed's program as one source: its suffix and its text."""
    return run_seeds(description, lambda seed, keep: try_generated(seed, write, keep, setting_of),
                     840)


def install(packages):
    missing = [name for name in sorted(set(packages))
               if "ok installed" not in support.run(["dpkg", "-s", name]).stdout]
    if missing:
        sys.exit(f"First: apt-get install --no-install-recommends {' '.join(missing)}")
