#!/usr/bin/env python3
"""Runs Debian's programs from programs.txt on real work: no report, and the native output."""
import argparse
import json
import random
import re
import shutil
import sys
import tempfile
from pathlib import Path

import hunt
from hunt import support

HERE = Path(__file__).resolve().parent


def write_inputs(folder):
    shutil.copytree(HERE / "inputs", folder, dirs_exist_ok=True)
    dice = random.Random(7)
    words = ["".join(dice.choices("etaoinshrdlu", k=dice.randint(2, 9))) for _ in range(3000)]
    lines = (" ".join(dice.choices(words, k=10)) + "\n" for _ in range(3000))
    rows = [{"id": number, "name": dice.choice(words)} for number in range(2000)]
    elements = "".join(f"<row name='{row['name']}'>{row['id']}</row>" for row in rows)
    (folder / "text.txt").write_text("".join(lines))
    (folder / "rows.json").write_text(json.dumps(rows))
    (folder / "rows.xml").write_text(f"<rows>{elements}</rows>")


def try_program(row):
    name, _, command = row
    results = []
    with tempfile.TemporaryDirectory() as parent:
        # Both runs get the same path, since some programs print it.
        folder = Path(parent) / "work"
        for runner in "", f"{support.VALGRIND} --tool=taintcheck -q":
            write_inputs(folder)
            results.append(support.run(["bash", "-o", "pipefail", "-c", command], cwd=folder,
                                       env={"RUN": runner}, timeout=900))
            shutil.rmtree(folder)
    if not results[0].stdout:
        return name, f"it prints nothing natively\n{results[0].stderr}"
    return name, hunt.judge(*results)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="runs the names that match")
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    lines = (HERE / "programs.txt").read_text().splitlines()
    rows = [line.split(" | ", 2) for line in lines if line and not line.startswith("#")]
    rows = [row for row in rows if re.search(args.pattern, row[0])]
    hunt.install(package for row in rows for package in row[1].split())
    return hunt.tally(rows, try_program, args.jobs)


if __name__ == "__main__":
    sys.exit(main())
