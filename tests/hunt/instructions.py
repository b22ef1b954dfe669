#!/usr/bin/env python3
"""Generates functions of random instructions, whose results must be the processor's.

They mix every width, read flags long after they are set, branch, call, and move pointers between
registers, each of which must keep its mark. Every third program takes faults on the way, and
resumes. Compilers write only a small part of this."""
import random
import re
import sys

import hunt

FUNCTIONS = 40
NAMES = [["al", "ax", "eax", "rax"], ["cl", "cx", "ecx", "rcx"], ["dl", "dx", "edx", "rdx"],
         ["bl", "bx", "ebx", "rbx"], ["bpl", "bp", "ebp", "rbp"], ["sil", "si", "esi", "rsi"],
         ["dil", "di", "edi", "rdi"],
         *([f"r{n}b", f"r{n}w", f"r{n}d", f"r{n}"] for n in range(8, 16))]
RAX, RCX, RDX = 0, 1, 2
CONDITIONS = {"o": "O", "b": "C", "e": "Z", "be": "CZ", "s": "S", "p": "P", "l": "SO", "le": "SOZ"}
ALL = "CZSOP"
EDGES = [0, 1, -1, 2, 7, 8, 31, 32, 127, -128, 255, 0x7FFF, 0xFFFF, 0x7FFFFFFF, -0x80000000]

# In a form, `a|b` is a choice between words, and each of these letters stands for an operand:
#   r a number's register, x the same or memory, m memory, i a constant, n a shift's count
#   p a pointer's register, t a place for a pointer, a an address, v a vector, w the same or memory
# A digit after the letter fixes the width, as the logarithm of its bytes. `~` is the width's
# suffix, and `?` a condition. Each form comes with its widths, and the flags that it reads,
# sets and leaves undefined.
INTEGERS = [
    ("add~|sub~|and~|or~|xor~|cmp~|test~ {r}, {x}", "0123", "", ALL, ""),
    ("add~|sub~|and~|or~|xor~|cmp~ {x}, {r}", "0123", "", ALL, ""),
    ("add~|sub~|and~|or~|xor~|cmp~|test~ {i}, {x}", "0123", "", ALL, ""),
    ("adc~|sbb~ {r}|{i}, {x}", "0123", "C", ALL, ""),
    ("mov~ {r}|{i}, {x}", "0123", "", "", ""),
    ("mov~ {x}, {r}", "0123", "", "", ""),
    ("movzb~|movsb~ {x0}, {r}", "123", "", "", ""),
    ("movzw~|movsw~ {x1}, {r}", "23", "", "", ""),
    ("movslq {x2}, {r}", "3", "", "", ""),
    ("lea~ {a}, {r}", "23", "", "", ""),
    ("inc~|dec~ {x}", "0123", "", "ZSOP", ""),
    ("neg~ {x}", "0123", "", ALL, ""),
    ("not~ {x}", "0123", "", "", ""),
    ("shl~|shr~|sar~ {n}, {x}", "0123", "", "CZSP", "O"),
    ("shl~|shr~|sar~|rol~|ror~ %cl, {x}", "0123", "", "", ALL),
    ("rol~|ror~ {n}, {x}", "0123", "", "C", "O"),
    ("shld~|shrd~ {n}, {r}, {x}", "123", "", "CZSP", "O"),
    ("imul~ {x}, {r}", "123", "", "CO", "ZSP"),
    ("imul~ {i}, {x}, {r}", "123", "", "CO", "ZSP"),
    ("mul~|imul~ {x}", "0123", "", "CO", "ZSP"),
    ("xor %edx, %edx; or $1, %ecx; div %ecx|%rcx|%cx", "2", "", "", ALL),
    ("movzbl {x0}, %ecx; inc %ecx; cqto; idiv %rcx", "3", "", "", ALL),
    ("movzbl {x0}, %ecx; inc %ecx; cltd; idiv %ecx", "2", "", "", ALL),
    ("cbtw|cwtl|cltq|cwtd|cltd|cqto|nop", "0", "", "", ""),
    ("add|sub|xor|cmp %ah|%ch|%dl, %al|%dh|%ah", "0", "", ALL, ""),
    ("mov %ah|%ch|%dl, %al|%dh|%ah", "0", "", "", ""),
    ("bswap {r}", "23", "", "", ""),
    ("xchg~ {r}, {m}", "0123", "", "", ""),
    ("xchg {r}, {r}", "03", "", "", ""),
    ("lock xadd~|cmpxchg~ {r}, {m}", "0123", "", "Z", "CSOP"),
    ("bt~|bts~|btr~|btc~ {n}, {x}", "123", "", "C", "SOP"),
    ("popcnt~ {x}, {r}", "23", "", ALL, ""),
    ("lzcnt~|tzcnt~ {x}, {r}", "23", "", "CZ", "SOP"),
    ("andn {x}, {r}, {r}", "23", "", "CZSO", "P"),
    ("shlx|shrx|sarx {r}, {x}, {r}", "23", "", "", ""),
    ("rorx {n}, {x}, {r}", "23", "", "", ""),
    ("stc|clc", "0", "", "C", ""),
    *[("set? {x}", "0", "?", "", ""), ("cmov? {x}, {r}", "123", "?", "", "")] * 3,
    ("push {r}; pop {r}", "3", "", "", ""),
    ("fildl {m}; fabs; fistpq {m}", "3", "", "", ""),
]
POINTERS = [
    ("mov {p}|{t}, {p}", "3", "", "", ""),
    ("mov {p}, {t}", "3", "", "", ""),
    ("xchg {p}|{t}, {p}", "3", "", "", ""),
    ("cmov? {p}|{t}, {p}", "3", "?", "", ""),
    ("push {p}; pop {p}", "3", "", "", ""),
    ("cmp {p}, {p}", "3", "", "Z", "CSOP"),
    ("vmovq {p}, %xmm15; vmovq %xmm15, {p}", "3", "", "", ""),
]
LANES = """paddb paddw paddd paddq psubb psubw psubd psubq paddsb paddusb paddsw paddusw psubsb
    psubusb psubsw psubusw pavgb pavgw pmullw pmulld pmulhw pmulhuw pmuludq pmaddwd pmaddubsw pmaxsb
    pmaxub pmaxsw pmaxuw pmaxsd pmaxud pminsb pminub pminsw pminuw pminsd pminud pcmpeqb pcmpeqw
    pcmpeqd pcmpeqq pcmpgtb pcmpgtw pcmpgtd pcmpgtq pand pandn por pxor pshufb punpcklbw punpcklwd
    punpckldq punpcklqdq punpckhbw punpckhwd punpckhdq punpckhqdq packsswb packuswb packssdw
    packusdw psadbw unpcklps unpckhpd""".split()
