#!/usr/bin/env python3
"""Generates programs of small functions that run until they are hot, and then make a few bad reads.

The output must be the native one, and the reports those of a run with no second tier."""
import difflib
import random
import re
import sys
import tempfile
from pathlib import Path

import hunt
import support

FUNCTIONS = 24
ROUNDS = 30000
PRELUDE = """#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define CALLED __attribute__((noinline))
typedef unsigned long word;
typedef struct { word first; unsigned half; unsigned short quarter[2]; word *link; } Record;
typedef union { word whole; unsigned halves[2]; unsigned char bytes[8]; } Parts;
word round_number, total, *escaped, *stale, *heap;
volatile word noticed;
jmp_buf back;
CALLED word get(const word *from) { return *from; }
CALLED void set(word *to, word value) { *to = value; }
CALLED word *same(word *pointer) { return pointer; }
CALLED void swap(word *one, word *other) { word kept = *one; *one = *other; *other = kept; }
CALLED void bump_escaped(word by) { *escaped += by; }
CALLED word by_value(Record record) { return record.first + record.quarter[1] + *record.link; }
CALLED Record made(word *link) { return (Record){*link, 1, {2, 3}, link}; }
CALLED word *dangling(word value) { word local = value; return same(&local); }
CALLED void look(const word *at) { if (*at == 0x5eed) noticed++; }
CALLED word added(int count, ...) {
   va_list list;
   word sum = 0;
   va_start(list, count);
   while (count--) sum = 3 * sum + va_arg(list, word);
   va_end(list);
   return sum;
}
"""
LOCALS = """   word x = a + 1, y = *p, row[4] = {a, 1, 2, 3}, *q = &y;
   Parts parts = {a};
   Record record = {a, 5, {6, 7}, &x};
   double real = 0.5;
"""
# $v is a value, $p a pointer to a word, $c a condition, $f a later function, $n a small number.
VALUES = ["x", "y", "a", "*p", "*q", "row[$n]", "row[a % 4]", "parts.whole", "parts.halves[$n / 2]",
          "parts.bytes[$n]", "record.first", "record.quarter[$n / 2]", "*record.link", "get($p)",
          "($v + $v)", "($v ^ $v >> 7)", "($v * 31)", "(word)(int)$v", "($v / ($v % 9 + 1))",
          "by_value(record)", "(word)real", "heap[$n]"]
POINTERS = ["&x", "&y", "p", "q", "&row[$n]", "row + a % 4", "&parts.whole", "&record.first",
            "record.link", "same($p)", "heap + $n"]
CONDITIONS = ["a % 2", "round_number % 5 == 0", "round_number % 997 == 0", "round_number % 997",
              f"round_number > {ROUNDS // 2}", "x % 16", "$p == $p"]
STATEMENTS = [
    "x = $v;", "y += $v;", "row[$n] = $v;", "row[a % 4] ^= $v;", "*p += $v;", "*q = $v;", "q = $p;",
    "parts.bytes[$n] = $v;", "parts.halves[$n / 2] = $v;", "record.quarter[$n / 2] = $v;",
    "record.link = $p;", "record = made($p);", "set($p, $v);", "swap($p, $p);",
    "real = real / 2 + $v % 100;", "{ word *old = escaped; escaped = $p; bump_escaped(a); $s "
    "escaped = old; }", "{ word inner[2] = {a, x}; swap(inner + $n / 2, $p); y += inner[0]; }",
    "{ word result = $f($v, $p); x += result; }", "{ word result = $f($v, $p); y ^= result; }",
    "{ word result = (a % 3 ? $f : $f)(x, $p); x ^= result; }", "if ($c) { $s }",
    "if ($c) { $s } else { $s }", "if ($c) return $v;", "for (word i = a % 3; i; i--) { $s }",
    "memmove($p, $p, 1 + a % 8);", "x += added(2, (word)$v, (word)$v);",
    "{ word sized[1 + a % 3]; set(sized, x); y += get(sized); }",
    "{ word *block = malloc(8); set(block, $v); x += *block; free(block); }",
    "if (round_number % 4001 == 0) longjmp(back, 1);"]
