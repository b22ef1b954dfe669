"""block_list and who_points_at, sent by the program itself and held against Memcheck's."""
import re
from xml.etree import ElementTree

import support

MONITORED = support.SOURCE / "tests" / "scenarios" / "leaks" / "monitored.c"
SEARCH = "leak_check summary any heuristics all"

LEAVES = "16 bytes in 2 blocks are indirectly lost in loss record 1 of 8"
BRANCHES = "96 bytes in 4 blocks are indirectly lost in loss record 2 of 8"
ROOTS = "312 (200 direct, 112 indirect) bytes in 2 blocks are definitely lost in loss record 3 of 8"
TREES = ["@root1[100]",
         "  @left1[24] indirect loss record 2",
         "    @leaf1[8] indirect loss record 1",
         "  @right1[24] indirect loss record 2",
         "@root2[100]",
         "  @left2[24] indirect loss record 2",
         "    @leaf2[8] indirect loss record 1",
         "  @right2[24] indirect loss record 2"]
HOLDER = ["400 bytes in 1 blocks are still reachable in loss record 4 of 8", "@holder[400]"]
ARRAY = ["608 bytes in 1 blocks are still reachable in loss record 6 of 8",
         "@array[608] (found via heuristic newarray)"]
TEXT = ["708 bytes in 1 blocks are still reachable in loss record 7 of 8",
        "@text[708] (found via heuristic length64)"]
INVALID = "invalid loss record nr"


