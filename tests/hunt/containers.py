#!/usr/bin/env python3
"""Generates correct C++ that works on standard containers, and runs it under the tool.

Half of a program's functions are built with -O0, and half are optimised. They grow, shrink, swap
and move the same containers, and pass each other iterators and pointers that stay valid."""
import random
import sys
import tempfile
from pathlib import Path

import hunt
from hunt import support

PRELUDE = """
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <deque>
#include <iterator>
#include <memory>
#include <sstream>
#include <string>
#include <string_view>
#include <unistd.h>
#include <vector>

extern unsigned long sum;
unsigned pick(unsigned long below);

// Its methods are never optimised, so optimised code calls them on elements that it is building.
struct Item {
   Item(int number = 0);
   Item(const Item &other);
   Item &operator=(const Item &other);
   ~Item();
   long number, twice;
};

void *from_arena(size_t size);
template <class T> struct Arena {
   using value_type = T;
   Arena() = default;
   template <class U> Arena(const Arena<U> &) {}
   T *allocate(size_t count) { return static_cast<T *>(from_arena(count * sizeof(T))); }
   void deallocate(T *, size_t) {}
   bool operator==(const Arena &) const { return true; }
   bool operator!=(const Arena &) const { return false; }
};

using C = CONTAINER;
using T = C::value_type;
using It = C::iterator;
T make();
void see(const T &value);
"""

SUPPORT = """
unsigned long sum;
unsigned pick(unsigned long below) {
   static unsigned long state = SEED;
   state = state * 6364136223846793005UL + 1442695040888963407UL;
   return below ? (state >> 33) % below : 0;
}
Item::Item(int number) : number(number), twice(2L * number) {}
Item::Item(const Item &other) : number(other.number), twice(other.twice) {}
Item &Item::operator=(const Item &from) { number = from.number; twice = 2 * number; return *this; }
Item::~Item() { sum += twice - 2 * number; }
void *from_arena(size_t size) {
   static std::vector<std::vector<char>> &blocks = *new std::vector<std::vector<char>>;
   static size_t used;
   size = (size + 15) / 16 * 16;
   if (blocks.empty() || used + size > blocks.back().size())
      blocks.emplace_back(std::max<size_t>(size, 1 << 16)), used = 0;
   return &blocks.back()[(used += size) - size];
}
T make() { return MAKE; }
void see(const T &x) { sum = sum * 31 + (SEE); }
"""

# A container lives in a block, a frame or a global. `first` is its first element, from an accessor
# that was called long ago; each step leaves it valid.
MAIN = """
struct Holder { long before; C c; T *first = nullptr; };
static Holder global;
int main() {
   Holder local;
   auto on_heap = std::make_unique<Holder>();
   std::vector<Holder> row(2);
   Holder *all[] = {&global, &local, on_heap.get(), &row[0], &row[1]};
   void (*const steps[])(C &, T *&, It, C &, T *&) = {STEPS};
   for (int round = 0; round < 3000; round++) {
      unsigned index = pick(5);
      Holder &one = *all[index], &other = *all[(index + 1 + pick(4)) % 5];
      C &c = one.c;
      if (c.size() > 200)
         c.resize(pick(20)), one.first = nullptr;
      if (!one.first || !pick(4))
         one.first = FIRST;
      It it = pick(3) ? c.begin() + pick(c.size() + 1) : c.end();
      steps[pick(std::size(steps))](c, one.first, it, other.c, other.first);
      for (Holder *holder : all)
         if (holder->first && !holder->c.empty())
            see(holder->first[REACH]);
   }
   printf("%lu\\n", sum);
}
"""

# Each element type, with how to make one and how to read `x`.
ELEMENTS = {
    "char": ("'a' + pick(26)", "x"),
    "int": ("pick(1000)", "x"),
    "Item": ("Item(pick(1000))", "x.number + x.twice"),
    "std::string": ("std::string(pick(40), 'a' + pick(26))", "strlen(x.c_str()) + x[x.size()]"),
    "std::vector<short>": ("T(pick(5), 7)", "x.empty() ? 0 : x.back() + x[0]"),
    "std::array<int, 3>": ("T{1, int(pick(9)), 3}", "x[1] + *(x.end() - 1) + x.data()[0]"),
}
CHARACTERS = ["char", "char", "wchar_t", "char16_t"]

