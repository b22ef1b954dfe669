"""Short runs of instructions that between them reach every row of the back end's tables.

A case reads RAX, RBX, RCX, RDX, vectors 0 to 2 and the 32 bytes at RSI. Its results are what it
leaves in those four registers, in vector 0 and in that memory. `a|b` makes one case of each."""
import itertools
import re
from typing import NamedTuple


class Case(NamedTuple):
    text: str
    inputs: str  # a kind of input from program.py
    rounding: int = 0  # as MXCSR numbers the modes


WIDTHS = [dict(zip("sabcd", names.split())) for names in
          ["b %al %bl %cl %dl", "w %ax %bx %cx %dx", "l %eax %ebx %ecx %edx",
           "q %rax %rbx %rcx %rdx"]]
CONDITIONS = "o no b ae e ne be a s ns p np l ge le g".split()


def flags(names=CONDITIONS):
    return "; ".join(f"set{name} {16 + index}(%rsi)" for index, name in enumerate(names))


ALL, ZERO, CARRY, RESULT = flags(), flags(["e"]), flags(["b"]), flags("e ne s ns".split())
# After the jump, the flags come from another block, so their recipe is not known in advance.
ANY_WIDTH = [
    "add|sub|and|or|xor|cmp|test {b}|$0|$1|$-128, {a}; " + ALL,
    "add|sub|and|cmp|test {b}, {a}; jmp 1f; 1: " + ALL,
    # Other values are in registers while a helper works out the flags of a rarer recipe.
    "cmp {c}, {d}; adc|sbb|cmp {b}, {a}; jmp 1f; 1: not %rax; not %rbx; not %rcx; not %rdx; "
    "pxor %xmm1, %xmm0; " + flags("b l".split()) + "; lea (%rax,%rbx), %rax; lea (%rcx,%rdx), %rcx;"
    " paddb %xmm0, %xmm0",
    "mov $0|$1|$-1, {a}; cmp {b}, {a}; " + ALL,
    "add|sub|and|or|xor {b}, (%rsi); add (%rsi), {a}",
    "cmp {c}, {d}; adc|sbb {b}, {a}; " + ALL,
    "inc|dec|neg {a}; " + flags("o e ne s ns l le".split()),
    "not {a}",
    "shl|shr|sar $1|$7, {a}; " + RESULT,
    "shl|shr|sar|rol|ror %cl|$3, {a}",
    "mul|imul {b}; " + CARRY,
    "xchg {a}, (%rsi)",
    "lock add|xadd {b}, (%rsi); " + ZERO,
    # VEX clears the upper half of RAX even if this succeeds, so the move does it natively too.
    "lock cmpxchg {c}, (%rsi); mov {a}, {a}; " + ZERO,
]
# An operator may skip the extension of an operand, but only of one that is as wide as itself.
EXTENDED = [" %bl, {b}; add|sub|and|or|xor|cmp {b}, {a}; " + ZERO, " %bl, {a}; not {a}",
            " %bl, {b}; imul {b}, {a}", " %bl, {a}; shl $3, {a}"]