SHIFTS = "vpsllw|vpslld|vpsllq|vpsrlw|vpsrld|vpsrlq|vpsraw|vpsrad|vpslldq|vpsrldq"
VECTORS = [(form, widths, "", "", "") for form, widths in [
    *[("|".join(f"v{name}" for name in LANES) + " {w}, {v}, {v}", "45")] * 4,
    ("|".join(LANES) + " {v}, {v}", "4"),
    (SHIFTS + " {n}, {v}, {v}", "45"),
    ("vmovdqu {w}, {v}", "45"),
    ("vmovdqu {v}, {w}", "45"),
    ("vpshufd|vpshuflw {n}, {w}, {v}", "45"),
    ("vpalignr|vshufps|vpblendw {n}, {w}, {v}, {v}", "45"),
    ("vpmovmskb|vmovmskps {v}, {r2}", "45"),
    ("vmovd {x2}, {v}", "4"),
    ("vmovd {v}, {x2}", "4"),
    ("vmovq {v}, {x3}", "4"),
    ("vpinsrd $1|$2|$3, {x2}, {v}, {v}", "4"),
    ("vpextrd $1|$2|$3, {v}, {x2}", "4"),
    ("movss|movsd|movhlps|movlhps {v}, {v}", "4"),
    ("vextracti128 $1, {v5}, {w}", "4"),
    ("vinserti128 $1, {w}, {v5}, {v5}", "4"),
    # These start from integers, as processors differ in what they do with a NaN.
    ("vcvtdq2ps {w}, {v}; vcvtdq2ps {w}, {s}; vcvtdq2ps {w}, {u}; "
     "vaddps|vsubps|vmulps|vdivps|vminps|vmaxps|vcmpltps|vfmadd231ps {s}, {u}, {u}; "
     "vmovups {u}, {w}", "45"),
    ("vcvtsi2sdq {x3}, {s}, {s}; vcvtsi2sdl {x2}, {u}, {u}; "
     "addsd|subsd|mulsd|divsd|minsd|sqrtsd {s}, {u}; "
     "cvttsd2si|cvtsd2si {u}, {r3}|{r2}; cvtsd2ss {u}, {v}", "4"),
]] + [("vptest {w}, {v}", "45", "", ALL, ""),
      ("vcvtsi2sdl {x2}, {s}, {s}; ucomisd {s}, {v}", "4", "", ALL, "")]

