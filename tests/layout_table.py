"""Runs the layout helper and decodes its table (taintcheck/objects/dwarf/table.h), for tests."""
import struct
import subprocess
from collections import namedtuple

import support

HELPER = support.BUILD / "taintcheck-layout"
WHOLE, DAMAGED, SPLIT_FILE_MISSING, SPLIT_UNSUPPORTED = range(4)
BY_EARLY_CLANG, IN_DEBUG_RUST = 256, 2048
BY_GCC, BY_CLANG, OPTIMISED, IN_C, HAS_OTHER_BASE, KEEPS_FRAME_POINTER = (1 << n for n in range(6))
IS_PARAMETER, IN_INNER_SCOPE, IS_STRING, IS_ARRAY, HOLDS_POINTERS, IS_UNSIZED, IS_LISTED = (
    1 << n for n in range(7))
FROM_CFA, FROM_RBP, FROM_RSP = range(3)
HEADER = struct.Struct("<QQ15I4x")
DECLARATION = "name function file line"
PARTS = [
    ("functions", "QIIIIIIIIII",
     "entry name flags first count first_inlined inlined_count first_note note_count container"
     " role"),
    ("ranges", "QII", "start size index"),
    ("variables", "QQIIIIiIBBHIII8x",
     f"start end {DECLARATION} offset size base flags excess type first_scope scope_count"),
    ("scopes", "QQ", "start end"),
    ("notes", "QIBBBxiI", "start size kind register base number detail"),
    ("globals", "QIIIII4x", f"start {DECLARATION} type"),
    ("thread_locals", "QIIIII4x", f"start {DECLARATION} type"),
    ("dynamic_arrays", "QQIIII", f"start end {DECLARATION}"),
    ("containers", "IIIII40x", "name kind size element_size length"),
    ("types", "IIIIII", "kind name size target first count"),
    ("members", "III", "name offset type"),
    ("files", "II", "folder name"),
    ("lines", "QII", "start file_number line_and_size"),
    ("inlines", "QIIII", "start size name file_number line_and_level"),
]


class Table:
    """Has an attribute for each of PARTS: a list of named tuples."""

    def __init__(self, program, *options):
        command = [HELPER, *options, program]
        data = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
        _, self.state, string_size, *counts = HEADER.unpack_from(data)
        strings = data[HEADER.size:HEADER.size + string_size]
        position = HEADER.size + (string_size + 7) // 8 * 8

        def decode(field, value):
            is_string = field in ("name", "function", "file", "folder")
            return strings[value:strings.index(0, value)].decode() if is_string else value

        for (part, layout, fields), count in zip(PARTS, counts):
            record = namedtuple(part, fields)
            end = position + count * struct.calcsize("<" + layout)
            rows = struct.iter_unpack("<" + layout, data[position:end])
            setattr(self, part, [record(*map(decode, record._fields, row)) for row in rows])
            position = (end + 7) // 8 * 8

    def function(self, name):
        [found] = [function for function in self.functions if function.name == name]
        return found

    def locals_of(self, name):
        """Those that have a size and one place."""
        function = self.function(name)
        return {local.name: local for local in self.variables[function.first:][:function.count]
                if not local.flags & (IS_UNSIZED | IS_LISTED)}
