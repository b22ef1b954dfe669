"""Generates C programs that set part of their data, move it about, and use it.

No use changes what the program does next. Most programs also give their garbage fixed values,
with the validity that the tool gave it, so that every run takes the same branches."""
import random
from dataclasses import dataclass

from validity import model
from validity.model import Bits, unknown

CONSTANTS = [0, 1, 2, 3, 7, 15, 16, 0x41, 0x80, 0xFF, 0x100, 0xFF00, 0xFFFF, 0x12345, 0xFFFFFFFF,
             0xFF00000000, 2**64 - 1]
HEAD = r"""#include <alloca.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <valgrind/memcheck.h>
#define NOINLINE static __attribute__((noinline))
#define HIDE(number) ({ unsigned long hidden = (number); __asm__ volatile("" : "+r"(hidden)); \
                        hidden; })
#define ESCAPE(pointer) __asm__ volatile("" : : "r"(pointer) : "memory")
typedef unsigned long Word;
static volatile Word sink;
static volatile char table[16];
static int null;
NOINLINE void settle(unsigned char *start, Word size) {
   static unsigned char bits[4096];
   ESCAPE(start);
   if (KEEPS_GARBAGE || VALGRIND_GET_VBITS(start, bits, size) != 1) return;
   for (Word i = 0; i < size; i++) start[i] = (i + size) % 5 ? i * 37 + size : 0;
   VALGRIND_SET_VBITS(start, bits, size);
}
NOINLINE void effect(int number) { sink = number; }
NOINLINE void churn(void) {
   char room[200];
   memset(room, 1, HIDE(sizeof room));
   ESCAPE(room);
   __asm__ volatile("xor %%ebx, %%ebx; xor %%r12d, %%r12d; xor %%r13d, %%r13d; xor %%r14d, %%r14d"
                    : : : "rbx", "r12", "r13", "r14", "r15", "cc");
}
NOINLINE Word pass_word(Word a) { churn(); return a; }
NOINLINE double pass_real(double a) { churn(); return a; }
Word last(Word a, Word b, Word c, Word d, Word e, Word f, Word g) { return g; }
static Word (*volatile pass_last)(Word, Word, Word, Word, Word, Word, Word) = last;"""


@dataclass
class Variable:
    name: str
    type: model.Type
    length: int  # 0 if it is no array or pointer
    bits: Bits
    is_heap: bool = False

    @property
    def size(self):
        return self.type.width // 8 * (self.length or 1)

    def address(self, offset=0):
        return f"(char *){'&' * (not self.length)}{self.name}" + f" + {offset}" * bool(offset)

    def element(self, index):
        return self.name + f"[{index}]" * bool(self.length), index * self.type.width

    def byte(self, offset):
        return self.bits.part(8 * offset, 8)