# These leave the buffer in its place, or give it another capacity. `it` stays valid.
CHANGES = [
    "it = c.insert(it, make());",
    "{ T x = make(); it = c.insert(it, x); }",
    "it = c.insert(it, pick(4), make());",
    "if (!c.empty()) it = c.insert(it, c[pick(c.size())]);",
    "if (!c.empty()) it = c.insert(it, size_t(2), c.back());",
    "it = c.insert(it, d.begin(), d.begin() + pick(d.size() + 1));",
    "if (it != c.end()) it = c.erase(it);",
    "it = c.erase(it, it + pick(c.end() - it + 1));",
    "it = c.erase(it, c.end()); c.push_back(make()); it = c.end();",
    "c.push_back(make()); it = c.end() - 1;",
    "if (!c.empty()) c.push_back(c.front()); it = c.begin();",
    "if (!c.empty()) c.pop_back(); it = c.end();",
    "c.resize(pick(30), make()); it = c.begin();",
    "c.clear(); it = c.end();",
    "std::copy_n(d.begin(), pick(d.size() + 1), std::inserter(c, it)); it = c.begin();",
    "std::fill_n(std::back_inserter(c), pick(5), make()); it = c.end();",
    "c.erase(std::remove_if(it, c.end(), [](const T &) { return !pick(3); }), c.end());"
    " it = c.end();",
    "std::rotate(c.begin(), it, c.end());",
    "std::reverse(it, c.end());",
]
# These may give either container any buffer.
REPLACEMENTS = ["c = d;", "c = std::move(d); d.clear();", "c.assign(pick(30), make());",
                "c.shrink_to_fit();", "C(c).swap(c);", "{ C e(std::move(c)); c = d; d = e; }"]
READS = [
    "for (const T &x : c) see(x);",
    "for (auto x = c.rbegin(); x != c.rend(); ++x) see(*x);",
    "for (size_t i = 0; i < c.size(); i++) see(c[i]);",
    "if (it != c.end()) see(*it), *it = make();",
    "if (it != c.begin()) see(it[-1]);",
    "if (!c.empty()) see(c.at(pick(c.size()))), c.back() = make();",
]
CONTIGUOUS = [
    "c.reserve(c.size() + pick(40)); it = c.end();",
    "if (p && c.size() < c.capacity()) { c.push_back(make()); see(p[c.size() - 1]); }"
    " it = c.end();",
    "if (p && !c.empty()) p[c.size() - 1] = make();",
    "if (!c.empty()) for (T *x = &c[c.size()]; x != &c[0];) see(*--x);",
    "if (p && it != c.end()) see(p[it - c.begin()]), see(c.data()[&*it - p]);",
]
BY_KIND = {
    "vector": [*CONTIGUOUS, "it = c.emplace(it);", "see(c.emplace_back(make())); it = c.end();"],
    "deque": ["c.push_front(make()); it = c.begin();",
              "if (!c.empty()) see(c.front()), c.pop_front(); it = c.end();",
              "if (!c.empty()) { T &x = c.back(); c.push_back(make()); c.push_front(make());"
              " see(x); } it = c.end();"],
    "string": [
        *CONTIGUOUS,
        "see(c[c.size()]); sum += C::traits_type::length(c.c_str());",
        "c.append(c.data(), pick(c.size() + 1)); it = c.end();",
        "{ size_t n = pick(c.size() + 1); c.insert(it - c.begin(), c.data() + n, c.size() - n); }"
        " it = c.end();",
        "{ size_t n = pick(c.size() + 1); c.replace(it, it + (it != c.end()), &c[n], c.size() - n);"
        " } it = c.end();",
        "c.replace(c.begin(), it, it, c.end()); it = c.end();",
        "c.assign(c.c_str() + pick(c.size() + 1)); it = c.end();",
        "c += d; it = c.end();",
        "{ std::basic_string_view<T> v(c.data(), pick(c.size() + 1)); if (!v.empty())"
        " see(v.back()); sum += C::traits_type::length(v.data()); }",
        "{ std::basic_stringbuf<T, C::traits_type, C::allocator_type> b(d);"
        " for (int i = pick(600); i--;) b.sputc(make()); auto e = std::move(b); e.sputc('x');"
        " sum += e.str().size(); }",
        "sum += pwrite(-1, &c[0], c.size() * sizeof(T), 0);",
    ],
}


