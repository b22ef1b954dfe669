"""What a generated C program is sure to hold: the layout of its types, and its known bits.

The model errs one way only: a bit that it calls set is set, and has the value that it gives."""
import math
import struct
from collections import namedtuple


def ones(width):
    return (1 << width) - 1


class Bits:
    """A value, and those of its bits that may be unset. Arithmetic is that of `unsigned long`.

    One object always stands for one value, whatever its unset bits hold."""

    def __init__(self, value, unset=0):
        self.value, self.unset = value & ~unset, unset

    @property
    def most(self):
        return self.value | self.unset

    def part(self, offset, width):
        return Bits(self.value >> offset & ones(width), self.unset >> offset & ones(width))

    def with_part(self, offset, width, part):
        part, rest = part.part(0, width), ~(ones(width) << offset)
        return Bits(self.value & rest | part.value << offset,
                    self.unset & rest | part.unset << offset)

    def extended(self, width, is_signed):
        if not self.most >> width - is_signed:
            return self
        low, high = self.part(0, width), (ones(64) ^ ones(width)) * is_signed
        return Bits(low.value | high * (low.value >> width - 1),
                    low.unset | high * (low.unset >> width - 1))

    def combine(self, operator, other):
        """The second operand of a shift or a product is a constant."""
        a, b, either = self, other, self.unset | other.unset
        if operator in "+-":
            least, most = ((a.value + b.value, a.most + b.most) if operator == "+"
                           else (a.value - b.most, a.most - b.value))
            result = Bits(least, least ^ most | either)
        elif operator == "*":
            result = Bits(0)
            for shift in range(b.value.bit_length()):
                if b.value >> shift & 1:
                    result = result.combine("+", a.combine("<<", Bits(shift)))
        elif operator == "<<":
            result = Bits(a.value << b.value, a.unset << b.value)
        elif operator == ">>":
            result = a.part(b.value, 64)
        else:
            result = {"&": Bits(a.value & b.value, either & a.most & b.most),
                      "|": Bits(a.value | b.value, either & ~a.value & ~b.value),
                      "^": Bits(a.value ^ b.value, either)}[operator]
        return result.part(0, 64)

    def compare(self, operator, other):
        """Returns None if the answer may depend on unset bits."""
        if self is other:
            return operator == "=="
        if operator == "<":
            return True if self.most < other.value else False if self.value >= other.most else None
        either = self.unset | other.unset
        if (self.value ^ other.value) & ~either:
            return operator == "!="
        return None if either else operator == "=="

    def real(self, width):
        """Returns None for a number that may be unset, or that is too odd to follow."""
        if self.unset:
            return None
        number, = struct.unpack("<" + "fd"[width == 64], self.value.to_bytes(width // 8, "little"))
        return number if math.isfinite(number) and abs(number) < 1e15 else None

    @staticmethod
    def of_real(number, width):
        if number is None:
            return unknown(width)
        return Bits(int.from_bytes(struct.pack("<" + "fd"[width == 64], number), "little"))


def total(terms):
    """A doubtful carry rises by a bit with each term, but not above the largest sum."""
    result = Bits(0)
    for term in terms:
        result = result.combine("+", term)
    return result.part(0, sum(term.most for term in terms).bit_length())


def unknown(width):
    return Bits(0, ones(width))


# Offsets, widths and alignments are in bits. A leaf's kind is "signed", "unsigned" or "real".
Leaf = namedtuple("Leaf", "path offset width kind")
Type = namedtuple("Type", "name width alignment leaves definition")


def scalar(name, width, kind):
    return Type(name, width, width, [Leaf("", 0, width, kind)], "")


INTEGERS = [scalar(f"{kind} {name}", width, kind) for kind in ("signed", "unsigned")
            for name, width in [("char", 8), ("short", 16), ("int", 32), ("long", 64)]]
REALS = [scalar("float", 32, "real"), scalar("double", 64, "real")]


def round_up(number, step):
    return -(-number // step) * step


def record(name, members):
    """Lays out a struct or union. A member is a type, an array's length and a bit-field's width."""
    end, alignment, leaves, lines = 0, 8, [], []
    for index, (member, length, bits) in enumerate(members):
        at = 0 if name.startswith("union") else end
        if not bits or at % member.width + bits > member.width:
            at = round_up(at, member.alignment)
        for element in range(length or 1):
            path = f".m{index}" + f"[{element}]" * bool(length)
            leaves += [Leaf(path + leaf.path, at + element * member.width + leaf.offset,
                            bits or leaf.width, leaf.kind) for leaf in member.leaves]
        end = max(end, at + (bits or member.width * (length or 1)))
        alignment = max(alignment, member.alignment)
        shape = f"[{length}]" if length else f" : {bits}" if bits else ""
        lines.append(f"{member.name} m{index}{shape};")
    width = round_up(end, alignment)
    return Type(name, width, alignment, leaves, f"{name} {{ {' '.join(lines)} }}; "
                f'_Static_assert(sizeof({name}) == {width // 8}, "the model\'s layout");')


def copied(bits, its_type):
    """A copy by value need not keep the padding."""
    padding = ones(its_type.width)
    for leaf in its_type.leaves:
        padding &= ~(ones(leaf.width) << leaf.offset)
    return Bits(bits.value, bits.unset | padding)