class Function:
    """Each of `lines` is a statement, and for a use whether the data is sure to be set."""

    def __init__(self, generator, types, keeps_garbage):
        self.random, self.pick, self.between = generator, generator.choice, generator.randrange
        self.types, self.keeps_garbage = types, keeps_garbage
        self.variables, self.words, self.reals, self.lines = [], [], [], []
        for _ in range(self.between(2, 5)):
            self.declare()
        steps = [self.declare, self.fill, self.copy_bytes, self.resize, self.loop, self.call,
                 *[self.store, self.assign, self.hold] * 3]
        uses = [self.branch] * 4 + [self.index, self.index, self.real_branch, self.length,
                                    self.compare_bytes, self.output]
        for _ in range(self.between(2, 5)):
            for _ in range(self.between(2, 8)):
                self.pick(steps)()
            for _ in range(self.between(2, 7)):
                self.pick(uses)()
        self.add(" ".join(f"free({one.name});" for one in self.variables if one.is_heap))

    def add(self, text, is_set=None):
        self.lines.append((text, is_set))

    def place(self, is_real=None):
        """Returns a variable, the text of a leaf of it, and that leaf; or None."""
        for _ in range(8):
            variable = self.pick(self.variables)
            text, offset = variable.element(self.between(variable.length or 1))
            leaf = self.pick(variable.type.leaves)
            if is_real in (None, leaf.kind == "real"):
                return variable, text + leaf.path, leaf._replace(offset=offset + leaf.offset)
        return None

    def span(self, variable, most=4096):
        size = min(self.pick([variable.size, self.between(variable.size) + 1]), most)
        return self.pick([0, self.between(variable.size - size + 1)]), size

    def count(self, number):
        return self.pick([f"{number}", f"HIDE({number})"])

    def constant(self):
        value = self.pick(CONSTANTS)
        return f"{value:#x}ul", Bits(value)

    def word(self, depth):
        """Returns an expression of type Word, and its bits."""
        kind = self.between(10) if depth else -1
        if kind < 0:
            if self.words and self.between(3) == 0:
                return self.pick(self.words)
            if not (place := self.place(False)):
                return self.constant()
            variable, text, leaf = place
            return f"(Word){text}", variable.bits.part(leaf.offset, leaf.width).extended(
                leaf.width, leaf.kind == "signed")
        text, bits = self.word(depth - 1)
        if kind == 0:
            narrow = self.pick(model.INTEGERS)
            return f"(Word)({narrow.name}){text}", bits.extended(
                narrow.width, narrow.leaves[0].kind == "signed")
        if kind == 1:
            return self.pick([f"pass_word({text})", f"pass_last(1, 2, 3, 4, 5, 6, {text})"]), bits
        operator = self.pick(["+", "-", "*", "<<", ">>", "&", "&", "|", "^"])
        if operator in ("<<", ">>", "*"):
            number = self.pick([1, 3, 4, 8, 10, 16, 31, 32, 56])
            other_text, other = str(number), Bits(number)
        else:
            other_text, other = self.constant() if kind < 6 else self.word(depth - 1)
        return f"({text} {operator} {other_text})", bits.combine(operator, other)

    def real(self, depth):
        """Returns an expression of type double, and its value or None.

        Products are exact, so that fusing them with a sum changes nothing."""
        if depth:
            (text, a), (other, b) = self.real(depth - 1), self.real(0)
            if self.between(3) == 0:
                return f"(pass_real({text}) * 0.5)", None if a is None else a * 0.5
            return f"({text} + {other})", None if None in (a, b) else a + b
        if self.reals and self.between(3) == 0:
            return self.pick(self.reals)
        if self.between(4) and (place := self.place(True)):
            variable, text, leaf = place
            return f"(double){text}", variable.bits.part(leaf.offset, leaf.width).real(leaf.width)
        text, bits = self.word(0)
        return f"(double)(int){text}", (None if bits.part(0, 32).unset
                                        else float((bits.value + 2**31) % 2**32 - 2**31))

    def declare(self):
        its_type, name = self.pick(self.types), f"v{len(self.variables)}"
        kind = self.pick(["local"] * 3 + ["array", "VLA", "alloca", "malloc", "malloc", "calloc"])
        length = 0 if kind == "local" else self.between(1, max(3, 512 // its_type.width))
        variable = Variable(name, its_type, length, Bits(0), kind in ("malloc", "calloc"))
        size = self.count(variable.size)
        text = {"local": name, "array": f"{name}[{length}]", "VLA": f"{name}[HIDE({length})]",
                "calloc": f"*{name} = calloc(1, {size})"}.get(kind, f"*{name} = {kind}({size})")
        if kind == "calloc":
            size = 0
        else:
            variable.bits = unknown(8 * variable.size)
        # The compiler must not see that it is unset, or it could drop the code that reads it.
        self.add(f"{its_type.name} {text}; settle((void *)({variable.address()}), {size});")
        self.variables.append(variable)
        share = self.pick([0, 0.5, 0.8, 1])
        for index in range(length or 1):
            element, offset = variable.element(index)
            stores = [self.store_text(variable, element + leaf.path,
                                      leaf._replace(offset=offset + leaf.offset), True)
                      for leaf in its_type.leaves if self.random.random() < share]
            if stores:
                self.add(" ".join(stores))

    def store_text(self, variable, target, leaf, is_constant):
        if leaf.kind == "real":
            text, number = ("2.5", 2.5) if is_constant else self.real(self.between(2))
            bits = Bits.of_real(number, leaf.width)
        else:
            text, bits = self.constant() if is_constant else self.word(self.between(3))
        variable.bits = variable.bits.with_part(leaf.offset, leaf.width, bits)
        return f"{target} = {text};"

    def store(self):
        self.add(self.store_text(*self.place(), self.between(3) == 0))

    def fill(self):
        variable, byte = self.pick(self.variables), self.pick([0, 0x41, 0xFF])
        offset, size = self.span(variable)
        variable.bits = variable.bits.with_part(8 * offset, 8 * size, Bits(256**size // 255 * byte))
        self.add(f"memset({variable.address(offset)}, {byte}, {self.count(size)});")

    def copy_bytes(self):
        target, source = self.pick(self.variables), self.pick(self.variables)
        to, size = self.span(target, source.size)
        start = self.pick([0, self.between(source.size - size + 1)])
        target.bits = target.bits.with_part(8 * to, 8 * size, source.bits.part(8 * start, 8 * size))
        self.add(f"{'memmove' if target is source else 'memcpy'}({target.address(to)}, "
                 f"{source.address(start)}, {self.count(size)});")

    def assign(self):
        source = self.pick(self.variables)
        its_type = source.type
        text, offset = source.element(self.between(source.length or 1))
        bits = model.copied(source.bits.part(offset, its_type.width), its_type)
        if self.between(2):
            text = f"pass{self.types.index(its_type)}({text})"
        alike = [one for one in self.variables if one.type is its_type and one is not source]
        if alike and self.between(2):
            target = self.pick(alike)
            name, offset = target.element(self.between(target.length or 1))
            target.bits = target.bits.with_part(offset, its_type.width, bits)
            self.add(f"{name} = {text};")
        else:
            name = f"v{len(self.variables)}"
            self.variables.append(Variable(name, its_type, 0, bits))
            self.add(f"{its_type.name} {name} = {text};")

    def resize(self):
        if blocks := [one for one in self.variables if one.is_heap]:
            block = self.pick(blocks)
            old, block.length = block.size, self.between(1, block.length + 4)
            block.bits = unknown(8 * block.size).with_part(0, 8 * min(old, block.size), block.bits)
            self.add(f"{block.name} = realloc({block.name}, {block.size}); "
                     f"settle((void *)({block.address(min(old, block.size))}), "
                     f"{max(block.size - old, 0)});")

    def loop(self):
        """Updates or sums the start of an array, which an optimiser may do with vectors."""
        variable = self.pick(self.variables)
        leaf = self.pick(variable.type.leaves)
        if not variable.length or leaf.kind == "real":
            return
        count, terms, name = self.between(variable.length) + 1, [], f"w{len(self.words)}"
        is_sum, target = self.between(2), f"{variable.name}[i]{leaf.path}"
        for index in range(count):
            at = index * variable.type.width + leaf.offset
            bits = variable.bits.part(at, leaf.width).extended(leaf.width, leaf.kind == "signed")
            terms.append(bits)
            if not is_sum:
                variable.bits = variable.bits.with_part(at, leaf.width, bits.combine("|", Bits(15)))
        head = f"for (Word i = 0, n = {self.count(count)}; i < n; i++)"
        if is_sum:
            self.words.append((name, model.total(terms)))
        self.add(f"Word {name} = 0; {head} {name} += {target};" if is_sum
                 else f"{head} {target} |= 15;")

    def hold(self):
        is_real = self.between(4) == 0
        held = self.reals if is_real else self.words
        text, value = (self.real if is_real else self.word)(self.between(3))
        name = f"{'wd'[is_real]}{len(held)}"
        held.append((name, value))
        self.add(f"{'double' if is_real else 'Word'} {name} = {text};")

    def call(self):
        self.add("churn();")

    def branch(self):
        text, bits = self.word(self.pick([0, 0, 1, 1, 2, 3]))
        other_text, other = self.constant() if self.between(4) else self.word(0)
        operator = self.pick(["==", "!=", "<"])
        # Otherwise the compiler could use what one branch shows of the garbage in later lines.
        if self.keeps_garbage:
            text = f"HIDE({text})"
            other_text = other_text if other_text.startswith("0x") else f"HIDE({other_text})"
        self.add(f"if ({text} {operator} {other_text}) effect(__LINE__);",
                 bits.compare(operator, other) is not None)

    def real_branch(self):
        text, number = self.real(self.between(3))
        text = f"pass_real({text})" if self.keeps_garbage else text
        self.add(f"if ({text} > 1.5) effect(__LINE__);", number is not None)

    def index(self):
        text, bits = self.word(self.between(3))
        self.add(f"sink = table[{text} & 15];", not bits.unset & 15)

    def length(self):
        variable = self.pick(self.variables)
        start, last = self.between(variable.size), variable.size - 1
        variable.bits = variable.bits.with_part(8 * last, 8, Bits(0))
        self.add(f"*({variable.address(last)}) = 0;")
        end = next(at for at in range(start, last + 1) if not variable.byte(at).value)
        self.add(f"sink = strlen({variable.address(start)});", not variable.byte(end).unset)

    def compare_bytes(self):
        first, second = self.random.sample(self.variables, 2)
        size = self.span(first, second.size)[1]
        answers = [first.byte(at).compare("==", second.byte(at)) for at in range(size)]
        count = self.count(size)
        # The function stops at the first difference. Inline code can be settled by a later one.
        is_set = (next((one for one in answers if not one), True) is not None or
                  count.isdigit() and False in answers)
        self.add(f"if (memcmp({first.address()}, {second.address()}, {count})) effect(__LINE__);",
                 is_set)

    def output(self):
        variable = self.pick(self.variables)
        offset, size = self.span(variable)
        self.add(f"sink = write(null, {variable.address(offset)}, {size});",
                 not variable.bits.part(8 * offset, 8 * size).unset)


def make_types(generator):
    pick, between = generator.choice, generator.randrange
    records = []
    for index in range(8):
        members, small = [], [one for one in records if one.width <= 192]
        for _ in range(between(2, 6)):
            member = pick(model.INTEGERS + model.REALS * 2 + small[:3])
            if member in model.INTEGERS and between(2):
                members += [(member, 0, between(1, min(member.width, 20)))
                            for _ in range(between(1, 4))]
            else:
                members.append((member, pick([0, 0, 0, 0, 2, 3]), 0))
        records.append(model.record(f"{pick(['struct'] * 3 + ['union'])} T{index}", members))
    return records + generator.sample(model.INTEGERS, 3) + [pick(model.REALS)]


def write(seed, functions):
    """Returns the lines, and for each line of a function, by its number, what Function has."""
    generator = random.Random(seed)
    keeps_garbage = generator.random() < 0.3
    types = make_types(generator)
    lines, uses = [f"#define KEEPS_GARBAGE {int(keeps_garbage)}", *HEAD.split("\n")], {}
    for index, one in enumerate(types):
        lines.append(f"{one.definition} NOINLINE {one.name} pass{index}({one.name} a) "
                     "{ churn(); return a; }")
    for index in range(functions):
        lines.append(f"NOINLINE void f{index}(void) {{")
        for text, is_set in Function(generator, types, keeps_garbage).lines:
            lines.append(f"   {text}")
            uses[len(lines)] = is_set
        lines.append("}")
    calls = " ".join(f"f{index}();" for index in range(functions))
    return [*lines, f'int main(void) {{ null = open("/dev/null", O_WRONLY); {calls} }}', ""], uses
