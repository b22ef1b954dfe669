#!/usr/bin/env python3
"""Generates correct C and C++ that tempts the check of scopes in optimised code: blocks that end
alike, loads that can be folded past a block's end, and temporaries that take over a slot."""
import random
import sys

import hunt

FUNCTIONS = 60
PRELUDE = """#include <alloca.h>
#include <stdio.h>
#include <string.h>
#define OPAQUE __attribute__((noinline))
#define INLINED static inline __attribute__((always_inline))
struct Text { char bytes[40]; };
struct Context { const char *text; };
unsigned long sum;
const char *noted = "noted", *volatile shown = "shown";
OPAQUE char *fill(char *to, int size) {
   memset(to, 'a' + sum % 7, size); to[size - 1] = 0; return to;
}
OPAQUE int look(const char *text) { sum = sum * 31 + strlen(text); return sum & 1; }
OPAQUE void flush(void) { look(noted); }
OPAQUE void run(const struct Context *context) { look(context->text); }
OPAQUE void tick(void) { sum++; }
OPAQUE struct Text make(int size) { struct Text text; fill(text.bytes, size); return text; }
OPAQUE void take(const struct Text *text) { look(text->bytes); }
OPAQUE void clean_up(const char **text) { look(*text); }
OPAQUE void wipe(char (*text)[24]) { look(*text); }
static inline void peek(const char **text) { sum += **text; look(*text); }
INLINED struct Text remake(int size) {
   struct Text text; take((fill(text.bytes, size), &text)); return text;
}
INLINED int shout(int size) { char own[16]; return look(fill(own, size)); }
INLINED char first(int size) { char own[32]; return fill(own, size)[1]; }
INLINED void either(const char *text, int way) {
   if (way) { char own[12]; text = fill(own, 12); look(text); } else look(text);
}
#define RUN(what) do { context.text = (what); run(&context); } while (0)
"""
CXX_PRELUDE = """#include <string>
struct Guard { const char *text; ~Guard() { look(text); } };
struct Holder { const char *text; OPAQUE ~Holder() { look(text); } };
struct Own { char bytes[8] = "own"; const char *self = bytes; ~Own() { tick(); look(self); } };
OPAQUE void hold(const Own &own) { look(own.self); }
OPAQUE std::string label(int size) { if (sum % 61 == 0) throw size; return std::string(size, 'x'); }
"""

# Each pointer, and the statements that follow it.
POINTERS = {
    "p": ["look(p);", "sum += strlen(p);", "sum += p[1];", "kept = p[2];", "sum += look(p);",
          "if (look(p)) tick();", "for (int i = 0; p[i]; i++) sum += p[i];", "either(p, way & 4);"],
    "noted": ["flush();", "look(noted);", "sum += *noted;"],
    "shown": ["look(shown);", "kept = shown[1];"],
    "context.text": ["run(&context);"],
}
# {b} is a live buffer with a string in it.
ON_BUFFER = ["look({b});", "look(fill({b}, 6));", "RUN({b});", "kept = {b}[way & 3];",
             "sum += *fill({b}, 5);", 'snprintf({b}, 8, "%d", way + 1000);',
             "const char *{new} __attribute__((cleanup(clean_up))) = {b};",
             "const char *{new} __attribute__((cleanup(peek))) = {b};"]
ANYWHERE = ["tick();", "sum += kept;", "sum += shout(7);", "kept = first(9);", "look(other);",
            "{{ struct Text {new} = remake(9); take(&{new}); }}",
            "{{ char {new}[24] __attribute__((cleanup(wipe))); fill({new}, 24); }}",
            "{{ char {new}[40]; look(fill({new}, 40)); }}"]
ONLY_IN = {
    ".c": ["look(make(40).bytes);", "look(remake(33).bytes);", 'take(&(struct Text){{"literal"}});',
           "look(fill((char[36]){{0}}, 36));", "look(fill((char *)alloca(40), 40));"],
    ".cpp": ["look(make(40).bytes);", "take(&static_cast<const Text &>(remake(33)));",
             "look(label(15).c_str());", "kept = label(4)[2];", "sum += label(3).c_str()[1];",
             'look((std::string("ab") + other).c_str());', "Guard {new}{{other}};",
             "const std::string &{new} = label(9); look({new}.c_str());",
             "hold(Own());", "Own();", "look(other), tick();",
             "look(way & 2 ? label(3).c_str() : other);"],
}
STALE = 99


