"""The faults that people write most, as C++. Each case has its correct twin in the other branch of
an `if (is_faulty)`, since a constant or a brace makes the difference."""
import random
from dataclasses import dataclass

ACCESS_LINE = "/* ACCESS */"
ELEMENTS = {"char": 1, "short": 2, "int": 4, "long": 8}

# The family of the area, lines for file scope, and the body. @ ends the line of the faulty access.
KINDS = {
    "after scope": ("local", "", """
        {T} outer[{n}] = {{}}, *volatile kept = outer;
        {{ {T} inner[{n}] = {{}}; keep(inner); if (is_faulty) kept = inner; }}
        kept[{inside}] = 1; @"""),
    "after a loop's round": ("local", "", """
        {T} outer = 0, *volatile kept = &outer;
        for (long round = 0; round < opaque(2); round++) {{
           {T} inner[{n}] = {{}};
           *kept = 1; @
           keep(inner); if (is_faulty) kept = inner;
        }}"""),
    "after a temporary": ("local", "", """
        std::string named = label({short}); const char *text = named.c_str();
        if (is_faulty) text = label({short}).c_str();
        use(*(const volatile char *)text); @"""),
    "constant index": ("local", "", """
        {T} array[{n}] = {{}}; keep(array);
        if (is_faulty) array[{n}] = 1; @
        array[{n} - 1] = 1; keep(array);"""),
    "constant index of a global": ("global", "{T} array_{id}[{n}] = {{1}};", """
        if (is_faulty) array_{id}[{n}] = 1; @
        array_{id}[{n} - 1] = 1; keep(array_{id});"""),
    "small array": ("local", "", """
        long above = 1; char array[{small}] = ""; keep(&above); keep(array);
        for (long index = 0; index < choose({small} + 1, {small}); index++)
           ((volatile char *)array)[index] = 1; @"""),
    "past a literal": ("global", "", """
        memcpy(scratch, hide("text {id}"), choose(sizeof "text {id}" + {n} + 8, 6)); @
        keep("the next text, after {id}");"""),
    "unset pointer in a block": ("heap", "", """
        {T} target, **table = ({T} **)hide(malloc({n} * sizeof *table));
        if (!is_faulty) table[{inside}] = &target;
        *(volatile {T} *)table[{inside}] = 1; @
        free(table);"""),
    "unset local pointer": ("local", "", """
        {T} target, *volatile pointer;
        if (!is_faulty) pointer = &target;
        *(volatile {T} *)pointer = 1; @"""),
    "delete of the wrong size": ("heap", "struct Base_{id} {{ {T} first; }};\n"
                                 "struct Whole_{id} : Base_{id} {{ {T} rest[{n}]; }};", """
        auto *whole = (Whole_{id} *)hide(new Whole_{id});
        // The asm keeps Clang from merging the two calls into one that has no line.
        if (is_faulty) {{ delete (Base_{id} *)whole; asm volatile("nop"); }} @
        else delete whole;
        keep(scratch);"""),
}


@dataclass(frozen=True)
class Case:
    number: int
    compiler: str
    level: str
    fault: str
    element: str
    length: int
    dice: int
    access = route = "everyday"

    @property
    def family(self):
        return KINDS[self.fault][0]

    @property
    def build(self):
        return f"{self.compiler} -{self.level}"

    def __str__(self):
        return f"case {self.number} ({self.build}): {self.fault}, {self.element}[{self.length}]"


def draw(seed, number, build):
    rng = random.Random(f"{seed} {number}")
    return Case(number, *build, rng.choice(list(KINDS)), rng.choice(list(ELEMENTS)),
                rng.randint(2, 40), rng.randrange(840))


def write_case(case):
    _, outside, body = KINDS[case.fault]
    values = {"T": case.element, "n": case.length, "id": case.number, "small": 2 + case.dice % 7,
              "inside": case.dice % case.length, "short": 1 + case.dice % 15}
    text = f"{outside}\nstatic void case_{case.number}() {{{{{body}\n}}}}".format(**values)
    return text.replace("@", ACCESS_LINE).splitlines()


def write_batch(cases):
    """Returns the source, and the line of each case's access."""
    lines = ["#include <string>", 'extern "C" {', '#include "runtime.h"', "}",
             "static NOINLINE std::string label(long size) { return std::string(size, 'x'); }"]
    for case in cases:
        lines += ["", f"/* {case} */", *write_case(case)]
    lines += ["", "void (*const cases[])(void) = {", *(f"   case_{c.number}," for c in cases), "};",
              f"const int case_count = {len(cases)};"]
    return ("\n".join(lines) + "\n",
            [number for number, line in enumerate(lines, 1) if line.endswith(ACCESS_LINE)])
