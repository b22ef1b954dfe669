"""Generates short sequences of instructions, their inputs, and the program that runs them."""
import random
import re
import struct

import instructions
from validity import forms

NUMBERS = ["rax", "rcx", "rdx", "rbx", "r8", "r9"]
# The state that a sequence reads and writes: names and sizes, in the order of memory.
PLACES = [*((f"ymm{index}", 32) for index in range(4)),
          ("0(%rsi)", 32), ("32(%rsi)", 32), ("0(%rdi)", 32), ("32(%rdi)", 32), ("64(%rdi)", 16),
          *((name, 8) for name in NUMBERS)]
OFFSETS = {name: sum(size for _, size in PLACES[:index]) for index, (name, _) in enumerate(PLACES)}
BYTES = sum(size for _, size in PLACES)
INPUTS = 8
# The core follows a direct jump within a translation, but not an indirect one.
FAR_JUMP = "lea 1f(%rip), %r11; jmp *%r11; 1:"
GROUPS = [forms.INTEGERS, forms.INTEGERS + forms.CONSUMERS * 4, forms.VECTORS,
          forms.VECTORS + forms.MASKED_MOVES * 5, forms.FLOATS,
          forms.INTEGERS + forms.VECTORS + forms.FLOATS + forms.OLD_UNITS * 3]

# For each input this writes the state, its validity bits, and whether there was a report. Natively
# it writes the bits that change with the unset bits of the input in place of the validity bits.
MAIN = r"""#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <valgrind/memcheck.h>
typedef struct { unsigned long words[BYTES / 8]; } __attribute__((aligned(32))) State;
#define EACH_WORD for (int i = 0; i < BYTES / 8; i++)
typedef void Sequence(State *);
extern Sequence *const sequences[];
static State input, unset, output, bits, none, global;

static void complete(Sequence *sequence, State state) {
   EACH_WORD state.words[i] = (state.words[i] & unset.words[i]) |
                              (input.words[i] & ~unset.words[i]);
   sequence(&state);
   EACH_WORD bits.words[i] |= state.words[i] ^ output.words[i];
}
static unsigned long draw(void) {
   static unsigned long last = 88172645463325252;
   last ^= last << 13, last ^= last >> 7;
   return last ^= last << 17;
}
static void run_natively(Sequence *sequence) {
   State state, starts[3] = {input};
   output = input, bits = none;
   sequence(&output);
   memset(&starts[2], 0xFF, BYTES);
   for (int start = 0; start < 3; start++) {
      complete(sequence, starts[start]);
      EACH_WORD for (unsigned long left = unset.words[i]; left; left &= left - 1) {
         state = starts[start];
         state.words[i] ^= left & -left;
         complete(sequence, state);
      }
   }
   /* Chance alone would never make two operands equal. */
   for (int from = 0; from < BYTES / 8; from++) {
      EACH_WORD state.words[i] = input.words[from];
      complete(sequence, state);
   }
   for (int round = 0; round < 200; round++) {
      EACH_WORD state.words[i] = round % 2 ? draw() : (long)draw() >> draw() % 64;
      complete(sequence, state);
   }
}
static int run_checked(Sequence *sequence, State *state) {
   unsigned errors = VALGRIND_COUNT_ERRORS;
   *state = input;
   int works = VALGRIND_SET_VBITS(state, &unset, BYTES) == 1;
   sequence(state);
   works &= VALGRIND_GET_VBITS(state, &bits, BYTES) == 1;
   works &= VALGRIND_SET_VBITS(state, &none, BYTES) == 1;
   if (!works) puts("the tool refuses GET_VBITS or SET_VBITS"), exit(1);
   output = *state;
   return VALGRIND_COUNT_ERRORS != errors;
}
int main(int argc, char **argv) {
   FILE *in = fopen(argv[1], "r"), *out = fopen(argv[2], "w");
   State local, *homes[] = {&local, &global, aligned_alloc(32, BYTES)};
   for (int run = 0; fread(&input, BYTES, 1, in) && fread(&unset, BYTES, 1, in); run++) {
      int is_reported = 0;
      if (RUNNING_ON_VALGRIND)
         is_reported = run_checked(sequences[run / INPUTS], homes[run % INPUTS % 3]);
      else
         run_natively(sequences[run / INPUTS]);
      fwrite(&output, BYTES, 1, out), fwrite(&bits, BYTES, 1, out), fputc(is_reported, out);
      fflush(out);
   }
   free(homes[2]);
}
"""


