#!/usr/bin/env python3
"""Generates correct functions that walk the bytes of scalars, structs and arrays, and then give
their neighbours to the kernel, to the C library or to other functions.

An optimiser knows that the end of one local is the start of the next, and may reuse the pointer."""
import random
import sys

import hunt

FUNCTIONS = 60
PRELUDE = """#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <fcntl.h>
#define OPAQUE __attribute__((noinline, weak))
#define BYTES(x) ((unsigned char *)&(x))
unsigned long sum;
int zeros, sink;
OPAQUE void look(const void *start, size_t size) {
   for (size_t i = 0; i < size; i++) sum = sum * 31 + ((const volatile char *)start)[i];
}
static __attribute__((noinline)) void set(void *start, size_t size) {
   while (size--) ((volatile char *)start)[size] = size + sum;
}
void *volatile kept;
"""
TYPES = ["char {0}", "short {0}", "int {0}", "long {0}", "long {0}", "double {0}", "int {0}[2]",
         "char {0}[4]", "char {0}[8]", "short {0}[3]", "long {0}[2]", "struct {{ int a, b; }} {0}",
         "struct {{ long a, b, c; }} {0}", "struct {{ char a[3]; }} {0}", "__int128 {0}"]
WALKS = ["for (size_t i = 0; i < sizeof {a}; i++) sum += ((volatile char *)&{a})[i];",
         "for (size_t i = 0; i < sizeof {a} && i < sizeof {b}; i++)"
         " ((volatile char *)&{b})[i] = BYTES({a})[i];",
         "for (unsigned char *p = BYTES({a}); p != BYTES({a}) + sizeof {a}; p++)"
         " sum = sum * 33 ^ *p;",
         "for (unsigned char *p = BYTES({a}); p < BYTES({a}) + sizeof {a}; p++)"
         " *(volatile char *)p = sum++;",
         "for (size_t i = sizeof {a}; i--;) sum = sum * 7 + ((volatile char *)&{a})[i];",
         "for (size_t i = 0; i < sizeof {a}; i++) look(BYTES({a}) + i, 1);"]
USES = ["sum += read(zeros, &{a}, sizeof {a});", "sum += write(sink, &{a}, sizeof {a});",
        "look(&{a}, sizeof {a});", "set(&{a}, sizeof {a});",
        "sum += strnlen((char *)&{a}, sizeof {a});",
        "sum += !memchr(&{a}, sum, sizeof {a} - (sum & 1));",
        'snprintf((char *)&{a}, sizeof {a}, "%lu", sum);', "kept = &{a}; look(kept, sizeof {a});",
        "sum += fread(&{a}, 1, sizeof {a}, stdin);"]


def function(generator, name):
    names = [f"v{index}" for index in range(generator.randint(2, 6))]
    lines = [f"{generator.choice(TYPES).format(each)} = {{0}};" for each in names]
    for _ in range(generator.randint(1, 4)):
        for forms in WALKS, USES:
            a, b = generator.sample(names, 2)
            lines.append(generator.choice(forms).format(a=a, b=b))
    return f"OPAQUE void {name}(void) {{\n" + "\n".join(lines) + "\n}\n"


def write(seed):
    generator = random.Random(seed)
    names = [f"f{index}" for index in range(FUNCTIONS)]
    calls = " ".join(f"{name}();" for name in names * 2)
    text = PRELUDE + "".join(function(generator, name) for name in names)
    text += ('int main(void) { zeros = open("/dev/zero", O_RDONLY);'
             ' sink = open("/dev/null", O_WRONLY);\n'
             f'{calls} printf("%lu\\n", sum); }}\n')
    return generator.choice([".c", ".cpp"]), text


if __name__ == "__main__":
    sys.exit(hunt.run_generator(__doc__, write))
