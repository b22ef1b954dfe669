"""The instructions of the sequences, in the notation of instructions.py and on top of its own.

Here {m} is aligned to its width and {o} is not, and {b} is any byte. RSI and RDI point into the
memory. No form may fault, whatever its inputs are, or put an address into an output."""
import instructions
from instructions import ALL, SHIFTS


def names(text, prefix="", suffixes=("",)):
    return "|".join(prefix + name + suffix for name in text.split() for suffix in suffixes)


def without_flags(*rows):
    return [(form, widths, "", "", "") for form, widths in rows]


def both_encodings(text, suffixes=("",), constant="", sources="{w}, {v}"):
    return [(f"{names(text, '', suffixes)} {constant}{{w}}, {{v}}", "4"),
            (f"{names(text, 'v', suffixes)} {constant}{sources}, {{v}}", "45")]


def weighted(forms):
    """A form of many mnemonics needs more turns."""
    return [row for row in forms for _ in range(1 + row[0].count("|") // 6)]


INTEGERS = instructions.INTEGERS + [
    ("xor~|sub~|cmp~|test~|and~|or~|add~ {same}", "0123", "", ALL, ""),
    ("sbb~|adc~ {same}", "0123", "C", ALL, ""),
    ("cmp~ $0|$1|$-1, {x}", "0123", "", ALL, ""),
    ("adc~|sbb~ {x}, {r}", "0123", "C", ALL, ""),
    ("shl~|shr~|sar~ $1, {x}", "0123", "", ALL, ""),
    ("rcl~|rcr~ $1|{n}, {x}", "0123", "C", "C", "O"),
    ("shld~|shrd~ %cl, {r}, {x}", "23", "", "", ALL),
    ("bt~|bts~|btr~|btc~ {r}, {r}", "23", "", "C", "SOP"),
    ("bsf~|bsr~ {x}, {r}", "13", "", "Z", "CSOP"),
    ("or $0x10000, %eax; bsf|bsr %eax, {r}", "2", "", "Z", "CSOP"),
    ("popcnt~ {x}, {r}", "1", "", ALL, ""),
    ("blsi|blsr|blsmsk {x}, {r}", "23", "", "CSO", "ZP"),
    ("bzhi {r}, {x}, {r}", "23", "", "ZSO", "CP"),
    ("bextr {r}, {x}, {r}", "23", "", "CZO", "SP"),
    ("cmc", "0", "C", "C", ""),
    ("sahf", "0", "", "CZSP", ""),
    ("cmp~ {r}, {x}; lahf", "0123", "", ALL, ""),
    ("lock add~|sub~|and~|or~|xor~ {r}|{i}, {m}", "0123", "", ALL, ""),
    ("lock inc~|dec~ {m}", "0123", "", "ZSOP", ""),
    ("lock bts~|btr~|btc~ {n}, {m}", "23", "", "C", "SOP"),
    ("lock cmpxchg8b|cmpxchg16b {m4}", "3", "", "Z", ""),
    ("xadd~ {r}, {m}", "0123", "", ALL, ""),
    *without_flags(
        ("pdep|pext|mulx {x}, {r}, {r}", "23"),
        ("crc32~ {x}, {r2}", "012"),
        ("movbe {o}, {r}", "123"),
        ("movbe {r}, {o}", "123"),
        ("mov~ {o}, {r}", "0123"),
        ("mov~ {r}|{i}, {o}", "0123"),
        ("pushq {x}|{i}; popq {x}", "3"),
        ("mov {r}, -24(%rsp); mov -24(%rsp), {r}", "0123"),
        ("mov $0|$1|$3|$4, %ecx; rep movs~|stos~; {rewind}", "0123"),
        ("movs~|stos~; {rewind}", "0123")),
]
PRODUCERS = [row for row in INTEGERS if row[3] and not row[2]]
# No other instruction touches the byte at 64(%rdi), so nothing else depends on a branch.
CONSUMERS = [("set? {x}", "0", "?", "", ""), ("cmov? {x}, {r}", "123", "?", "", ""),
             ("j? 1f; movb $1, 64(%rdi); 1:", "0", "?", "", "")] * 2 + [
             ("adc~|sbb~ {r}|$0, {x}", "0123", "C", ALL, ""), ("sbb~ {same}", "23", "C", ALL, "")]

VECTORS = weighted(instructions.VECTORS + without_flags(
    *both_encodings("""phaddw phaddd phaddsw phsubw phsubd phsubsw psignb psignw psignd pmulhrsw
                    pmuldq andps andnps orps xorps andpd andnpd orpd xorpd unpckhps unpcklpd"""),
    *both_encodings("pabsb pabsw pabsd movshdup movsldup movddup movdqa movaps", sources="{w}"),
    *both_encodings("palignr shufps pblendw blendps mpsadbw", constant="{b}, "),
    *both_encodings("shufpd blendpd", constant="$0|$1|$2|$3, "),
    *both_encodings("pshufd pshuflw pshufhw", constant="{b}, ", sources="{w}"),
    (names("pxor xorps pcmpeqb pcmpeqd psubb psubq pandn pcmpgtb") + " %xmm1, %xmm1", "4"),
    (names("pxor xorps pcmpeqb pcmpeqd psubd pandn", "v") + " %ymm1, %ymm1, {v}", "5"),
    (SHIFTS.replace("v", "") + " {n}, {v}", "4"),
    (names("psllw pslld psllq psrlw psrld psrlq psraw psrad", "v") + " {w4}, {v}, {v}", "45"),
    ("vpsllvd|vpsllvq|vpsrlvd|vpsrlvq|vpsravd|vpermilps|vpermilpd {w}, {v}, {v}", "45"),
    (names("pmovzx pmovsx", "v", "bw bd bq wd wq dq".split()) + " {w4}, {v}", "45"),
    ("vpbroadcastb|vpbroadcastw|vpbroadcastd|vpbroadcastq|vbroadcastss {w4}, {v}", "45"),
    ("vbroadcastsd|vbroadcasti128|vbroadcastf128 {o}, {v}", "5"),
    ("vpermd|vpermps {w}, {v}, {v}", "5"),
    ("vpermq|vpermpd|vpermilps {b}, {w}, {v}", "5"),
    ("vperm2i128|vperm2f128|vpblendd {b}, {w}, {v}, {v}", "5"),
    ("pblendvb|blendvps|blendvpd %xmm0, {w}, {v}", "4"),
    ("vpblendvb|vblendvps|vblendvpd {v}, {w}, {v}, {v}", "45"),
    ("maskmovdqu {v}, {v}", "4"),
    ("vmovdqu|vmovups|vlddqu {o}, {v}", "45"),
    ("vmovdqu|vmovups {v}, {o}", "45"),
    ("vmovntdq|vmovaps {v}, {m}", "45"),
    ("movss|movsd|movq|movhps|movlps {o}, {v}", "4"),
    ("movss|movsd|movq|movhps|movlps {v}, {o}", "4"),
    ("movq {x3}|{v}, {v}", "4"),
    ("pinsrb|pinsrw $0|$3|$7, {r2}|{o}, {v}", "4"),
    ("pextrb|pextrw $0|$3|$7, {v}, {r2}|{o}", "4"),
    ("pinsrq $0|$1, {x3}, {v}", "4"),
    ("pextrq $0|$1, {v}, {x3}", "4"),
    ("insertps|pclmulqdq {b}, {w}, {v}", "4"),
    ("pmovmskb|movmskps|movmskpd {v}, {r2}", "4"),
    ("phminposuw|aesenc|aesdec {w}, {v}", "4"),
    ("vzeroupper", "4"),
) + [
    ("vtestps|vtestpd {w}, {v}", "45", "", ALL, ""),
    ("vpcmpeqb {w}, {v}, {s}; vpmovmskb {s}, %eax; test|bsf|tzcnt %eax, %eax", "45", "", "Z",
     "CSOP"),
    ("pcmpistri|pcmpistrm $0x02|$0x08|$0x0c|$0x12|$0x1a, {w}, {v}", "4", "", ALL, ""),
    # This mode has code of its own in the core, which aborts on an operand in memory.
    ("pcmpistri $0x3a, {v}, {v}", "4", "", ALL, ""),
    ("and $15, %eax; and $15, %edx; pcmpestri|pcmpestrm $0|$0x0c|$0x18, {w}, {v}", "4", "", ALL,
     ""),
])

# The core aborts on one of these in a translation that also has x87 or MMX instructions.
MASKED_MOVES = without_flags(
    ("vmaskmovps|vmaskmovpd|vpmaskmovd|vpmaskmovq {o}, {v}, {v}", "45"),
    ("vmaskmovps|vmaskmovpd|vpmaskmovd|vpmaskmovq {v}, {v}, {o}", "45"),
)

FUSED = "fmadd132 fmadd213 fmadd231 fmsub213 fnmadd231 fnmsub132"
FLOATS = weighted(without_flags(
    *both_encodings("add sub mul div min max hadd hsub addsub", ("ps", "pd")),
    *both_encodings("cmpeq cmplt cmple cmpunord cmpneq cmpnlt", ("ps", "pd")),
    *both_encodings("sqrtps sqrtpd cvtdq2ps cvtps2dq cvttps2dq", sources="{w}"),
    *both_encodings("roundps roundpd", constant="$0|$1|$2|$3|$4, ", sources="{w}"),
    (names("add sub mul div min max sqrt cmpeq cmplt", "", ("ss", "sd")) + " {w}, {v}", "4"),
    (names("add sub mul div min max sqrt cmple", "v", ("ss", "sd")) + " {w}, {v}, {v}", "4"),
    (names(FUSED, "v", ("ss", "sd")) + " {w}, {v}, {v}", "4"),
    (names(FUSED + " fmaddsub213", "v", ("ps", "pd")) + " {w}, {v}, {v}", "45"),
    ("roundss|roundsd $0|$1|$2|$3|$4, {w}, {v}", "4"),
    ("dpps|dppd {b}, {w}, {v}", "4"),
    ("rcpps|rsqrtps|rcpss|rsqrtss {w}, {v}", "4"),
    ("cvtss2sd|cvtsd2ss|cvtps2pd|cvtpd2ps|cvtdq2pd|cvtpd2dq|cvttpd2dq {w}, {v}", "4"),
    ("vcvtps2pd|vcvtdq2pd|vcvtph2ps {w4}, {v}", "45"),
    ("vcvtpd2ps|vcvtpd2dq|vcvttpd2dq {v5}, {v4}", "4"),
    ("vcvtps2ph $0, {v}, {v4}", "45"),
    *[("cvtsi2ss~|cvtsi2sd~ {x}, {v4}", "23"),
      ("cvtss2si|cvttss2si|cvtsd2si|cvttsd2si {w4}, {r}", "23")] * 2,
))
COMPARISONS = [("ucomiss|ucomisd|comiss|comisd|vucomisd|ptest {w}, {v}", "4", "", ALL, ""),
               ("fldl {m}; fldl {m}; fucomip|fcomip; fstp %st(0)", "3", "", "CZP", "SO")]

OLD_UNITS = without_flags(
    ("fldl|flds|fildl|filds {m}; fchs|fabs|frndint|nop; fstpl|fstps|fistpl|fisttpl {m}", "3"),
    ("fildl {m}; fildl {m}; fxch|nop; faddp|fsubp|fsubrp; fstpl|fistpq {m}", "3"),
    ("flds {m}; fmuls|fadds|fdivs {m}; fstps {m}", "3"),
    ("fldl {m}; fstpt (%rdi); fldt (%rdi); fstpl {m}", "3"),
    *[("movq {x}, %mm0; movq {x}, %mm1; " + names("""paddb paddw paddd psubusb paddsw pmullw
       pmaddwd pand pandn por pxor pcmpeqb pcmpgtw packsswb packuswb punpcklbw punpckhwd psllw
       psrlq psrad pavgb pminub psadbw pshufb""") + " %mm1, %mm0; movq %mm0, {x}; emms", "3")] * 3,
)
