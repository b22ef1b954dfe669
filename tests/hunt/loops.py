#!/usr/bin/env python3
"""Generates correct loops that use every element of a few arrays, and not one more.

Optimisers move such loops' bases out of their arrays, index one array from another, and widen
their loads. Csmith's loops are too short for that."""
import random
import sys

import hunt

FUNCTIONS = 30
PRELUDE = """#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#define OPAQUE __attribute__((noinline, weak))
unsigned long sum;
#ifdef __cplusplus /* a destructor changes how calls are compiled */
struct Guard { ~Guard() { sum++; } };
#define GUARD Guard guard;
#else
#define GUARD
#endif
OPAQUE long opaque(long number) { return number; }
OPAQUE void fill(void *start, size_t size) {
   for (size_t i = 0; i < size; i++) ((volatile char *)start)[i] = 1 + (i * 7 + sum) % 61;
}
OPAQUE void look(const void *start, size_t size) {
   for (size_t i = 0; i < size; i++) sum = sum * 31 + ((const volatile char *)start)[i];
}
typedef struct { char *start, *end; } Span;
/* A compiler that sees all of a callee keeps more in registers across the call. */
#define CALLEES(linkage, name)                                                  \\
   linkage void name##_up(char *p, char *end) { while (p != end) sum += *p++; } \\
   linkage void name##_down(char *start, char *p) { while (p != start) sum += *--p; } \\
   linkage void name##_from_end(char *end, long size) { sum += end[-1] + end[-size]; } \\
   linkage void name##_spans(Span *spans, int count) {                          \\
      while (count--) sum += *spans[count].start + spans[count].end[-1];        \\
   }
CALLEES(OPAQUE, far)
CALLEES(static __attribute__((noinline)), near)
CALLEES(static inline, inlined)
"""
ELEMENTS = ["unsigned char", "unsigned short", "unsigned", "unsigned long"]
HOMES = ["{id}_element {id}[{count}];"] * 5 + ["static {id}_element {id}[{count}];"] * 2 + [
    "static __thread {id}_element {id}[{count}];", "{id}_element {id}[opaque({count})];",
    "{id}_element *{id} = ({id}_element *)malloc(sizeof *{id} * {count});"]
# An array's element, and its numbers by their position.
RECORDS = [("struct {{ {type} m[{stride}]; }}", "{id}[{position}].m[{stride} - 1]"),
           ("struct {{ {type} m[{stride}]; }}", "{id}[{position}].m[i % {stride}]"),
           ("__typeof__({type}[{stride}])", "{id}[{position}][i % {stride}]")]
# Each has i go through first <= i < end.
HEADS = ["for ({index} i = {first}; i < {end}; i++)", "for ({index} i = {first}; i != {end}; i++)",
         "for ({index} i = {end}; i-- > {first};)",
         "for ({index} j = {end}, i = j - 1; j > {first}; j--, i--)"]
BODIES = ["{a} = {b} + {c};", "{a} = {b};", "total += {a} * {b} + {c};", "{a} = i;",
          "if ({b} & 1) {a} = {c};", "{a} = {b} > {c} ? {b} : {c};",
          "{{ unsigned long t = {a}; {a} = {b}; {b} = t; }}", "{a} += {c};",
          "if (!{a}) {{ total = i; break; }}", "{{ if ({a} == 99) break; total += {b}; }}",
          "{{ if (!{a} || {b} == 99) break; {c} = 3; }}",
          "{{ look(&{a}, 1); {b} ^= {c}; }}",
          "for (int k = 0; k < 3; k++) {a} += {b} >> k;"]
# These end at a sentinel, so the compiler does not know how much may be read.
WALKS = ["for ({type} *p = {name}; *p; p++) total += *p;",
         "{{ long i = 0; while ({name}[i]) i++; total += i; }}",
         "for (long i = 0, n = opaque(9999); i < n; i++) if (!{name}[i]) {{ total += i; break; }}",
         "for (int i = 0, n = opaque(9999); i < n && {name}[i]; i++) total += {name}[i];",
         "for ({type} *p = {name} + {length}; p != {name};) total += *--p;",
         "for ({type} *p = {name}, *q = p + {length} - 1; p < q; p++, q--) *p ^= *q;"]