MAIN = r"""#include <stdio.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include "HEADER"
enum { BLOCKS = 3, BYTES = 128 };
typedef struct { unsigned long numbers[12], vectors[15][4]; unsigned char *pointers[3]; } State;
extern void (*const functions[])(State *);
char pages[16][4096] __attribute__((aligned(4096)));
static void unprotect(int number, siginfo_t *info, void *context) {
   mprotect(info->si_addr, 1, PROT_READ | PROT_WRITE);
}
int main(void) {
   unsigned char *blocks[BLOCKS];
   struct sigaction action = {.sa_sigaction = unprotect, .sa_flags = SA_SIGINFO};
   if (FAULTS) sigaction(SIGSEGV, &action, NULL);
   for (int i = 0; i < BLOCKS; i++) blocks[i] = malloc(BYTES);
   for (int run = 0; functions[run / 4]; run++) {
      State state;
      unsigned long digest = 0;
      for (size_t i = 0; i < sizeof state; i++) ((char *)&state)[i] = rand() % 3 ? rand() : -run;
      for (int i = 0; i < BLOCKS * BYTES; i++) blocks[i / BYTES][i % BYTES] = rand();
      for (int i = 0; i < BLOCKS; i++) state.pointers[i] = blocks[i];
      if (FAULTS) mprotect(pages, sizeof pages, PROT_NONE);
      functions[run / 4](&state);
      for (int i = 0; i < BLOCKS * BYTES; i++) digest = digest * 31 + blocks[i / BYTES][i % BYTES];
      for (int i = 0; i < 15 * 4; i++) digest = digest * 31 + state.vectors[i / 4][i % 4];
      printf("f%d %lx", run / 4, digest);
      for (int i = 0; i < 12; i++) printf(" %lx", state.numbers[i]);
      for (int i = 0; i < BLOCKS; i++) {
         int block = (state.pointers[i] == blocks[1]) + 2 * (state.pointers[i] == blocks[2]);
         long distance = TAINTCHECK_UNMARK(blocks[!block]) - TAINTCHECK_UNMARK(blocks[block]);
         int is_unmarked = RUNNING_ON_VALGRIND &&
                           TAINTCHECK_CAN_REACH(state.pointers[i] + distance, 1);
         printf(" %d%s", block, is_unmarked ? " lost its mark" : "");
      }
      puts("");
   }
}
"""


