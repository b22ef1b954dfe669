"""XML output, as a real parser reads it."""
import os
from xml.etree import ElementTree

import support

PROGRAM = """#include "test.h"
#include <pthread.h>
template <typename T> struct Box {
   NOINLINE bool operator<(T &other) { return use(other); }
};
int main() {
   pthread_setname_np(pthread_self(), "a<b&c");
   int *block = (int *)hide(new int);
   Box<int>() < block[1];
   block[1] = 0;
   access((char *)(block + 1), 0);
   char text[8] = "abcd";
   strncpy(text + 1, (char *)hide(text), opaque(3));
   free(hide(block));
   free(hide(block));
   *(void **)hide(malloc(8)) = malloc(4);
}
"""
ODD_FOLDER = os.fsdecode("a&b <é> ]]> ".encode() + b"\xe9\x01")


class Xml(support.Scenario):
    def parse(self, *words, status=0):
        result = self.valgrind("--xml=yes", "--xml-file=out.xml", *words)
        self.assertEqual(result.status, status, result.log)
        return ElementTree.parse(self.folder / "out.xml").getroot()

    def test_kinds_names_and_paths(self):
        source = self.write(f"{ODD_FOLDER}/odd.cpp", PROGRAM)
        program = self.build(source, "-s", output=f"{ODD_FOLDER}/stripped")
        root = self.parse("--gen-suppressions=all", program, "é" * 700)
        self.assertIn("a&b <é> ]]> \ufffd\ufffd/stripped", root.findtext(".//rawtext"))
        self.assertEqual(root.findtext("args/argv/arg"), "é" * 700)

        root = self.parse("--track-origins=yes", "--show-reachable=yes", self.build(source))
        self.assertEqual([error.findtext("kind") for error in root.iter("error")],
                         ["InvalidRead", "InvalidWrite", "SyscallParam", "Overlap",
                          "MismatchedFree", "InvalidFree", "Leak_IndirectlyLost",
                          "Leak_DefinitelyLost"])
        first, *_, last = root.iter("error")
        self.assertEqual(first.findtext("threadname"), "a<b&c")
        self.assertEqual(first.findtext("stack/frame/fn"), "Box<int>::operator<(int&)")
        self.assertIn("a&b <é>", first.findtext("stack/frame/dir"))
        self.assertEqual([child.tag for child in first][-5:-1],
                         ["what", "stack", "auxwhat", "stack"])
        self.assertEqual((last.findtext("xwhat/leakedbytes"), last.findtext("xwhat/leakedblocks")),
                         ("12", "1"))

    def test_the_protocol_tool_can_be_memcheck(self):
        self.assertEqual(self.parse("true").findtext("protocoltool"), "taintcheck")
        root = self.parse("--xml-protocol-tool=memcheck", "true")
        self.assertEqual(root.findtext("protocoltool"), "memcheck")

    def test_a_run_that_ends_early_is_well_formed(self):
        self.write("bad.supp", "nonsense\n")
        self.assertIsNone(self.parse("--suppressions=bad.supp", "true", status=1).find("error"))
        program = self.build(self.write("odd.cpp", PROGRAM))
        root = self.parse("--exit-on-first-error=yes", "--error-exitcode=9", program, status=9)
        self.assertEqual(len(root.findall("error")), 1)