# $l holds in one late round. Most run the same instructions in every round.
FAULTS = ["look(row + ($l ? 4 : 3));", "if ($l) look(row + 4);", "look(heap + 3 + ($l));",
          "{ word *gone = dangling(a); if ($l) look(gone); }",
          "stale = dangling(a); look($l ? stale : &x);",
          "{ word *kept; { word inner = a; kept = same(&inner); } x++; if ($l) look(kept); }",
          "{ word late; if (!($l)) set(&late, a); look(&late); }"]
MAIN = """static void on_fault(int number) { _Exit(number); }
int main(void) {
   static word spare;
   if (%d) signal(SIGSEGV, on_fault);
   heap = calloc(4, sizeof *heap);
   for (round_number = 1; round_number < %d; round_number++) {
      escaped = &spare;
      if (!setjmp(back))
         total = total * 33 + f0(round_number, heap) + f1(round_number * 7, &spare);
   }
   printf("%%lx %%lx\\n", total, spare);
}
"""


def expand(template, dice, function, depth=0):
    """Calls go to later functions only, and seldom to the next ones, so that a round is short."""
    def fill(match):
        if match[1] == "f":
            return f"f{min(function + dice.randint(2, 12), FUNCTIONS)}"
        if match[1] == "n":
            return str(dice.randrange(4))
        if match[1] == "l":
            return f"round_number == {ROUNDS - dice.randint(1, 200)}"
        choices = {"v": VALUES, "p": POINTERS, "c": CONDITIONS, "s": STATEMENTS}[match[1]]
        return expand(dice.choice(choices[:4] if depth > 2 else choices), dice, function, depth + 1)
    return re.sub(r"\$(\w)", fill, template)


def write(seed, has_bounds):
    """Without the bounds of locals, a read past one gets whatever an earlier frame has left."""
    faults = [fault for fault in FAULTS if has_bounds or "row" not in fault]
    dice = random.Random(seed)
    text = PRELUDE + f"CALLED word f{FUNCTIONS}(word a, word *p) {{ return a + *p; }}\n"
    for function in reversed(range(FUNCTIONS)):
        lines = ["$s"] * dice.randint(1, 7) + ["{ word result = $f(x, $p); x += result; }"]
        lines += dice.choices(faults, k=int(dice.random() < 0.4))
        dice.shuffle(lines)
        body = "".join(f"   {expand(line, dice, function)}\n" for line in lines)
        text += (f"CALLED word f{function}(word a, word *p) {{\n{LOCALS}{body}"
                 f"   return x ^ y ^ parts.whole ^ {expand('$v', dice, function)};\n}}\n")
    return text + MAIN % (seed % 4 == 0, ROUNDS)


def reports_of(result):
    """Marks are numbered as areas are made, and a trace makes fewer."""
    return re.sub(r"^(--\d+--| The pointer has mark).*\n", "", result.log, flags=re.M)


def compare(program):
    native = support.check([program])
    cold = support.valgrind("-q", "--second-tier=no", program)
    hot = support.valgrind("-q", "--stats=yes", program)
    if re.search(r" 0 traces made", hot.stderr):
        return None
    if (native.status, native.stdout) != (hot.status, hot.stdout):
        return f"status {hot.status}; or the output differs\n{reports_of(hot)[:1000]}"
    lines = [reports_of(result).splitlines(True) for result in (cold, hot)]
    return "".join(difflib.unified_diff(*lines, "with no traces", "with traces", n=8))[:3000]


def try_seed(seed, keep):
    compiler, flags = hunt.setting(seed // 3)
    flags += ["-O0"] * (seed % 3 != 0)
    with tempfile.TemporaryDirectory() as temporary:
        program = Path(keep or temporary).resolve() / f"seed-{seed}"
        source = program.with_suffix(".c")
        source.write_text(write(seed, "-g0" not in flags))
        support.check([support.COMPILERS[compiler][0], *flags, source, "-o", program])
        return f"{source.name} | {compiler} {' '.join(flags)}", compare(program)


if __name__ == "__main__":
    sys.exit(hunt.run_seeds(__doc__, try_seed, 420))