def choose_container(rng):
    """Its kind, its type, and how to make and to read an element."""
    kind = rng.choice(["vector", "vector", "string", "string", "deque"])
    element = rng.choice(CHARACTERS if kind == "string" else list(ELEMENTS))
    allocator = rng.choice(["std::allocator", "std::allocator", "Arena"])
    start = (f"std::basic_string<{element}, std::char_traits<{element}>" if kind == "string"
             else f"std::{kind}<{element}")
    return kind, f"{start}, {allocator}<{element}>>", *ELEMENTS.get(element, ELEMENTS["char"])


def write_step(rng, kind):
    lines = []
    for _ in range(rng.randint(1, 4)):
        families = [CHANGES, BY_KIND[kind], READS, REPLACEMENTS, None]
        family = rng.choices(families, [8, 6, 4, 1, 1])[0]
        if family is None:
            # A short string's characters stay behind.
            keep = "p = q = nullptr" if kind == "string" else "std::swap(p, q)"
            lines.append(f"c.swap(d); {keep}; it = c.end();")
        elif family is REPLACEMENTS:
            lines.append(f"{rng.choice(family)} p = q = nullptr; it = c.begin();")
        elif kind == "deque":
            lines.append(rng.choice(family) + " p = nullptr;" * (family is not READS))
        else:
            lines.append(f"{{ size_t room = c.capacity(); {rng.choice(family)}"
                         " if (c.capacity() != room) p = nullptr; }")
    return "".join(f"   {line}\n" for line in lines)


def write(seed):
    """The text of the unoptimised unit, and of the optimised one."""
    rng = random.Random(seed)
    kind, container, make, see = choose_container(rng)
    units = [PRELUDE.replace("CONTAINER", container)] * 2
    names = [f"step_{number}" for number in range(40)]
    for name in names:
        head = f"void {name}(C &c, T *&p, It it, C &d, T *&q)"
        units[0] += f"{head};\n"
        units[rng.randrange(2)] += f"{head} {{\n{write_step(rng, kind)}}}\n"
    first = "c.empty() ? nullptr : &c.front()" if kind == "deque" else "c.data()"
    reach = "0" if kind == "deque" else "holder->c.size() - 1"
    units[0] += SUPPORT.replace("SEED", str(seed)).replace("MAKE", make).replace("SEE", see)
    units[0] += MAIN.replace("STEPS", ", ".join(names)).replace("FIRST", first).replace(
        "REACH", reach)
    return units


def try_seed(seed, keep):
    rng = random.Random(-seed)
    compiler = rng.choice(["g++", "clang++", "clang++ -stdlib=libc++"]).split()
    # &c[c.size()] would fail the assertions that GCC has at -O0 from version 15 on.
    common = ["-w", "-D_GLIBCXX_NO_ASSERTIONS", rng.choice(["-std=c++17", "-std=c++20"]),
              *rng.choice(hunt.HARDENING).split()]
    optimised = [rng.choice(["-O1", "-O2", "-O3", "-Os", "-Og"]), rng.choice(["-g", "-g0"])]
    with tempfile.TemporaryDirectory() as temporary:
        program = Path(keep or temporary).resolve() / f"seed-{seed}"
        objects = []
        for text, name, flags in zip(write(seed), ["plain", "fast"], [["-O0", "-g"], optimised]):
            source = Path(f"{program}-{name}.cpp")
            source.write_text(text)
            objects.append(source.with_suffix(".o"))
            support.check([*compiler, *common, *flags, "-c", source, "-o", objects[-1]])
        # The linker keeps the first copy of each of the library's functions.
        rng.shuffle(objects)
        support.check([*compiler, *objects, "-o", program])
        fault = hunt.judge(support.check([program]), support.valgrind("-q", program))
    return f"seed {seed} | {' '.join(compiler + common + optimised)}", fault


if __name__ == "__main__":
    sys.exit(hunt.run_seeds(__doc__, try_seed, 300))
