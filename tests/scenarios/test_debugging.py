"""The real gdb, talking to the tool through vgdb's pipes."""
import re
import subprocess

import support

SCRIPT = support.SOURCE / "taintcheck" / "features" / "debugging" / "taintcheck-gdb.py"
TARGET = support.SOURCE / "tests" / "scenarios" / "debugging" / "target.c"

HALTING = """#include "test.h"
#include <fcntl.h>
#include <sys/mman.h>
int main(int argc, char **argv) {
   char *own = malloc(8), *other = valloc(4096);
   mmap(other, 4096, PROT_WRITE, MAP_SHARED | MAP_FIXED, open("file", O_RDWR), 0);
   char *stray = own + opaque(unmarked(other - own));
   if (argv[1][0] == 's') *stray = 'X';
   if (argv[1][0] == 'm') memset(stray, 'X', opaque(1));
   if (argv[1][0] == 'r') read(0, stray, 1);
}
"""


def line_of(comment):
    return TARGET.read_text().split(f"/* {comment} */")[0].count("\n") + 1


class Debugging(support.Scenario):
    def debug(self, program, arguments, commands, flag="--vgdb-error=1"):
        """What gdb prints for the commands."""
        prefix = f"--vgdb-prefix={self.folder}/pipe"
        with subprocess.Popen([support.VALGRIND, "--tool=taintcheck", "-q", flag, prefix, program,
                               *arguments], cwd=self.folder, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, text=True) as process:
            try:
                self.report = ""
                for line in process.stderr:
                    self.report += line
                    if "vgdb me" in line:
                        break
                commands = [f"source {SCRIPT}", "set sysroot /",
                            f"target remote | vgdb {prefix} --pid={process.pid} --wait=60",
                            *commands]
                gdb = support.run(["sh", "-c", 'exec gdb -nx -q -batch "$@" 2>&1', "gdb", program,
                                   *(f"-ex={command}" for command in commands)], cwd=self.folder)
            finally:
                process.kill()
        self.assertNotRegex(gdb.stdout, "Traceback|Python Exception")
        return re.sub(r"==\d+== ", "", gdb.stdout)

    def assert_in_order(self, text, *patterns):
        rest = text
        for pattern in patterns:
            found = re.search(pattern, rest)
            self.assertTrue(found, f"no {pattern!r} at its place in:\n{text}")
            rest = rest[found.end():]

    def test_the_walk_through_is_what_happens(self):
        page = (support.SOURCE / "docs" / "debugging.md").read_text()
        walk = page.split("## From a report to its cause")[1].split("\n## ")[0]
        shown = [line[4:] for line in walk.splitlines() if line.startswith("    ")]
        commands = [line[6:] for line in shown
                    if line.startswith("(gdb) ") and not re.search("target remote|source", line)]
        expected = [re.sub(r"0x[0-9A-Fa-f]+|\d+\\\.\d+", r"\\S+", re.escape(line.strip()))
                    for line in shown if not line.startswith(("(gdb) ", "$ "))]
        self.assertGreater(len(commands), 3)
        self.assertGreater(len(expected), 15)
        output = self.debug(self.build(support.SOURCE / "docs" / "logins.c"), [], commands)
        self.assert_in_order(self.report + output, *expected)

    def test_an_optimised_program_stops_before_the_access_with_exact_variables(self):
        output = self.debug(self.build(TARGET, level="O2"), ["poke"], [
            "print block[index]", "taintcheck pointer block", "taintcheck area block",
            "taintcheck holders area stored", "taintcheck pointer block + 1",
            "set var $rdi = $rdi + 1", "stepi", "print/x $rdi", "monitor pointer rdi",
            "taintcheck pointer stored", "set var stored = stored + 1",
            "taintcheck pointer stored"])
        self.assert_in_order(
            output, rf"poke \(.*index=.*24, value=.*77\) at .*:{line_of('poke')}\n",
            r"= 0 '\\000'",
            r"has mark \S+, and may be used", "0 bytes inside a block of size 24",
            r"The memory at \S+ has mark", "Register rdi of thread 1 holds",
            'global variable "stored"', "is not kept in memory or a register",
            "1 has no mark",
            "has mark", "has no mark")
        self.assertNotRegex(output, "has returned|unloaded|inaccessible")

    def test_a_replaced_function_stops_before_it_writes(self):
        output = self.debug(self.build(TARGET), ["copy"], [
            "backtrace", "print $rdx", "up", "taintcheck pointer block", "monitor help",
            "monitor pointer 0x8", "monitor pointer rax 9", "monitor area", "monitor holders rsp",
            "taintcheck leak_check summary any", "continue"])
        self.assert_in_order(
            output, r"#0 .*mem(cpy|move)", r"#1 .* in main \(argc=2", "= 25\n",
            "a block of size 24", "taintcheck monitor commands", "no readable memory at 0x8",
            "no thread 9", "Expected an address", "no mark to look for",
            "still reachable: 24 bytes in 1 blocks", "exited normally")

    def test_gdb_finds_the_blocks_of_a_record_and_who_points_at_them(self):
        output = self.debug(self.build(TARGET, level="O2"), ["poke"], [
            "monitor help", "print/x (long)block", "print/x (long)&stored",
            "monitor leak_check summary any", "monitor block_list 1", "taintcheck block_list 2",
            "taintcheck who_points_at block", "taintcheck who_points_at 'block - 4' 2+3",
            "taintcheck who_points_at block - 4", "monitor who_points_at"])
        block, stored = re.findall(r"(?m)^\$\d = (\w+)", output)
        before = hex(int(block, 16) - 4)
        self.assert_in_order(
            output, r"\n  block_list RECORD", r"\n  who_points_at ADDRESS",
            "24 bytes in 1 blocks are still reachable in loss record 1 of 1\n +at ",
            rf"\n0x{block[2:].upper()}\[24\]\ninvalid loss record nr\n"
            f"Searching for pointers to {block}\n",
            rf"\*{stored} points at {block}\n"
            f' Address {stored} is 0 bytes inside global variable "stored"',
            f"\ntid 1 register RDI pointing at {block}\n",
            f"Searching for pointers pointing in 5 bytes from {before}\n",
            rf"\*{stored} interior points at 4 bytes inside {before}\n",
            f"\ntid 1 register RDI interior pointing 4 bytes inside {before}\n",
            "Give an expression and an optional length", "missing or malformed address")

    def test_watchpoints_see_code_services_and_system_calls(self):
        output = self.debug(self.build(TARGET), ["touch"], [
            "break touch", "continue", "watch watched[4]", "continue", "continue", "backtrace 1",
            "continue", "backtrace 1", "delete", "rwatch watched[20]", "continue", "delete",
            "awatch watched[20]", "continue", "backtrace 1", "delete",
            "rwatch watched[20]", "continue", "backtrace 1", "continue", "backtrace 1", "delete",
            "continue"], flag="--vgdb-error=0")
        self.assert_in_order(
            output, r"New value = 1 ", rf"touch \(\) at .*:{line_of('after the store')}\n",
            "New value = 101 'e'", "#0 .*strcpy", "New value = 0 ", "#0 .*read",
            "Value = 0 ", rf"touch \(\) at .*:{line_of('load')}\n", "New value = 120 'x'",
            "#0 .*memset", "Value = 120 'x'", "#0 .*strlen", "Value = 120 'x'",
            "#0 .*(write|syscall)",
            "exited normally")

    def test_a_watchpoint_works_with_no_flag_that_expects_gdb(self):
        output = self.debug(self.build(TARGET), ["touch"], [
            "break touch", "continue", "watch watched[4]", "continue"],
            flag="--vgdb-stop-at=startup")
        self.assert_in_order(output, "New value = 1 ", rf":{line_of('after the store')}\n")

    def test_halting_comes_before_the_access(self):
        program = self.build(self.write("halting.c", HALTING))
        for way in "store", "memset", "read":
            for halts in "yes", "no":
                with self.subTest(way=way, halts=halts):
                    file = self.write("file", "-")
                    result = self.valgrind("-q", f"--exit-on-first-error={halts}",
                                           "--error-exitcode=9", program, way, stdin="X")
                    self.assertEqual(result.status, 9)
                    self.assertEqual(file.read_text(), "-" if halts == "yes" else "X")

    def test_the_header_compiles_cleanly_in_old_dialects(self):
        source = self.write("user.c", '#include "taintcheck.h"\nconst int *pass(const int *p);\n'
                            "const int *pass(const int *p) { return TAINTCHECK_UNMARK(p); }\n")
        for flags in ["gcc -std=gnu89", "clang -std=c99 -DNVALGRIND", "g++ -xc++ -std=c++98"]:
            support.check([*flags.split(), "-Wall", "-Wextra", "-Wcast-qual", "-Werror",
                           "-fsyntax-only", f"-I{support.SOURCE / 'taintcheck'}", source])
