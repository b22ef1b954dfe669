"""Uninitialised values in monitor commands, XML and suppressions, held against Memcheck."""
import re
from xml.etree import ElementTree

import support

SOURCES = support.SOURCE / "tests" / "scenarios" / "values"
PROGRAMS = support.SOURCE / "tests" / "programs" / "values"
TOOLS = ("taintcheck", "memcheck")
KINDS = [("heap_block.c", "UninitCondition", "Cond"),
         ("index.c", "UninitValue", "Value8"),
         ("argument_of_system_call.c", "SyscallParam", "Param"),
         ("asked_whether_set.c", "ClientCheck", "User")]


class Commands(support.Scenario):
    def answer(self, *commands, tool="taintcheck"):
        result = self.valgrind("-q", self.build(SOURCES / "monitored.c"), *commands, tool=tool)
        self.assertEqual(result.status, 0, result.log)
        return re.sub(r"0x[0-9A-Fa-f]{5,}", "ADDR", result.log)

    def test_get_vbits(self):
        for tool in TOOLS:
            self.assertEqual(self.answer("get_vbits @ 12", tool=tool),
                             "00000000 f0ffffff ffff____\n"
                             "Address ADDR len 12 has 2 bytes unaddressable\n", tool)

    def test_xb(self):
        ours, theirs = (self.answer("xb @ 11", tool=tool) for tool in TOOLS)
        self.assertEqual(ours.split()[:10], ["00"] * 4 + ["f0"] + ["ff"] * 3 + ["ADDR:", "0x41"])
        self.assertEqual(ours, theirs)

    def test_make_memory(self):
        for tool in TOOLS:
            answer = self.answer("make_memory defined @ 8", "make_memory undefined @ 2",
                                 "make_memory noaccess @ 1", "get_vbits @ 10", tool=tool)
            self.assertEqual(answer.splitlines()[0], "__ff0000 00000000 ffff", tool)

    def test_check_memory(self):
        for tool in TOOLS:
            self.assertRegex(
                self.answer("check_memory defined @ 4", "check_memory defined @ 10",
                            "check_memory addressable @ 10", "check_memory addressable @ 11",
                            tool=tool),
                r"(?s)len 4 defined\n.*len 10 not defined:\nUninitialised value at ADDR.*"
                r"len 10 addressable\n.*len 11 not addressable:\nbad address ADDR", tool)

    def test_an_unknown_state_is_named(self):
        self.assertIn("does not match any of", self.answer("make_memory purple @ 1"))


class Kinds(support.Scenario):
    def test_xml_has_the_kind_and_the_origin(self):
        for source, kind, _ in KINDS:
            path = self.write("report.xml", "")
            self.valgrind("--xml=yes", f"--xml-file={path}", self.build(PROGRAMS / source))
            errors = ElementTree.parse(path).findall("error")
            self.assertEqual([error.findtext("kind") for error in errors], [kind])
            self.assertIn("Uninitialised value was created by a heap allocation",
                          [note.text for note in errors[0].findall("auxwhat")])

    def test_generated_suppressions_silence_them(self):
        for source, _, kind in KINDS:
            program = self.build(PROGRAMS / source)
            for tool in TOOLS:
                log = self.valgrind("-q", "--gen-suppressions=all", program, tool=tool).log
                entries = "\n".join(re.findall(r"(?ms)^\{$.*?^\}$", log))
                self.assertIn(f"check:{kind}\n", entries)
                path = self.write("known.supp", entries + "\n")
                self.assertEqual(self.valgrind("-q", f"--suppressions={path}", program).log, "")

    def test_a_suppressed_address_leaves_a_branch_reported(self):
        path = self.write("other.supp", "{\nother\nMemcheck:Value8\nfun:*\n}\n")
        program = self.build(PROGRAMS / "heap_block.c")
        result = self.valgrind("-q", f"--suppressions={path}", program)
        self.assertIn("Conditional jump or move", result.log)


class UnseenWrites(support.Scenario):
    def test_io_uring_ends_the_reports_with_a_note(self):
        log = self.valgrind(self.build(SOURCES / "ring.c")).log
        self.assertRegex(log, r"Note: .*io_uring")
        self.assertIn("ERROR SUMMARY: 0 errors", log)