class Writer:
    """`depths` has, for each pointer, the deepest block that it may point into."""

    def __init__(self, seed, suffix):
        self.rng, self.names = random.Random(seed), 0
        self.is_cxx = suffix == ".cpp"
        # A small choice makes like code likely.
        self.anywhere = self.rng.sample(ANYWHERE + ONLY_IN[suffix], 5)
        self.on_buffer = self.rng.sample(
            ON_BUFFER + ["Guard {new}{{{b}}};", "Holder {new}{{{b}}};"] * (suffix == ".cpp"), 4)

    def fill(self, template, buffer=""):
        self.names += 1
        return template.format(b=buffer, new=f"n{self.names}")

    def use(self, depths):
        valid = [name for name, depth in depths.items() if depth != STALE]
        if valid and self.rng.random() < 0.7:
            return self.rng.choice(POINTERS[self.rng.choice(valid + ["p"] * 3 * ("p" in valid))])
        return self.fill(self.rng.choice(self.anywhere))

    def simple(self, depths, buffers):
        dice, name = self.rng.random(), self.rng.choice(["p", "p", *POINTERS])
        if dice < 0.35:
            depth, target = self.rng.choice([(0, "other"), *buffers, *buffers[-1:] * 2])
            depths[name] = depth
            if depth and dice < 0.1:
                return f"{name} = fill({target}, 7);"
            return f"{name} = {target};"
        if dice < 0.55 and buffers:
            template = self.rng.choice(self.on_buffer)
            if "RUN" in template:
                depths["context.text"] = buffers[-1][0]
            return self.fill(template, buffers[-1][1])
        return self.use(depths)

    def opening(self, depths, buffers, depth, has_buffer):
        """The statements of a block, without its tail."""
        lines = []
        if has_buffer:
            self.names += 1
            name, size = f"n{self.names}", self.rng.choice([8, 24, 33, 40])
            buffers = [*buffers, (depth, name)]
            lines = self.rng.choice([[f"char {name}[{size}];", f"fill({name}, {size});"],
                                     [f'char {name}[{size}] = "seven..";']])
        for _ in range(self.rng.randrange(4 if has_buffer else 2)):
            lines += self.statement(depths, buffers, depth)
        return lines, buffers

    def pair(self, depths, buffers, depth):
        """Two ways through, which end in the same statements."""
        states = [dict(depths), dict(depths)]
        (one, own), (other, theirs) = (
            self.opening(state, buffers, depth + 1, has_buffer)
            for state, has_buffer in zip(states, [True, self.rng.random() < 0.3]))
        if self.rng.random() < 0.4:
            template = self.rng.choice(["look({b});", "sum += strlen({b});", "RUN({b});"])
            for lines, state, live in (one, states[0], own), (other, states[1], theirs):
                level, target = live[-1] if live is not buffers else (0, "other")
                lines.append(self.fill(template, target))
                state["context.text"] = max(level, state["context.text"])
        depths.update({name: max(state[name] for state in states) for name in depths})
        tail = [self.use(depths) for _ in range(self.rng.randrange(3))]
        again = " = ".join(POINTERS)
        if self.is_cxx and self.rng.random() < 0.2:
            one.append("hold(Own());")
            other += self.rng.choice([["tick();"], []]) + ["look(other);"]
        way = f"way & {1 << self.rng.randrange(4)}"
        one, other = ["{", *one, *tail, "}"], ["{", *other, *tail, "}"]
        return self.rng.choice([
            [f"if ({way})", *one, "else", *other], [f"if ({way})", *other, "else", *one],
            [f"if ({way})", *one[:-1], "return kept;", "}", *other],
            [*one, "for (int i = 0; i < way % 3; i++)", "{", f"{again} = other;", *tail, "}"],
            ["switch (way % 3) {", "case 1:", *one, "break;", "default:", *other, "}"]])

    def statement(self, depths, buffers, depth):
        dice = self.rng.random() if depth < 3 else 1
        if dice > 0.5 - depth * 0.1:
            return [self.simple(depths, buffers)]
        if dice < 0.3 - depth * 0.07:
            lines = self.pair(depths, buffers, depth)
        else:
            before = dict(depths)
            head = self.rng.choice(["", "if (way & 8)", "for (int i = 0; i < way % 4; i++)"])
            if head.startswith("for"):
                depths.update(dict.fromkeys(depths, STALE))
            lines = [head, "{", *self.opening(depths, buffers, depth + 1, True)[0], "}"]
            depths.update({name: max(depths[name], before[name]) for name in depths})
        depths.update({name: STALE for name in depths if depths[name] > depth})
        return lines

    def function(self, number):
        depths = dict.fromkeys(POINTERS, 0)
        lines = [line for _ in range(self.rng.randint(1, 4))
                 for line in self.statement(depths, [], 0)]
        return self.rng.choice(["\n"] * 5 + [" "]).join([
            f"OPAQUE int f{number}(const char *p, const char *other, int way) {{",
            "struct Context context = {other}; int kept = 0; noted = shown = other;",
            *lines, "return kept;", "}"])


def write(seed):
    suffix = ".cpp" if seed // 2 % 3 == 0 else ".c"
    writer = Writer(seed, suffix)
    call = 'sum += f{}("parameter", "the other", way);'
    if suffix == ".cpp":
        call = "try {{ " + call + " }} catch (int) {{ sum++; }}"
    return suffix, "\n".join([
        PRELUDE, CXX_PRELUDE * (suffix == ".cpp"), *map(writer.function, range(FUNCTIONS)),
        "int main(void) { for (int way = 0; way < 16; way++) {",
        *map(call.format, range(FUNCTIONS)), '} printf("%lu\\n", sum); }'])


def setting(number):
    level = ["-O2", "-O3", "-Os", "-O2", "-O1", "-Og", "-O2 -flto"][number % 7]
    flags = [level, hunt.HARDENING[number % 5 % 2], "-fno-pie -no-pie" * (number % 11 == 0)]
    return ["gcc", "clang"][number % 2], " ".join(["-g", "-w", *flags]).split()


if __name__ == "__main__":
    sys.exit(hunt.run_generator(__doc__, write, setting))