FROM_16_BITS = [
    *("movsb{s}" + form for form in EXTENDED),
    "imul {b}, {a}",
    "imul {b}|$-77, {a}; " + CARRY,
    "or $1, {b}; xor %edx, %edx; div {b}; div {b}",
    "movzb{s}|movsb{s} %bl|(%rsi), {a}",
    "cmp {c}, {d}; " + "|".join(f"cmov{name}" for name in CONDITIONS) + " {b}, {a}",
    "shld|shrd $5, {b}, {a}",
    "bt|bts|btr|btc {b}|$9, {a}; " + CARRY,
    "lzcnt|tzcnt|popcnt {b}, {a}; " + flags(["e", "b"]),
    "or $256, {b}; bsf|bsr {b}, {a}",
    "bsf|bsr {b}, {b}; " + ZERO + "; mov $0, %ebx",
]
FROM_32_BITS = [
    *("movsw{s}" + form.replace("%bl", "%bx") for form in EXTENDED),
    "movsw{s} %bx, {b}; mov $3, {c}; shlx|shrx|sarx {c}, {b}, {a}",
    "test {b}, {b}; cmove {c}, {d}; tzcnt|lzcnt {b}, {a}",
    "movzw{s}|movsw{s} %bx|(%rsi), {a}",
    "bswap {a}",
    "lea 5(%rbx,%rcx,4)|-9(%rbx), {a}",
    "andn|shlx|shrx|sarx|bzhi|bextr|pext|pdep|mulx {c}, {b}, {a}",
    "blsi|blsr|blsmsk {b}, {a}",
    "rorx $13, {b}, {a}",
    "crc32 {b}, {a}",
]
# The divisor is neither 0 nor -1.
SIGNED_DIVISOR = "or $2, %bl; and $-2, %bl; "
INTEGERS = [
    "or $1, %bl; movzbl %al, %eax; div %bl; div %bl",
    SIGNED_DIVISOR + "cbtw; idiv %bl", SIGNED_DIVISOR + "cwtd; idiv %bx",
    SIGNED_DIVISOR + "cltd; idiv %ebx", SIGNED_DIVISOR + "cqto; idiv %rbx",
    # A client request makes a word unset, so its load leaves the quick block with writes waiting.
    # They wait only in a function that has unwind rules.
    "lea 32(%rsi), %rdi; push $0; push $0; push $0; push $8; push %rdi; push $0x4D430001; "
    "mov %rsp, %rax; rol $3, %rdi; rol $13, %rdi; rol $61, %rdi; rol $51, %rdi; xchg %rbx, %rbx; "
    "add $48, %rsp; call 1f; jmp 2f; 1: .cfi_startproc; "
    "mov %rbx, %rax; xchg %rcx, %rbx; add %rbx, %rcx; mov 32(%rsi), %rdx; mov %rdx, 40(%rsi); "
    "adc %rcx, %rax; mov %rbx, %rdx; ret; .cfi_endproc; 2:",
    "movslq %ebx|(%rsi), %rax",
    "cbtw|cwtl|cltq|cwtd|cltd|cqto|mfence|pause",
    "add|mov %ah|%bl, %dh|%al",
    "movbe (%rsi), %ax|%eax|%rax",
    "add %rbx, %rax; lahf",
    "sahf; " + flags("b e s p".split()),
    "cmp %rbx, %rax; pushf; pop %rax; and $0x8D5, %eax",
    "and $1, %ecx; jrcxz 1f; not %rax; 1:",
    # A short loop is unrolled. VEX's exit is the way back for `jb`, and the way out for `jne`.
    "and $7, %ecx; xor %edx, %edx; jmp 1f; 1: add %rbx, %rax; inc %edx; cmp %ecx, %edx; jb 1b",
    "and $7, %ecx; inc %ecx; jmp 1f; 1: add %rbx, %rax; dec %ecx; jne 1b",
    "cpuid; xor %eax, %eax; xor %ebx, %ebx; xor %ecx, %ecx; xor %edx, %edx",
]

LANES = """paddb paddw paddd paddq psubb psubw psubd psubq paddsb paddusb paddsw paddusw psubsb
    psubusb psubsw psubusw pavgb pavgw pmullw pmulld pmulhw pmulhuw pmulhrsw pmuludq pmuldq pmaddwd
    pmaddubsw pmaxsb pmaxub pmaxsw pmaxuw pmaxsd pmaxud pminsb pminub pminsw pminuw pminsd pminud
    pcmpeqb pcmpeqw pcmpeqd pcmpeqq pcmpgtb pcmpgtw pcmpgtd pcmpgtq pand pandn por pxor pshufb
    punpcklbw punpcklwd punpckldq punpcklqdq punpckhbw punpckhwd punpckhdq punpckhqdq packsswb
    packuswb packssdw packusdw psadbw psignb phaddw unpcklps unpckhpd""".split()
SHIFTS = "vpsllw|vpslld|vpsllq|vpsrlw|vpsrld|vpsrlq|vpsraw|vpsrad"
# {0}, {1} and {2} are vectors, of 128 bits and then of 256.
ANY_LENGTH = [
    "|".join(f"v{name}" for name in LANES) + " {2}, {1}, {0}",
    SHIFTS + " $3|$17, {1}, {0}",
    "and $63, %ecx; vmovd %ecx, %xmm2; " + SHIFTS + " %xmm2, {1}, {0}",
    "vpermilps|vpermilpd|vpsllvd|vpsrlvq|vpsravd {2}, {1}, {0}",
    "vpshufd|vpshuflw|vpslldq|vpsrldq $5|$27, {1}, {0}",
    "vpalignr|vshufps|vshufpd|vpblendw|vblendps $6, {2}, {1}, {0}",
    "vpblendvb|vblendvps {0}, {2}, {1}, {0}",
    "vpabsb|vpabsd|vmovddup|vmovshdup {1}, {0}",
    "vpmovzxbw|vpmovsxbw|vpmovsxwd|vpmovzxdq|vpbroadcastb|vpbroadcastw|vpbroadcastd %xmm1, {0}",
    "vpmovmskb|vmovmskps|vmovmskpd {1}, %eax",
    "vptest|vtestps {2}, {1}; " + flags(["e", "b"]),
    "vmovdqu {1}, (%rsi)", "vpaddb (%rsi), {1}, {0}",
    "vpcmpeqb|vpxor {1}, {1}, {0}",
]
VECTORS = [
    "movd %ebx|(%rsi), %xmm0", "movq %rbx|(%rsi)|%xmm1, %xmm0",
    "movd %xmm1, %eax|(%rsi)", "movq %xmm1, %rax|(%rsi)",
    "movss|movsd %xmm1|(%rsi), %xmm0", "movhlps|movlhps %xmm1, %xmm0",
    "pinsrb|pinsrw|pinsrd $0|$3, %ebx, %xmm0", "pinsrq $0|$1, %rbx, %xmm0",
    "pextrb|pextrw|pextrd $0|$3, %xmm1, %eax", "pextrq $0|$1, %xmm1, %rax",
    "insertps $0x9A, %xmm1, %xmm0",
    "pcmpistri $0x3A|$0x0C, %xmm2, %xmm1; " + flags("o b e s".split()),
    "vcvtdq2pd %xmm1, %ymm0",
    "vextracti128 $0|$1, %ymm1, %xmm0", "vinserti128 $0|$1, %xmm2, %ymm1, %ymm0",
    "vpermq $0x1B|$0x8D, %ymm1, %ymm0", "vperm2i128 $0x21, %ymm2, %ymm1, %ymm0",
]