class Function:
    def __init__(self, generator):
        self.random = generator
        self.pointers = generator.sample(range(RDX + 1, len(NAMES)), 3)
        self.numbers = [reg for reg in range(len(NAMES)) if reg not in self.pointers]
        self.favourites = generator.sample(self.numbers, generator.choice([2, 4, 12]))
        self.forms = INTEGERS * 2 + POINTERS * 2 + VECTORS * generator.choice([0, 0, 4])
        self.flags = set()

    def operand(self, letter, width):
        pick, between = self.random.choice, self.random.randrange
        number, pointer = NAMES[pick(self.favourites)], NAMES[pick(self.pointers)][3]
        if letter in "xw":
            return self.operand(pick("m" + "rv"[letter == "w"] * 2), width)
        constant = pick([pick(EDGES), between(-2**31, 2**31)])
        bits = 8 << min(width, 2)
        vector = "%" + "xy"[width == 5] + "mm"
        return {"r": f"%{number[min(width, 3)]}", "p": f"%{pointer}",
                "m": f"{between(0, 96, 1 << min(width, 3))}(%{pointer})",
                "t": f"{between(16, 40, 8)}(%rsp)",
                "i": f"${(constant + 2**(bits - 1)) % 2**bits - 2**(bits - 1)}",
                "n": f"${between(1, 8 << min(width, 3))}",
                "a": f"{constant}(%{number[3]},%{NAMES[pick(self.favourites)][3]},{pick('1248')})",
                "v": f"{vector}{between(pick([3, 15]))}", "s": f"{vector}13", "u": f"{vector}14",
                }[letter]

    def condition(self):
        known = [name for name, needs in CONDITIONS.items() if set(needs) <= self.flags]
        return known and self.random.choice(["", "n"]) + self.random.choice(known)

    def instruction(self):
        form, widths, reads, sets, spoils = self.random.choice(self.forms)
        condition, width = self.condition(), int(self.random.choice(widths))
        if not (condition if reads == "?" else set(reads) <= self.flags):
            return self.instruction()
        self.flags = (self.flags | set(sets)) - set(spoils)
        text = re.sub(r"[^ ,;]+", lambda word: self.random.choice(word[0].split("|")), form)
        text = re.sub(r"\{(\w)(\d?)\}", lambda at: self.operand(at[1], int(at[2] or width)), text)
        return text.replace("~", "bwlq"[min(width, 3)]).replace("?", condition or "")

    def statement(self):
        condition, before, choice = self.condition(), self.flags, self.random.random()
        if choice < 0.15 and condition:
            skipped = [self.instruction() for _ in range(self.random.randint(0, 4))]
            self.flags = self.flags & before
            return "; ".join([f"j{condition} 1f", *skipped, "1:"])
        if choice > 0.93:
            return f"movb $0, pages + {self.random.randrange(16)} * 4096(%rip)"
        return "call do_nothing" if choice > 0.91 else self.instruction()

    def source(self, name):
        places = [(8 * index, f"%{NAMES[reg][3]}") for index, reg in enumerate(self.numbers)]
        places += [(96 + 32 * index, f"%ymm{index}") for index in range(15)]
        places += [(576 + 8 * index, f"%{NAMES[reg][3]}")
                   for index, reg in enumerate(self.pointers)]
        moves = [("vmovdqu" if "ymm" in reg else "mov", f"{offset}(%rax)", reg)
                 for offset, reg in places[1:]]
        saved = ["rbx", "rbp", "r12", "r13", "r14", "r15"]
        body = [self.statement() for _ in range(self.random.choice([2, 5, 20, 80]))]
        return [f".type {name}, @function; {name}: .cfi_startproc",
                *(f"push %{reg}; .cfi_adjust_cfa_offset 8" for reg in saved),
                "sub $40, %rsp; .cfi_adjust_cfa_offset 40; mov %rdi, %rax",
                "mov %rax, (%rsp); movq $5, 8(%rsp)",
                *(f"{move} {place}, {reg}" for move, place, reg in moves), "mov (%rax), %rax",
                *(f"mov %{NAMES[reg][3]}, {16 + 8 * index}(%rsp)"
                  for index, reg in enumerate(self.pointers)),
                "2:", *body, "decq 8(%rsp); jnz 2b", "push %rax; mov 8(%rsp), %rax; pop (%rax)",
                *(f"{move} {reg}, {place}" for move, place, reg in moves), "add $40, %rsp",
                *(f"pop %{reg}" for reg in reversed(saved)),
                f"vzeroupper; ret; .cfi_endproc; .size {name}, . - {name}"]


def write(seed):
    generator = random.Random(seed)
    names = [f"f{index}" for index in range(FUNCTIONS)]
    lines = [".pushsection .text", "do_nothing: ret"]
    for name in names:
        lines += Function(generator).source(name)
    lines += [".section .data", f".globl functions; functions: .quad {', '.join(names)}, 0",
              ".popsection"]
    text = MAIN.replace("HEADER", str(hunt.support.SOURCE / "taintcheck" / "taintcheck.h"))
    text = text.replace("FAULTS", str(int(seed % 3 == 0)))
    return ".c", text + "__asm__(" + "".join(f'"{line}\\n"\n' for line in lines) + ");\n"


def setting(_):
    return "gcc", ["-g", "-O1"]


if __name__ == "__main__":
    sys.exit(hunt.run_generator(__doc__, write, setting))
