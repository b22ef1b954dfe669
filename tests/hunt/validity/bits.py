"""Judges the validity bits that a tool gives to the outputs of instruction sequences."""
import re
from collections import namedtuple
from itertools import islice

from hunt import support
from validity import run_under, sequences
from validity.sequences import BYTES, INPUTS, OFFSETS, PLACES

# Natively, `unset` has the bits that some completion of the input changed.
Answer = namedtuple("Answer", "values unset is_reported")
RECORD = 2 * BYTES + 1
MOST_TRIES = 40000


def number(data):
    return int.from_bytes(data, "little")


def read_answers(path):
    data = path.read_bytes() if path.exists() else b""
    return [Answer(number(data[at:at + BYTES]), number(data[at + BYTES:at + 2 * BYTES]),
                   data[at + 2 * BYTES]) for at in range(0, len(data) - RECORD + 1, RECORD)]


# Differences that are no fault of ours: the kinds, the instructions, and the reason.
LISTED = [
    (("less precise", "false report"), r"cvtt?ps2dq|cvtdq2ps",
     "Memcheck 3.19 gives these conversions lanes of 16 bits"),
    (("miss", "missed report"), r"cmpxchg",
     "both tools take a compare-and-swap to be decided, as it may compare padding"),
    (("miss", "missed report"), r"vfn?m(add|sub)\d+s[sd]",
     "the core clears the upper lanes in a scalar fused multiply-add, and the processor does not"),
    (("less precise", "false report"), r"(inc|dec|ro[lr])[bwlq]? .*; (set|sbb|adc|rc|cm|j)",
     "Memcheck takes the flags that an increment or a rotation leaves alone to be set"),
    (("wrong value",), r"vfn?m(add|sub)",
     "the sign of a NaN from a fused multiply-add, where the core is not the processor either"),
]


def reason_for(fault, sequence, native, judge):
    """Why the difference is no fault of ours, or None."""
    for kinds, instructions, reason in LISTED:
        if fault in kinds and re.search(instructions, sequence.text):
            return reason
    if fault in ("less precise", "false report") and not judge.is_reported \
            and native.unset & ~judge.unset:
        return "Memcheck misses bits that change natively"
    return None


def find_fault(native, judge, ours):
    """Returns what is wrong and the bits that show it, or None."""
    # The core's floating point is not always the processor's, under any tool.
    if wrong := (ours.values ^ native.values) & (ours.values ^ judge.values):
        return "wrong value", wrong
    if ours.values != judge.values:
        return None
    if ours.is_reported > judge.is_reported:
        return "false report", 0
    # After a report, the value counts as set.
    if (extra := ours.unset & ~judge.unset) and ours.is_reported == judge.is_reported:
        return "less precise", extra
    # A report stands for every bit that depends on what was reported.
    doubted = -1 if judge.is_reported else judge.unset
    if not ours.is_reported and (missed := doubted & ~ours.unset & native.unset):
        return "missed report" if judge.is_reported else "miss", missed
    return None


def describe(sequence, given, answers, fault, wrong):
    native, judge, ours = answers
    lines = [f"--sequence {sequence.number}: {fault}: {sequence.text}"]
    if native.unset & ~judge.unset and not judge.is_reported:
        lines.append("  The judge misses bits of its own on this input.")
    for name, size in PLACES:
        def row(title, bits):
            digits = f"{bits >> 8 * OFFSETS[name] & 256**size - 1:0{2 * size}x}"
            groups = [digits[at:at + 16] for at in range(0, len(digits), 16)]
            lines.append(f"  {name:9}{title:18}{' '.join(groups)}")

        is_wrong = wrong >> 8 * OFFSETS[name] & 256**size - 1
        if is_wrong or is_named(name, sequence.text):
            row("input", number(given[0]))
            row("input unset", number(given[1]))
        if is_wrong:
            row("output", native.values)
            if fault == "wrong value" or judge.values != native.values:
                row("judge's output", judge.values)
                row("tool's output", ours.values)
            row("judge's unset", judge.unset)
            row("tool's unset", ours.unset)
            row("changes natively", native.unset)
            row("wrong", wrong)
    return "\n".join(lines)