# {t} is `s` for floats, and then `d` for doubles. Only plain inputs have no NaN or zero.
PACKED = [
    "vaddp{t}|vsubp{t}|vmulp{t}|vdivp{t}|vminp{t}|vmaxp{t} {2}, {1}, {0}",
    "vcmpeqp{t}|vcmpltp{t}|vcmplep{t}|vcmpunordp{t}|vcmpneqp{t} {2}, {1}, {0}",
    "vsqrtp{t} {1}, {0}",
]
SCALAR = [
    "adds{t}|subs{t}|muls{t}|divs{t}|mins{t}|maxs{t}|sqrts{t} %xmm1|(%rsi), %xmm0",
    "cmpeqs{t}|cmplts{t}|cmples{t}|cmpunords{t} %xmm1, %xmm0",
    "ucomis{t} %xmm1, %xmm0; " + flags("b e be p".split()),
    "cvtts{t}2si %xmm1, %eax|%rax",
    "rounds{t}|roundp{t} $0|$1|$2|$3, %xmm1, %xmm0",
    "vroundp{t} $1, %ymm1, %ymm0", "vrounds{t} $2, %xmm2, %xmm1, %xmm0",
]
ESTIMATES = ["rcpss|rsqrtss|rcpps|rsqrtps %xmm1, %xmm0", "vrcpps|vrsqrtps %ymm1, %ymm0"]
# VEX negates around a fused operation, which changes the sign of a NaN or a zero. After a scalar
# one it clears the other lanes.
FUSED = ["vfmadd231p{t}|vfnmsub132p{t} %ymm2, %ymm1, %ymm0",
         "vfmadd132s{t}|vfmsub213s{t} %xmm2, %xmm1, %xmm0; vbroadcasts{t} %xmm0, %ymm0"]
# Valgrind heeds the rounding mode in conversions, and in nothing else.
ROUNDED = {
    "integers": ["cvtsi2sd|cvtsi2ss %ebx, %xmm0", "cvtsi2sd %rbx, %xmm0",
                 "cvtdq2ps|cvtdq2pd %xmm1, %xmm0", "vcvtdq2ps %ymm1, %ymm0"],
    "floats": ["cvtss2si %xmm1, %eax|%rax", "cvtss2sd|cvtps2pd|cvtps2dq|cvttps2dq %xmm1, %xmm0",
               "vcvtps2dq|vcvttps2dq %ymm1, %ymm0", "roundss $4, %xmm1, %xmm0"],
    "doubles": ["cvtsd2si %xmm1, %eax|%rax", "cvtsd2ss|cvtpd2ps|cvtpd2dq %xmm1, %xmm0",
                "roundsd $4, %xmm1, %xmm0"],
}


def each_choice(form):
    words = [word.split("|") for word in re.split(r"(, |; | )", form)]
    return ["".join(choice) for choice in itertools.product(*words)]


def forms():
    for first, group in enumerate([ANY_WIDTH, FROM_16_BITS, FROM_32_BITS]):
        for form, width in itertools.product(group, WIDTHS[first:]):
            yield Case(form.format(**width), "integers")
    yield from (Case(form, "integers") for form in INTEGERS + VECTORS)
    lengths = [[f"%{letter}mm{number}" for number in range(3)] for letter in "xy"]
    for form, vectors in itertools.product(ANY_LENGTH, lengths):
        yield Case(form.format(*vectors), "integers")
    for letter, inputs in ("s", "floats"), ("d", "doubles"):
        for form, vectors in itertools.product(PACKED, lengths):
            yield Case(form.format(*vectors, t=letter), inputs)
        yield from (Case(form.format(t=letter), inputs) for form in SCALAR)
        yield from (Case(form.format(t=letter), f"plain_{inputs}") for form in FUSED)
    yield from (Case(form, "floats") for form in ESTIMATES)
    for inputs, group in ROUNDED.items():
        yield from (Case(form, inputs, mode) for form in group for mode in range(4))


CASES = [form._replace(text=text) for form in forms() for text in each_choice(form.text)]