class Sequence(instructions.Function):
    """It depends on its seed and number alone, so that it can be run without its neighbours."""

    def __init__(self, seed, number):
        self.number = number
        self.random = random.Random(f"{seed} {number}")
        self.flags = set()
        pick = self.random.choice
        registers = [names for names in instructions.NAMES if names[3] in NUMBERS]
        self.favourites = self.random.sample(registers, pick([2, 3, 6]))
        length = pick([1, 1, 1, 1, 2, 2, 3, 4, 5, 6])
        self.is_alone = length == 1
        if self.random.random() < 0.25:
            self.steps = self.flag_steps(length // 2)
        else:
            self.forms = pick(GROUPS * 4 + [forms.OLD_UNITS])
            self.steps = [self.instruction() for _ in range(length)]
        self.text = "; ".join(self.steps)
        self.fence = pick([FAR_JUMP, ""])

    def flag_steps(self, more):
        self.forms = forms.INTEGERS
        steps = [self.instruction() for _ in range(more)]
        self.forms = forms.PRODUCERS + forms.COMPARISONS * 3
        steps.append(self.instruction())
        steps += self.random.choice([[], [], [FAR_JUMP], ["jmp 1f; 1:"]])
        self.forms = forms.CONSUMERS
        return steps + [self.instruction()]

    def instruction(self):
        text = super().instruction()
        if "{same}" in text:
            register = self.operand("r", "bwlq".index(text.split()[0][-1]))
            return text.replace("{same}", f"{register}, {register}")
        return text.replace("{rewind}", "lea 128(%r10), %rsi; lea 192(%r10), %rdi")

    def operand(self, letter, width):
        pick, between = self.random.choice, self.random.randrange
        base, size = pick(["rsi", "rsi", "rdi"]), 1 << width
        if letter in "xw":
            return self.operand(pick("m" + "rv"[letter == "w"] * 2), width)
        if letter in "mo":
            return f"{between(0, 33, size if letter == 'm' else 1)}(%{base})"
        if letter in "vsu":
            return f"%{'xy'[width == 5]}mm{between(4) if letter == 'v' else 2 + (letter == 'u')}"
        if letter == "r":
            return f"%{pick(self.favourites)[min(width, 3)]}"
        if letter == "a":
            first, second = pick(self.favourites)[3], pick(self.favourites)[3]
            return f"{pick(instructions.EDGES)}(%{first},%{second},{pick('1248')})"
        if letter == "i":
            half = 1 << (8 << min(width, 2)) - 1
            return f"${(pick([*instructions.EDGES, between(2**32)]) + half) % (2 * half) - half}"
        return f"${between(1, 8 * min(size, 8)) if letter == 'n' else between(256)}"

    def mnemonics(self):
        text = re.sub(r"jmp 1f|movb \$1, 64|lea \d+\(%r10\)", "", self.text.replace(FAR_JUMP, ""))
        return set(re.findall(r"(?:^|; )((?:lock |rep )?[a-z]\w*)", text))

    def word(self, shared):
        pick, bits = self.random.choice, self.random.getrandbits
        kind = self.random.randrange(10)
        if kind == 0:
            return struct.pack("<d", (bits(12) - 2048) / 8)
        if kind == 1:
            return struct.pack("<ff", (bits(12) - 2048) / 8, bits(8))
        if kind == 2:
            return bytes(self.random.choices(b"\0aab\x7f\x80\xff", k=8))
        value = (bits(64) if kind < 5 else pick(instructions.EDGES) if kind < 7
                 else shared ^ (kind == 7) << bits(pick([3, 6])))
        return (value % 2**64).to_bytes(8, "little")

    def validity(self, size):
        bits, between = 8 * size, self.random.randrange
        kind, everything = between(8), 2**bits - 1
        lane = self.random.choice([8, 8, 16, 32, 64] if size > 8 else [8, 8, 16, 32])
        one_lane = 2**lane - 1 << between(0, bits, lane)
        mask = [everything, 1 << between(bits), 1 << between(lane), one_lane, one_lane,
                everything ^ one_lane, everything << between(bits) & everything,
                self.random.getrandbits(bits) & self.random.getrandbits(bits)][kind]
        return mask.to_bytes(size, "little")

    def input(self):
        """Returns a state and its validity bits, in which 1 is unset."""
        shared = self.random.getrandbits(self.random.choice([6, 32, 64]))
        share = self.random.choice([0.25, 0.5, 0.5, 0.9])
        values = b"".join(bytes(size) if name == "64(%rdi)" else
                          b"".join(self.word(shared) for _ in range(size // 8))
                          for name, size in PLACES)
        return values, b"".join(
            self.validity(size) if name != "64(%rdi)" and self.random.random() < share
            else bytes(size) for name, size in PLACES)

    def source(self):
        moves = [("vmovdqu" if size == 32 else "mov", f"{OFFSETS[name]}(%r10)", f"%{name}")
                 for name, size in PLACES if "(" not in name]
        name = f"sequence{self.number}"
        return [f".type {name}, @function; {name}: push %rbx; mov %rdi, %r10",
                "lea 128(%r10), %rsi; lea 192(%r10), %rdi; xor %eax, %eax",
                "; ".join(f"{move} {place}, {register}" for move, place, register in moves),
                self.fence, *self.steps, self.fence,
                "; ".join(f"{move} {register}, {place}" for move, place, register in moves),
                f"pop %rbx; vzeroupper; ret; .size {name}, . - {name}"]


def write(sequences):
    """Returns the program's C and its assembly."""
    lines = [".text", *(line for sequence in sequences for line in sequence.source()),
             ".data; .globl sequences; sequences:",
             *(f".quad sequence{sequence.number}" for sequence in sequences),
             '.section .note.GNU-stack, "", @progbits', ""]
    return f"enum {{ BYTES = {BYTES}, INPUTS = {INPUTS} }};\n{MAIN}", "\n".join(lines)
