"""What the tests of `taintcheck --suite` share."""
import contextlib
import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import support

SOURCES = Path(__file__).resolve().parent / "suite"
LAUNCHER = [str(support.VALGRIND), "--tool=taintcheck"]
NOTHING_CHECKED = 2


def line_of(source, marker):
    """The number of the line that ends with `// marker`."""
    lines = (SOURCES / source).read_text().splitlines()
    (number,) = [index for index, line in enumerate(lines, 1) if line.endswith(f"// {marker}")]
    return number


def places(text):
    """The `file:line` that each finding starts with."""
    return re.findall(r"^(\S.*?:\d+): ", text, flags=re.M)


def wait_until(condition):
    deadline = time.monotonic() + support.SECONDS_BEFORE_HUNG
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


class Suite(support.Scenario):
    def setUp(self):
        super().setUp()
        self.folder = self.folder.resolve()
        self.results = self.folder / "taintcheck-results"

    def make(self, source, *flags, output=None, **options):
        """Builds a copy of a source, so that the program and its source lie in the project."""
        copy = self.write(source, (SOURCES / source).read_bytes())
        return self.build(copy, *flags, output=output, **options)

    def taintcheck(self, *words, **options):
        return support.run([*LAUNCHER, *words], **{"cwd": self.folder, **options})

    def suite(self, *words, **options):
        return self.taintcheck("--suite", *words, **options)

    def shell(self, script, *flags, **options):
        return self.suite(*flags, "sh", "-c", script, **options)

    def start(self, *words, env=None, stderr=subprocess.PIPE):
        """Starts the suite in a process group of its own, which ends with the test."""
        process = subprocess.Popen(
            [*LAUNCHER, "--suite", *words], cwd=self.folder, text=True,
            env={**os.environ, "XDG_CACHE_HOME": str(support.CACHE), **(env or {})},
            stderr=stderr, start_new_session=True)

        def end():
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.__exit__(None, None, None)
        self.addCleanup(end)
        return process

    def sarif(self):
        return json.loads((self.results / "report.sarif").read_text())["runs"][0]

    def assert_finds(self, result, *markers, source="faults.c", status=1):
        expected = sorted(line_of(source, marker) for marker in markers)
        self.assertEqual((places(result.stderr), result.status),
                         ([f"{source}:{line}" for line in expected], status), result.stderr)

    def assert_clean(self, result, processes):
        self.assertRegex(result.stderr, f"no findings; {processes} process(es)? checked")
        self.assertEqual(result.status, 0, result.stderr)

    def reproduce(self, result):
        """Runs the command that the only finding gives, from another folder."""
        (command,) = re.findall(r"To reproduce:\n +(.*)", result.stderr)
        return support.run(["sh", "-c", command], cwd="/")
