"""Changes rows of the back end's tables in a copy of the tool's executable, with no rebuild."""
import contextlib
import functools
import re
import shutil
import struct
from typing import NamedTuple

import support

TOOL = "taintcheck-amd64-linux"
# Each table's symbol, and the bytes in a row. A row of zeros is an empty place.
ROW_SIZES = {"integer_rows": 4, "vector_rows": 8, "emitters": 16, "mirrors": 1, "control_words": 4,
             "left_factors": 8}


class Row(NamedTuple):
    table: str
    index: int
    offset: int  # in the file
    content: bytes


def offset_in_file(image, address):
    headers, = struct.unpack_from("Q", image, 32)
    size, count = struct.unpack_from("HH", image, 54)
    for number in range(count):
        _, _, offset, start, _, length = struct.unpack_from("2I4Q", image, headers + number * size)
        if start <= address < start + length:
            return offset + address - start
    raise AssertionError(f"no segment holds {address:#x}")


@functools.cache
def operator_names():
    flags = support.check(["pkg-config", "--cflags", "valgrind"]).stdout.split()
    header = support.check(["gcc", "-E", *flags, "-"], stdin='#include "libvex_ir.h"').stdout
    return re.findall(r"Iop_\w+", header)


def name_of(row):
    is_for_operator = row.table.endswith("_rows")
    return operator_names()[row.index] if is_for_operator else f"{row.table}[{row.index}]"


class ToolCopy:
    def __init__(self, folder):
        own = folder / ".in-place"
        own.mkdir()
        for file in (support.BUILD / ".in-place").iterdir():
            if file.name != TOOL:
                (own / file.name).symlink_to(file)
        self.executable = shutil.copy(support.BUILD / TOOL, own / TOOL)
        self.launcher = shutil.copy(support.VALGRIND, folder)
        self.folder = folder

    def rows(self, table):
        symbols = support.check(["nm", "-S", self.executable]).stdout
        (place,) = re.findall(rf"^(\w+) (\w+) [rR] {table}(?:\.\d+)?$", symbols, re.M)
        image, size = self.executable.read_bytes(), ROW_SIZES[table]
        start = offset_in_file(image, int(place[0], 16))
        offsets = range(start, start + int(place[1], 16), size)
        return [Row(table, index, offset, image[offset:offset + size])
                for index, offset in enumerate(offsets) if any(image[offset:offset + size])]

    def write(self, offset, content):
        with open(self.executable, "r+b") as file:
            file.seek(offset)
            file.write(content)

    @contextlib.contextmanager
    def changed(self, row, content):
        self.write(row.offset, content)
        try:
            yield
        finally:
            self.write(row.offset, row.content)

    def run(self, program, *flags):
        """A wrong row may make the program loop for ever, so it gets one second of CPU time."""
        return support.run(["prlimit", "--cpu=1", "--core=0", self.launcher, "--tool=taintcheck",
                            "-q", "--translation-cache=no", "--vgdb=no", *flags, program],
                           cwd=self.folder)


def neighbours(row, rows):
    """What the nearest rows hold, where that is something else."""
    nearest = sorted(rows, key=lambda other: abs(other.index - row.index))
    return [content for content in dict.fromkeys(other.content for other in nearest)
            if content != row.content]