class LeakCommands(support.Scenario):
    def answers(self, steps, *flags, tool="taintcheck"):
        """The lines for each command but leak_check, with no frames, and names for addresses."""
        result = self.valgrind("-q", *flags, self.build(MONITORED), *steps, tool=tool)
        self.assertEqual(result.status, 0, result.log)
        self.log = text = result.log
        for name, address in map(str.split, result.stdout.splitlines()):
            text = re.sub(rf"(?i){address}\b", f"@{name}", text)
        text = re.sub(r"(?m)^ +(at|by) 0x.*\n", "", text)
        text = re.sub(r"0x[0-9a-fA-F]{5,}", "ADDR", text)
        text = re.sub(r'(?:data symbol|global variable) ("\w+").*', r"\1", text)
        parts = [part.splitlines() for part in re.split(r"(?m)^(?:\*\*\d+\*\* )?> ", text)[1:]]
        return [lines[1:] for lines in parts if not lines[0].startswith("leak_check")]

    def expect(self, *steps, tools=("taintcheck", "memcheck")):
        """A step is an argument for the program. A list after it is its answer."""
        for tool in tools:
            self.assertEqual(self.answers([s for s in steps if isinstance(s, str)], tool=tool),
                             [s for s in steps if isinstance(s, list)], tool)

    def test_blocks_are_listed_with_what_is_lost_through_them(self):
        self.expect(
            "!build", SEARCH,
            "block_list 3", [ROOTS, *TREES],
            "block_list 2", [BRANCHES, "@left1[24]", "  @leaf1[8] indirect loss record 1",
                             "@right1[24]", "@left2[24]", "  @leaf2[8] indirect loss record 1",
                             "@right2[24]"],
            "block_list 3..4", [ROOTS, *TREES, *HOLDER],
            "block_list 7..99", [*TEXT, "800 bytes in 1 blocks are possibly lost in loss record "
                                 "8 of 8", "@vague[800]"])
        self.assertRegex(self.log, r"record 3 of 8\n +at .*calloc.*\n +by .*: make \(monitored.c")

    def test_a_limit_counts_every_block_of_every_record(self):
        self.expect(
            "!build", SEARCH,
            "block_list 3 limited 3", [ROOTS, *TREES[:3]],
            "block_list 3..4 limited 8", [ROOTS, *TREES],
            "block_list 3 limited 1 unlimited", [ROOTS, *TREES],
            "b 1 .. 2 l 3", [LEAVES, "@leaf1[8]", "@leaf2[8]", BRANCHES, "@left1[24]"])

    def test_heuristics_choose_blocks(self):
        self.expect(
            "!build", SEARCH,
            "block_list 1..8 heuristics all", [*ARRAY, *TEXT],
            "block_list 1..8 heuristics stdstring,length64", TEXT,
            "block_list 1..8 heuristics stdstring", [],
            "block_list 3 heuristics newarray", [ROOTS],
            "block_list 4 heuristics none", HOLDER)

    def test_a_list_is_of_the_last_search_and_lasts_until_a_free(self):
        no_search = ["Can't print block list : no valid leak search result", INVALID]
        self.expect(
            "block_list 1", no_search, SEARCH, "block_list 1", no_search,
            "!build", SEARCH, "!drop", "!allocate", "block_list 4", HOLDER,
            "leak_check summary changed heuristics all", "block_list 1",
            ["0 (-800) bytes in 0 (-1) blocks are possibly lost in loss record 1 of 10"],
            "!free", "block_list 1",
            ["Can't print obsolete block list : redo a leak search first", INVALID],
            SEARCH, "block_list 9",
            ["900 bytes in 1 blocks are definitely lost in loss record 9 of 9", "@late[900]"])

    def test_chunks_are_listed(self):
        self.expect("!chunks", SEARCH, "block_list 1",
                    ["16 bytes in 1 blocks are definitely lost in loss record 1 of 2",
                     "@chunk2[16]"])

    def test_a_long_list_is_printed_with_a_bounded_indent(self):
        [lines] = self.answers(["!list", SEARCH, "block_list 2 limited 150"])
        self.assertEqual(lines[:2], ["1,600,016 (16 direct, 1,600,000 indirect) bytes in 1 blocks "
                                     "are definitely lost in loss record 2 of 2", "@head[16]"])
        self.assertEqual(lines[2:], ["  " * min(depth, 100) + "ADDR[8] indirect loss record 1"
                                     for depth in range(1, 150)])

    def test_pointers_are_found_in_globals_and_in_blocks_lost_or_not(self):
        start = ["*ADDR points at @target",
                 " Address ADDR is 16 bytes inside a block of size 400 alloc'd"]
        interior = ["*ADDR interior points at 40 bytes inside @target",
                    ' Address ADDR is 0 bytes inside "inside"']
        searching = "Searching for pointers pointing in {} bytes from @{}".format
        self.expect(
            "!build", SEARCH,
            "who_points_at @target", ["Searching for pointers to @target", *start],
            "who_points_at @target 40", [searching(40, "target"), *start],
            "who_points_at @target[0x29]", [searching(41, "target"), *interior, *start],
            "who_points_at @target 0", [searching(0, "target")],
            "who_points_at @root1", ["Searching for pointers to @root1"],
            "who_points_at @leaf1",
            ["Searching for pointers to @leaf1", "*@left1 points at @leaf1",
             " Address @left1 is 0 bytes inside a block of size 24 alloc'd"],
            "who_points_at @array 608",
            [searching(608, "array"), "*ADDR interior points at 8 bytes inside @array",
             ' Address ADDR is 0 bytes inside "counted"',
             "block at @array considered reachable by ptr ADDR using newarray heuristic"])

    def test_a_stale_pointer_is_shown_as_one(self):
        [lines] = self.answers(["!reuse", "who_points_at @reused"])
        self.assertEqual([re.sub(r"\d+\.\d+", "N", line) for line in lines],
                         ["Searching for pointers to @reused", "*ADDR points at @reused",
                          ' Address ADDR is 0 bytes inside "stale"',
                          " The pointer has the dead mark N"])

    def test_bad_input_gets_memchecks_complaints(self):
        self.expect(
            "!build", SEARCH,
            "block_list", ["expecting integer or slice <from>..<to>"],
            "block_list x", ["invalid integer or slice <from>..<to>"],
            "block_list 0", [INVALID],
            "block_list 9", [INVALID],
            "block_list 1x", ["expecting slice <from>..<to>"],
            "block_list 1..x", ["missing/wrong 'to' of slice <from>..<to>"],
            "block_list 3..1", ["<from> cannot be bigger than <to> in slice <from>..<to>"],
            "block_list 1 limited", ["missing integer value"],
            "block_list 1 limited 2x", ["malformed integer value"],
            "block_list 1 limited 0", ["max_blocks must be >= 1, got 0"],
            "block_list 1 limited -2", ["max_blocks must be >= 1, got -2"],
            "block_list 1 heuristics", ["missing or malformed heuristics set"],
            "block_list 1 heuristics x", ["missing or malformed heuristics set"],
            "who_points_at", ["missing or malformed address"],
            "who_points_at 12", ["missing or malformed address"],
            "who_points_at 0x0", ["Cannot search who points at 0x0"],
            "who_points_at @target x",
            ["malformed integer, expecting hex 0x..... or dec ...... or binary 0b....."])

    def test_odd_numbers_and_ranges_mean_what_they_say(self):
        self.expect(
            "!build", SEARCH,
            "block_list 4294967297", [INVALID],
            "block_list 6..4294967296 heuristics all", [*ARRAY, *TEXT],
            "block_list 6.. 7", [*ARRAY, *TEXT],
            "block_list 1..", ["missing/wrong 'to' of slice <from>..<to>"],
            "block_list 1 x", ["x does not match any of 'unlimited limited heuristics'"],
            tools=["taintcheck"])
        [lines] = self.answers(["!build", "who_points_at 0xffffffffffffff00 0x80000000000"])
        self.assertNotRegex("\n".join(lines), '"held"')

    def test_the_answers_stay_out_of_xml(self):
        answers = self.answers(["!build", SEARCH, "block_list 4", "who_points_at @holder"],
                               "--xml=yes", "--xml-file=out.xml")
        self.assertEqual(answers, [])  # The program's own lines go into the XML.
        self.assertRegex(self.log, r"(?s)loss record 4 of 8\n +at .*\[400\]\n.*variable \"held\"")
        self.assertEqual({child.tag for child in ElementTree.parse(self.folder / "out.xml")
                          .getroot()} & {"kind", "xwhat", "auxwhat", "stack"}, set())
