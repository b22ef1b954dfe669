"""The known causes of a miss. docs/detection.md explains each.

Where an experiment can show the cause, it must: the case has to be found once that is taken away.
"""
from dataclasses import dataclass
from typing import Callable

import cases
import support

# How far a compiler's alignment can put the next thing on the stack from an area's end.
PADDING = 32


@dataclass
class Cause:
    name: str
    may_explain: Callable[[cases.Case], bool]
    words: tuple = ()  # of the experiment, for the program
    flags: tuple = ()  # and for Valgrind


def is_spatial(case):
    return case.fault in cases.SPATIAL_FAULTS


def ends_in_padding(case):
    return (case.fault == "just outside" and case.level == "O2"
            and (case.family == "VLA or alloca" or case.area == "local")
            and case.size < case.offset + case.width < case.size + PADDING)


def is_optimised_by(case, **first_versions):
    first = first_versions[case.compiler]
    return case.level == "O2" and support.major_version(case.compiler) >= first


def stays_in_shared_frame(case):
    if not (is_spatial(case) and case.area == case.other_area == "local"
            and is_optimised_by(case, gcc=0, clang=16)):
        return False
    reach = case.other_size + 2 * PADDING
    return case.fault == "into a live area" or (
        is_spatial(case) and -reach < case.offset < case.size + reach)


def is_hidden_by_optimiser(case):
    """GCC drops a store to a variable whose block has ended."""
    return case.level == "O2" and (case.fault == "after a loop's round"
                                   or (case.fault, case.compiler) == ("after scope", "gcc"))


CAUSES = [
    Cause("optimised", is_hidden_by_optimiser),
    Cause("constant index", lambda case: case.fault.startswith("constant index")),
    Cause("aligned load", lambda case: is_spatial(case) and case.access == "read",
          flags=("--partial-loads-ok=no",)),
    Cause("first access", lambda case: is_spatial(case) and case.family != "heap",
          words=("after-twin",)),
    Cause("padding", ends_in_padding),
    Cause("shared register", stays_in_shared_frame),
    Cause("indexed thread pointer",
          lambda case: is_spatial(case) and (case.area, case.route) == ("thread-local", "direct")
          and is_optimised_by(case, gcc=13, clang=0)),
]


def trace(batch, misses):
    """Returns the name of the cause of each miss that has a known one."""
    traced = {}
    for cause in CAUSES:
        suspects = [case for case in misses if case not in traced and cause.may_explain(case)]
        if suspects and (cause.words or cause.flags):
            verdicts = batch.judge("taintcheck", suspects, cause.words, cause.flags)
            suspects = [verdict.case for verdict in verdicts if verdict.is_found]
        traced.update(dict.fromkeys(suspects, cause.name))
    return traced
