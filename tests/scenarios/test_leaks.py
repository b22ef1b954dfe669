"""Holds the leak search against Memcheck's, with each intended difference named."""
import re

import support

SHAPES = support.SOURCE / "tests" / "scenarios" / "leaks" / "shapes.c"
KINDS = {"definite": "definitely lost", "indirect": "indirectly lost", "possible": "possibly lost",
         "reachable": "still reachable", "suppressed": "suppressed"}


def totals(log, unit="bytes"):
    """The totals of the first search that are not 0."""
    found = {}
    for kind, label in KINDS.items():
        match = re.search(label + r": (?P<bytes>[\d,]+) bytes in (?P<blocks>[\d,]+) blocks", log)
        found[kind] = int(match[unit].replace(",", ""))
    return {kind: amount for kind, amount in found.items() if amount}


def wording(log):
    """The lines after the preamble, less the frames and our lines about precision and threads."""
    return [line for line in log.split("\n\n", 1)[1].splitlines()
            if not re.search(" 0x|^Locals were checked|alloc'd by thread", line)]


class Leaks(support.Scenario):
    def setUp(self):
        super().setUp()
        self.program = self.build(SHAPES, level="O2")

    def search(self, shape, *flags, tool="taintcheck"):
        result = self.valgrind("--leak-check=full", *flags, self.program, shape, tool=tool)
        self.assertNotRegex(result.log, "Invalid|requires")
        return result.log

    def expect(self, shape, unit="bytes", **amounts):
        self.assertEqual(totals(self.search(shape), unit), amounts, shape)

    def expect_like_memcheck(self, shape, *flags, **amounts):
        ours = self.search(shape, *flags)
        self.assertEqual(wording(ours), wording(self.search(shape, *flags, tool="memcheck")))
        self.assertEqual(totals(ours), amounts)

    def expect_difference(self, shape, *flags, memcheck, ours, unit="bytes"):
        self.assertEqual(totals(self.search(shape, *flags, tool="memcheck"), unit), memcheck)
        self.assertEqual(totals(self.search(shape, *flags), unit), ours)

    def test_lists_and_cycles_are_as_under_memcheck(self):
        self.expect_like_memcheck("lists", "--show-reachable=yes",
                                  definite=32, indirect=128, reachable=96)
        self.expect_like_memcheck("cycles", definite=128, indirect=128)

    def test_pointers_with_no_mark_are_as_under_memcheck(self):
        self.expect_like_memcheck("unmarked_pointers", possible=96, reachable=32)
        self.expect_like_memcheck("heuristics", "--leak-check=summary", reachable=152)
        self.expect_like_memcheck("second_base", reachable=32)
        self.expect_like_memcheck("heuristics", "--leak-check-heuristics=stdstring",
                                  possible=88, reachable=64)

    def test_an_ended_thread_and_glibc_hold_nothing_as_under_memcheck(self):
        self.expect_like_memcheck("ended_thread", definite=32)
        self.assertIn("All heap blocks were freed", self.search("standard_output"))
        self.assertEqual(totals(self.search("standard_output", "--run-libc-freeres=no"), "blocks"),
                         {"reachable": 1})

    def test_the_search_flushes_no_stream_that_the_program_has_left(self):
        program = self.build(self.write("forks.c", """#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
int main(void) { printf("once"); if (!fork()) _exit(0); wait(NULL); }"""))
        result = self.valgrind("--leak-check=full", program)
        self.assertEqual(result.stdout, "once")
        self.assertEqual(result.log.count("All heap blocks were freed"), 2)

    def test_difference_an_interior_pointer_with_the_mark_is_a_reference(self):
        self.expect_difference("interior", memcheck={"possible": 96}, ours={"reachable": 96})
        self.expect_difference("one_past_the_end", memcheck={"definite": 32, "indirect": 32},
                               ours={"reachable": 64})

    def test_difference_a_running_thread_holds_its_tls_vector_by_an_interior_pointer(self):
        self.expect_difference("running_thread", memcheck={"possible": 1, "reachable": 2},
                               ours={"reachable": 3}, unit="blocks")

    def test_difference_a_stale_pointer_keeps_nothing_alive(self):
        # Memcheck reuses the address too, once its queue of freed blocks has moved on.
        self.expect_difference("stale_pointer", "--freelist-vol=0", memcheck={"reachable": 32},
                               ours={"definite": 32})

    def test_difference_an_unaligned_pointer_is_found(self):
        self.expect_difference("unaligned", memcheck={"definite": 32, "reachable": 32},
                               ours={"reachable": 64})

    def test_difference_a_read_only_mapping_is_searched(self):
        self.expect_difference("read_only_mapping", memcheck={"definite": 32},
                               ours={"reachable": 32})

    def test_leftovers_hide_no_leak(self):
        for level in ("O0", "O2"):
            self.program = self.build(SHAPES, level=level)
            self.expect("fill_frame", definite=32)
            self.expect("exit_over_leftovers", definite=32)
        self.expect("leftovers_in_reused_block", definite=32, reachable=4000)
        self.expect("ended_thread_then_request", "blocks", definite=1, reachable=1)

    def test_what_is_still_held_is_not_lost(self):
        self.expect("exit_while_holding", reachable=64)
        self.expect("killed_while_holding", reachable=64)
        self.expect("moved_after_realloc", reachable=32)
        self.expect("data_below_a_stack", "blocks", reachable=4)
        self.program = self.build(SHAPES, level="O0")
        self.expect("coroutine_in_a_frame", reachable=64)

    def test_long_lists_and_awkward_memory(self):
        self.expect("long_lists", "blocks", definite=1, indirect=399999, reachable=400000)
        self.expect("unreadable_memory", "blocks", reachable=3)
        self.expect("huge_and_untouched", "blocks", reachable=3)

    def test_requests_count_and_show_changes(self):
        log = self.search("requests")
        self.assertRegex(log, r"128 \(\+64\) \(64 \(\+32\) direct, 64 \(\+32\) indirect\) bytes in "
                              r"2 \(\+1\) blocks are definitely lost")
        self.assertIn("still reachable: 64 (-64) bytes in 2 (-2) blocks", log)
        self.assertEqual(len(re.findall("are definitely lost", log)), 3)

    def test_resolution_joins_records(self):
        self.assertIn("32 bytes in 1 blocks are definitely lost in loss record 2 of 2",
                      self.search("two_callers"))
        self.assertIn("64 bytes in 2 blocks are definitely lost in loss record 1 of 1",
                      self.search("two_callers", "--leak-resolution=low"))

    def test_flags_choose_what_is_shown_and_counted(self):
        for flags, shown, status in (
                ([], [], 0),
                (["--leak-check=yes"], ["definitely"], 9),
                (["--leak-check=full", "--errors-for-leak-kinds=none"], ["definitely"], 0),
                (["--leak-check=full", "--show-leak-kinds=none"], [], 9),
                (["--memcheck:leak-check=full", "--show-leak-kinds=indirect,reachable"],
                 ["still", "indirectly"], 9)):
            result = self.valgrind("-q", "--error-exitcode=9", *flags, self.program, "lists")
            self.assertEqual((re.findall(r"blocks are (\w+)", result.log), result.status),
                             (shown, status), flags)

    def test_suppressions_match_by_kind(self):
        file = self.write("leaks.supp", "{\n lost\n Memcheck:Leak\n match-leak-kinds: definite\n"
                                        " fun:calloc\n ...\n fun:list_of\n}\n")
        log = self.search("lists", "-s", f"--suppressions={file}")
        self.assertEqual(totals(log), {"suppressed": 32, "indirect": 128, "reachable": 96})
        self.assertIn(f"1 lost {file}:2 suppressed: 160 bytes in 1 blocks", log)