# Each letter stands for an array, and its capital for that array's end.
CALLS = ["sum += !memchr({a}, 77, {A} - {a});", "sum += write(-1, {a}, {A} - {a});",
         "{callee}_up({a}, {A});", "{callee}_down({a}, {A});", "{callee}_from_end({A}, {A} - {a});",
         "{{ Span spans[] = {{{{{a}, {A}}}, {{{b}, {B}}}}}; {callee}_spans(spans, opaque(2)); }}",
         "{callee}_down(sum & 1 ? {a} : {b}, sum & 1 ? {A} : {B});",
         "for (int k = 0; k < opaque(2); k++) {callee}_down(k ? {a} : {b}, k ? {A} : {B});",
         "{{ char *p = {A}, *q = {B}; for (long k = opaque(3); k--;) "
         "{{ char *t = p; p = q; q = t; {callee}_from_end(p, 1); }} }}"]


class Function:
    def __init__(self, generator):
        self.random = generator
        self.count = generator.choice([2, 3, 5, 8, 13, 16, 31, 40, 64, 67, 130])
        self.first = generator.choice([0, 0, 1, 2, 7, 100])
        self.arrays = [self.array(name) for name in "abc"]

    def array(self, name):
        stride = self.random.choice([1, 1, 1, 2, 3, 4])
        last = self.first + self.count - 1
        position = self.random.choice([f"(i - {self.first})"] * 3 + [f"({last} - i)"])
        words = {"id": name, "type": self.random.choice(ELEMENTS), "stride": stride,
                 "position": position}
        if self.random.random() < 0.7:
            length = (self.count - 1) * stride + 1
            return {**words, "name": name, "element": words["type"], "count": length,
                    "length": length, "use": f"{name}[{position} * {stride}]"}
        element, use = (form.format(**words) for form in self.random.choice(RECORDS))
        return {**words, "name": f"(({words['type']} *){name})", "element": element,
                "count": self.count, "length": self.count * stride, "use": use}

    def call(self):
        words = {"callee": self.random.choice(["far", "near", "inlined"])}
        for letter, array in zip("ab", self.random.sample(self.arrays, 2)):
            words[letter] = "(char *){name}".format(**array)
            words[letter.upper()] = "(char *)({name} + {length})".format(**array)
        return self.random.choice(CALLS).format(**words)

    def loop(self):
        if self.random.random() < 0.25:
            array = self.random.choice(self.arrays)
            return ("fill({name}, sizeof *{name} * {length}); {name}[opaque({length} - 1)] = 0;\n"
                    + self.random.choice(WALKS)).format(**array)
        end = self.first + self.count
        head = self.random.choice(HEADS).format(
            index=self.random.choice(["int", "long", "unsigned", "size_t"]), first=self.first,
            end=self.random.choice([end, "end"]))
        uses = [array["use"] for array in self.random.sample(self.arrays, 3)]
        return f"{head} {self.random.choice(BODIES).format(**dict(zip('abc', uses)))}"

    def source(self, name):
        def for_each(form):
            return [form.format(**array) for array in self.arrays]

        lines = [f"unsigned long total = 0; long end = opaque({self.first + self.count});"]
        lines += for_each("typedef {element} {id}_element;") + ["GUARD"]
        lines += [self.random.choice(HOMES).format(**array) for array in self.arrays]
        lines += for_each("fill({name}, sizeof *{name} * {length});")
        lines += [self.random.choice([self.loop, self.loop, self.call])()
                  for _ in range(self.random.randint(1, 4))]
        lines += for_each("look({name}, sizeof *{name} * {length});")
        return f"OPAQUE void {name}(void) {{\n" + "\n".join(lines) + "\nsum += total;\n}\n"


def write(seed):
    generator = random.Random(seed)
    names = [f"f{index}" for index in range(FUNCTIONS)]
    calls = " ".join(f"{name}();" for name in names * 2)
    text = PRELUDE + "".join(Function(generator).source(name) for name in names)
    text += f'int main(void) {{ {calls} printf("%lu\\n", sum); }}\n'
    return generator.choice([".c", ".cpp"]), text


if __name__ == "__main__":
    sys.exit(hunt.run_generator(__doc__, write))
