"""Builds a program that runs each case on many inputs, and writes a digest of each one's results.

It has no C library, so that little but the cases is translated, and a run is short."""
import itertools
import math
import random
import struct

import support

RECORDS = 192
# A record has RAX, RBX, RCX and RDX, vectors 0 to 2, and the memory.
RECORD_SIZE = 4 * 8 + 4 * 32
DIGEST_SIZE = 16

DRIVER = f"""
.globl _start
_start:  lea cases(%rip), %r12
         lea digests(%rip), %r13
case:    mov 8(%r12), %rbp
         ldmxcsr 16(%r12)
         xor %r14d, %r14d
         mov ${RECORDS}, %r15d
record:  lea memory(%rip), %rsi
         vmovdqu 128(%rbp), %ymm0; vmovdqu %ymm0, (%rsi)
         vmovdqu 32(%rbp), %ymm0; vmovdqu 64(%rbp), %ymm1; vmovdqu 96(%rbp), %ymm2
         mov (%rbp), %rax; mov 8(%rbp), %rbx; mov 16(%rbp), %rcx; mov 24(%rbp), %rdx
         mov 32(%rbp), %r8; mov 64(%rbp), %r9; mov %rax, %r10; mov %rbx, %r11
         call *(%r12)
         vmovdqu %ymm0, 32(%rsi)
         movabs $0x9E3779B97F4A7C15, %rdi
.macro mix value
         add \\value, %r14; imul %rdi, %r14; rol $29, %r14
.endm
.irp reg, rax, rbx, rcx, rdx, r10, r11
         mix %\\reg
.endr
.irp offset, 0, 8, 16, 24, 32, 40, 48, 56
         mix \\offset(%rsi)
.endr
         add ${RECORD_SIZE}, %rbp
         dec %r15d; jnz record
.rept {DIGEST_SIZE}
         mov %r14d, %eax; and $15, %eax; add $'a', %eax; mov %al, (%r13); inc %r13; shr $4, %r14
.endr
.irp offset, 8, 16
         mov expected - digests - \\offset(%r13), %rax; test %rax, %rax; jz 1f
         cmp %rax, -\\offset(%r13); jne finish
1:
.endr
         add $24, %r12
         cmpq $0, (%r12); jne case
finish:  lea digests(%rip), %rsi; mov %r13, %rdx; sub %rsi, %rdx
         mov $1, %edi; mov $1, %eax; syscall
         xor %edi, %edi; mov $60, %eax; syscall
"""
# The back end compares only once if it believes that the case's code keeps the host's flags.
FRAME = "cmp %r8, %r9; cmovl %r8, %r10; {}; cmp %r8, %r9; cmovl %r9, %r11; ret"


def edges(size):
    top = 1 << 8 * size - 1
    return [0, 1, 2, top - 1, top, 2 * top - 1]


def operand_pairs(generator):
    """Every pair of edges in each width, with noise above that width; then random pairs."""
    for size in 1, 2, 4, 8:
        for pair in itertools.product(edges(size), repeat=2):
            yield [(generator.getrandbits(64) << 8 * size | value) % 2**64 for value in pair]
    while True:
        yield [generator.getrandbits(64) >> generator.choice([0, 0, 9, 40]) for _ in range(2)]


def integer_lane(generator, size):
    value = generator.choice([generator.choice(edges(size)), generator.getrandbits(8 * size)])
    return value.to_bytes(size, "little")


def float_lane(generator, size, is_plain):
    value = generator.uniform(-1, 1) * 2.0**generator.choice([0, 3, 10, 30, 40, 70][:6 - is_plain])
    if not is_plain:
        # Two NaNs of different signs show the order of an addition's operands.
        rare = generator.choice([0.0, math.inf, 1e-40, 1e-310, 0.5, 1.5, 2.5, 2.0**31])
        value = math.copysign(generator.choice([value, value, value, rare, rare, math.nan]), value)
    return struct.pack("f" if size == 4 else "d", value)


def vectors(generator, kind):
    """Four of them, with some lanes equal."""
    size = {"integers": generator.choice([1, 2, 4, 8]), "floats": 4, "doubles": 8}[
        kind.removeprefix("plain_")]

    def lane():
        return (integer_lane(generator, size) if kind == "integers"
                else float_lane(generator, size, kind.startswith("plain_")))
    common = [lane() for _ in range(32 // size)]
    return b"".join(same if generator.random() < 0.4 else lane()
                    for _ in range(4) for same in common)


def records(kind):
    generator = random.Random(kind)
    for first, second in itertools.islice(operand_pairs(generator), RECORDS):
        count = generator.choice([generator.randrange(70), generator.getrandbits(64)])
        rest = vectors(generator, kind)
        if kind == "integers":
            rest = rest[:96] + struct.pack("Q", second) + rest[104:]
        yield struct.pack("4Q", first, second, count, generator.choice([count, first])) + rest


def build(cases, folder, expected=""):
    """Given its `expected` output, the program stops at the first case that departs from it."""
    lines = [DRIVER, *(f"case{index}: {FRAME.format(case.text)}"
                       for index, case in enumerate(cases)), ".data", "cases:"]
    lines += [f".quad case{index}, {case.inputs}, {0x1F80 | case.rounding << 13}"
              for index, case in enumerate(cases)] + [".quad 0"]
    for kind in sorted({case.inputs for case in cases}):
        (folder / kind).write_bytes(b"".join(records(kind)))
        lines.append(f'{kind}: .incbin "{kind}"')
    room = f".zero {DIGEST_SIZE * len(cases)}"
    lines += [".balign 32", "memory: .zero 64", f"digests: {room}",
              f'expected: .ascii "{expected}"; {room}', ""]
    (folder / "cases.s").write_text("\n".join(lines))
    support.check(["gcc", "-nostdlib", "-static", "-Wa,--noexecstack", "cases.s", "-o", "cases"],
                  cwd=folder)
    return folder / "cases"


def differing(cases, expected, output):
    """The cases whose digests are not the same in two outputs of the program."""
    return [case for index, case in enumerate(cases)
            if expected[index * DIGEST_SIZE:][:DIGEST_SIZE]
            != output[index * DIGEST_SIZE:][:DIGEST_SIZE]]
