#!/usr/bin/env python3
"""Generates correct functions whose variables and unnamed temporaries can share stack memory.

Debug information describes only the variables, and Csmith makes no temporaries."""
import random
import sys

import hunt

FUNCTIONS = 60
PRELUDE = """#include <stdio.h>
#define OPAQUE __attribute__((noinline, weak))
#define INLINED static inline __attribute__((always_inline))
unsigned sum;
OPAQUE void fill(void *start, size_t size) {
   for (size_t i = 0; i < size; i++) ((volatile char *)start)[i] = (char)i;
}
OPAQUE void look(const void *start, size_t size) {
   for (size_t i = 0; i < size; i++) sum = sum * 31 + ((const volatile char *)start)[i];
}
"""
EACH_TYPE = """typedef struct {{ {element} a[{length}]; }} {name};
OPAQUE {name} make_{name}(void) {{ {name} made; fill(&made, sizeof made); return made; }}
OPAQUE void take_{name}({name} given) {{ look(&given, sizeof given); }}
INLINED void inlined_{name}(void) {{ {name} own; fill(&own, sizeof own); look(&own, sizeof own); }}
INLINED void inlined_take_{name}({name} given) {{ look(&given, sizeof given); }}
"""
EACH_CLASS = """struct Class{name} {{
   {name} member;
   OPAQUE Class{name}() {{ fill(&member, sizeof member); }}
   ~Class{name}() {{ look(&member, sizeof member); }}
}};
"""
COMMON = ["take_{name}(make_{name}());", "look(make_{name}().a, sizeof({name}));",
          "inlined_{name}();", "inlined_take_{name}(make_{name}());", "make_{name}();"]
TEMPORARIES = {
    ".c": COMMON + ["look(&({name}){{{{1}}}}, sizeof({name}));",
                    "look(({element}[{length}]){{[{length} - 1] = sum}}, sizeof({name}));",
                    "fill(({element}[{length}]){{0}}, sizeof({name}));"],
    ".cpp": COMMON + ["Class{name}();", "look(Class{name}().member.a, sizeof({name}));",
                      "{{ const {name} &bound = make_{name}(); look(&bound, sizeof bound); }}"],
}


class Program:
    def __init__(self, seed, suffix):
        self.random = random.Random(seed)
        self.suffix = suffix
        self.names = 0
        # Sizes near each other, since a slightly longer temporary is the hardest to notice.
        around = self.random.choice([12, 24, 40, 64, 100, 300])
        elements = self.random.choices([("char", 1), ("short", 2), ("int", 4), ("long", 8)], k=8)
        self.types = [{"name": f"T{index}", "element": element,
                       "length": max(1, (around + self.random.randint(-12, 20)) // size)}
                      for index, (element, size) in enumerate(elements)]

    def block(self, depth, visible):
        lines = []
        for _ in range(self.random.randint(0, 2)):
            self.names += 1
            form = self.random.choice(["{name} v{0};", "{element} v{0}[{length}];"])
            lines.append(form.format(self.names, **self.random.choice(self.types)))
            visible = [*visible, f"v{self.names}"]
        lines += [self.statement(depth, visible) for _ in range(self.random.randint(1, 3))]
        return "{\n" + "\n".join(lines) + "\n}"

    def statement(self, depth, visible):
        choice = self.random.random()
        if depth and choice < 0.4:
            form = self.random.choice(["{}", "if (way & 1) {} else {}", "if (way & 2) {}",
                                       "for (int i = 0; i < way; i++) {}"])
            return form.format(self.block(depth - 1, visible), self.block(depth - 1, visible))
        if visible and choice < 0.5:
            return ("fill(&{0}, sizeof {0}); for (size_t i = 0; i < sizeof {0}; i++) "
                    "sum += ((volatile char *)&{0})[i];").format(self.random.choice(visible))
        if visible and choice < 0.7:
            return "fill(&{0}, sizeof {0}); look(&{0}, sizeof {0});".format(
                self.random.choice(visible))
        return self.random.choice(TEMPORARIES[self.suffix]).format(**self.random.choice(self.types))

    def source(self):
        each = EACH_TYPE + EACH_CLASS * (self.suffix == ".cpp")
        parts = [PRELUDE, *(each.format(**kind) for kind in self.types)]
        parts += [f"OPAQUE void f{index}(int way) {self.block(2, [])}"
                  for index in range(FUNCTIONS)]
        calls = " ".join(f"f{index}(way);" for index in range(FUNCTIONS))
        parts.append(f"int main(void) {{\nfor (int way = 0; way < 4; way++) {{ {calls} }}\n"
                     'printf("%u\\n", sum);\n}\n')
        return "\n".join(parts)


def write(seed):
    suffix = random.Random(seed).choice([".c", ".cpp"])
    return suffix, Program(seed, suffix).source()


if __name__ == "__main__":
    sys.exit(hunt.run_generator(__doc__, write))