def is_named(place, text):
    """Whether the instructions may use this place. Many use the first registers unnamed."""
    if "(" in place:
        return not place.startswith("64") and any(
            word in text for word in (place[-6:], "%r10", "maskmovdqu"))
    if place.startswith("ymm"):
        return place[1:] in text
    if place in ("rax", "rcx", "rdx"):
        return "mm" not in text or any(word in text for word in (place[1:], "str"))
    return any(word in text for word in ([place] if place != "rbx" else ["bx", "%bl", "xchg"]))


def choose(seed, args):
    if args.sequence is not None:
        return [sequences.Sequence(seed, args.sequence)]
    every = (sequences.Sequence(seed, index) for index in range(MOST_TRIES))
    return list(islice((one for one in every if not args.only or args.only.search(one.text)),
                       args.sequences))


def count_mnemonics(counts, heading, sequence):
    """Only a sequence of one form, or one use of flags, shows which instruction is the cause."""
    where = "alone" if sequence.is_alone else "in longer sequences"
    counts.update((f"{heading}, {where}", name) for name in sorted(sequence.mnemonics()))


def compare(seed, program, args, counts):
    """Returns the faults, the shortest first."""
    chosen = choose(seed, args)
    if not chosen:
        return None
    sources = [program.with_suffix(".c"), program.with_suffix(".s")]
    for path, text in zip(sources, sequences.write(chosen)):
        path.write_text(text)
    support.check(["gcc", "-g", "-O2", "-mavx2", *sources, "-o", program])
    inputs = [sequence.input() for sequence in chosen for _ in range(INPUTS)]
    program.with_suffix(".in").write_bytes(b"".join(values + unset for values, unset in inputs))

    runs = []
    for name, tool in [("native", None), ("judge", args.judge), ("tool", args.tool)]:
        output = program.with_suffix(f".{name}")
        output.unlink(missing_ok=True)
        command = [program, program.with_suffix(".in"), output]
        result = run_under(tool, *command) if tool else support.run(command)
        runs.append(read_answers(output))
        if result.status or len(runs[-1]) != len(inputs):
            last = chosen[min(len(runs[-1]) // INPUTS, len(chosen) - 1)]
            log = re.sub(r".*uninitialised.*\n(  .*\n)*\n", "", result.log)
            return [f"--sequence {last.number}: the {name} run ended with status {result.status}: "
                    f"{last.text}\n{result.stdout}{log[-3000:]}"]

    faults, rows = [], list(zip(inputs, zip(*runs)))
    for index, sequence in enumerate(chosen):
        own = rows[index * INPUTS:(index + 1) * INPUTS]
        counts["compared", "sequences"] += 1
        counts["compared", "inputs"] += INPUTS
        counts["compared", "inputs where the judge's values are not the processor's"] += sum(
            native.values != judge.values for _, (native, judge, _) in own)
        found = [(given, answers, *fault) for given, answers in own
                 if (fault := find_fault(*answers))]
        reasons = [reason_for(fault, sequence, *answers[:2]) for _, answers, fault, _ in found]
        counts.update(("listed", reason) for reason in set(reasons) if reason)
        found = [one for one, reason in zip(found, reasons) if not reason]
        if found:
            faults.append((len(sequence.steps), describe(sequence, *found[0])))
            counts["failures", found[0][2]] += 1
            count_mnemonics(counts, "failures", sequence)
        elif any(ours.values == judge.values and
                 (judge.unset & ~ours.unset & ~native.unset or judge.is_reported > ours.is_reported)
                 for _, (native, judge, ours) in own):
            count_mnemonics(counts, "improvements", sequence)
    return [text for _, text in sorted(faults)]
