#!/usr/bin/env python3
"""Generates correct C++ whose destructors, handlers and coroutines use locals and temporaries up to
the last moment of their lives."""
import random
import sys

import hunt

FUNCTIONS = 25
PRELUDE = """#include <coroutine>
#include <cstdio>
#include <functional>
#include <new>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>
#define OPAQUE __attribute__((noinline))
unsigned long sum;
OPAQUE void look(const int *value) { sum = sum * 31 + *value; }
OPAQUE void look(std::string_view text) { for (char each : text) sum = sum * 31 + each; }
OPAQUE std::string label(int size) { return std::string(size, 'x'); }
OPAQUE void may_throw(int way) { if (way) throw way; }
struct Guard {
   const int *watched; int own = 3; const int *self = &own;
   explicit Guard(const int *value) : watched(value) {}
   ~Guard() { look(watched); look(self); }
   explicit operator bool() const { return true; }
};
struct Pair { Guard first, second; };
template <class F> struct Finally { F act; ~Finally() { act(); } };
template <class F> Finally(F) -> Finally<F>;
OPAQUE void take(Guard given, std::string text) { look(given.self); look(text); }
__attribute__((always_inline)) inline std::string inlined(int size) {
   std::string made(size, 'y'); { int more = 1; look(&more); } return made;
}
__attribute__((always_inline)) inline void filled(int *cells, int count) {
   for (int i = 0; i < count; i++) cells[i] = i;
}
static void clean_up(const int **value) { look(*value); }
struct Task {
   struct promise_type {
      using Handle = std::coroutine_handle<promise_type>;
      Task get_return_object() { return {Handle::from_promise(*this)}; }
      std::suspend_always initial_suspend() { return {}; }
      std::suspend_always final_suspend() noexcept { return {}; }
      void return_void() {}
      void unhandled_exception() {}
   };
   std::coroutine_handle<promise_type> handle;
   void run() { while (!handle.done()) handle.resume(); handle.destroy(); }
};
"""

# {v} is a live int, {new} a fresh name, and {way} a condition.
STATEMENTS = [
    "look(&{v});",
    "Guard {new}(&{v});",
    "const Guard &{new} = Guard(&{v}); look({new}.self);",
    "auto &&{new} = label(5); look({new});",
    "look(Guard(&{v}).self);",
    "look(label(3).c_str()), look(label(4) + label(20));",
    "look({way} ? label(2) : label(3));",
    "if ({way} && Guard(&{v})) look(&{v});",
    "take(Guard(&{v}), label(7));",
    "(Guard(&{v}), may_throw({way} && way % 3 == 0));",
    "Pair {new}{{Guard(&{v}), (may_throw({way} && way % 5 == 0), Guard(&{v}))}};",
    "Guard {new}[2] = {{Guard(&{v}), Guard(&{v})}};",
    "Finally {new}{{[&] {{ look(&{v}); }}}};",
    "std::function<void()> {new} = [&] {{ look(&{v}); }}; {new}();",
    "std::string {new} = inlined(4); look({new}.c_str());",
    "std::string {new} = label(2), *{new}p = &{new}; {new}.~basic_string(); "
    "new (&{new}) std::string(\"ab\"); look(*{new}p);",
    "std::ostringstream {new}; std::ostream *{new}p = &{new}; *{new}p << {v}; look({new}.str());",
    "for (const std::string &{new} : {{label(1), label(2)}}) look({new});",
    "for (int {new} : std::vector<int>{{1, {v}}}) look(&{new});",
    "auto [{new}a, {new}b] = std::pair(label(2), {v}); look({new}a); look(&{new}b);",
    "const int *{new} __attribute__((cleanup(clean_up))) = &{v};",
    "{v} += ({{ int {new}[20] = {{1}}; look({new}); {new}[0]; }});",
    "may_throw({way} && way % 7 == 0);",
    "{{ int {new}[8]; filled({new}, 8); look({new}); }} "
    "{{ int {new}[24]; filled({new}, 24); look({new} + 23); }}",
    "look(inlined(20));",
]
BLOCKS = [
    "{{ {body} }}",
    "if ({way}) {{ {body} }}",
    "if (Guard {new}{{&{v}}}; {way}) {{ {body} }} else look({new}.self);",
    "for (int {new} = 0; {new} < 2; {new}++) {{ {body} if ({way}) continue; look(&{new}); }}",
    "while (Guard {new}{{&{v}}}) {{ {body} break; }}",
    "do {{ {body} if ({way}) break; look(&{v}); }} while (0);",
    "switch (way & 3) {{ case 0: {{ {body} }} case 1: look(&{v}); }}",
    "{{ {{ {body} if ({way}) goto {new}; }} look(&{v}); {new}:; }}",
    "try {{ {body} }} catch (const int &{new}) {{ look(&{new}); look(&{v}); }}",
    "try {{ may_throw({way}); }} catch (...) {{ {body} }}",
]


class Writer:
    def __init__(self, seed):
        self.rng, self.names = random.Random(seed), 0
        # Optimising Clang keeps this temporary's address on the stack from one resumption to the
        # next, which is a fault of its own.
        compiler, flags = setting(seed)
        self.also_in_coroutines = STATEMENTS[5:6] * (compiler == "gcc" or "-O0" in flags)

    def fill(self, template, live, body=""):
        self.names += 1
        return template.format(v=self.rng.choice(live), new=f"n{self.names}", body=body,
                               way=f"(way & {1 << self.rng.randrange(4)})")

    def block(self, live, depth, in_coroutine):
        self.names += 1
        live = [*live, f"n{self.names}"]
        lines = [f"int {live[-1]} = way; look(&{live[-1]});"]
        for _ in range(self.rng.randint(1, 4)):
            if depth and self.rng.random() < 0.5:
                template = self.rng.choice(BLOCKS[:4] if in_coroutine else BLOCKS)
                lines.append(self.fill(template, live, self.block(live, depth - 1, in_coroutine)))
            elif in_coroutine:
                # The others meet faults in the compilers' own coroutines.
                choice = STATEMENTS[:5] + self.also_in_coroutines
                lines.append(self.fill(self.rng.choice(choice), live))
                lines += ["co_await std::suspend_always();"] * self.rng.randrange(2)
            else:
                lines.append(self.fill(self.rng.choice(STATEMENTS), live))
        if self.rng.random() < 0.1:
            lines.append(self.fill(f"if ({{way}}) {'co_' * in_coroutine}return;", live))
        return "\n".join(lines)


def write(seed):
    writer, lines, calls = Writer(seed), [PRELUDE], []
    for number in range(FUNCTIONS):
        in_coroutine = number % 6 == 5
        body = writer.block([], 3, in_coroutine) + "co_return;" * in_coroutine
        lines.append(f"OPAQUE {'Task' if in_coroutine else 'void'} f{number}(int way) {{ {body} }}")
        calls.append(f"try {{ f{number}(way){'.run()' * in_coroutine}; }} catch (int) {{}}")
    lines += ["int main() { for (int way = 0; way < 16; way++) {", *calls,
              '} printf("%lu\\n", sum); }']
    return ".cpp", "\n".join(lines)


def setting(number):
    """Half are unoptimised, since that code has checks of its own."""
    compiler, flags = hunt.setting(number)
    return compiler, [*flags, "-std=c++20", *["-O0", "-g"] * (number % 4 < 2)]


if __name__ == "__main__":
    sys.exit(hunt.run_generator(__doc__, write, setting))
