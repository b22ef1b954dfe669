"""Draws cases from a seed, and writes them as C. A case depends on the seed and its number only."""
import random
from dataclasses import dataclass

import everyday

BUILDS = [("gcc", "O0"), ("gcc", "O2"), ("clang", "O0"), ("clang", "O2")]
ACCESS_LINE = "/* ACCESS */"


@dataclass(frozen=True)
class Area:
    family: str
    declaration: str
    home: str = ""  # for an area that can end
    ending: str = ""
    is_at_file_scope: bool = False


AREAS = {
    "malloc": Area("heap", "char *{name} = malloc({size});", "ON_HEAP", "free({name});"),
    "calloc": Area("heap", "char *{name} = calloc({size}, 1);", "ON_HEAP", "free({name});"),
    "realloc": Area("heap", "char *{name} = realloc(before_neighbour(), {size});", "ON_HEAP",
                    "keep(realloc({name}, 9000));"),
    "local": Area("local", "char {name}[{size}];", "ON_STACK"),
    "VLA": Area("VLA or alloca", "char {name}[opaque({size})];", "ON_STACK"),
    "alloca": Area("VLA or alloca", "char *{name} = alloca(opaque({size}));", "ON_STACK"),
    "global": Area("global", "char {name}[{size}] = {{1}};", is_at_file_scope=True),
    "static": Area("global", "static char {name}[{size}];"),
    "thread-local": Area("thread-local", "__thread char {name}[{size}];", "IN_THREAD",
                         is_at_file_scope=True),
}
AREA_WEIGHTS = {"malloc": 2, "local": 4, "thread-local": 2}

# An expression that gives the pointer back, or the name of a function that makes the access.
ROUTES = {
    "direct": "{pointer}",
    "arithmetic": "through_arithmetic({pointer}, {dice})",
    "memory": "through_memory({pointer})",
    "unaligned copy": "through_unaligned_copy({pointer}, 1 + {dice} % 7)",
    "vector": "through_vector({pointer}, {dice} % 2)",
    "union": "through_union({pointer})",
    "varargs": "through_varargs({position}, {padding}{pointer})",
    "callback": "in_callback",
    "thread": "in_thread",
    "signal handler": "in_handler",
    "across a signal": "across_signal({pointer})",
    "signal value": "by_signal_value",
}

WIDTHS = [1, 2, 4, 8, 16]
ACCESSES = {
    "read": {"load": "*(volatile Bytes{width} *)scratch = *(volatile Bytes{width} *)({at});"},
    "write": {"store": "*(volatile Bytes{width} *)({at}) = *(Bytes{width} *)scratch;"},
    "library function": {
        "memset": "memset({at}, 0, opaque({width}));",
        "memcpy to": "memcpy({at}, scratch, opaque({width}));",
        "memmove from": "memmove(scratch, {at}, opaque({width}));",
        "memchr": "use((long)memchr({at}, '?', opaque({width})));",
        "strnlen": "use(strnlen({at}, opaque({width})));",
        "strcpy": "strcpy({at}, hide(scratch + 256 - {width}));",
        "snprintf": 'use(snprintf({at}, opaque({width}), "%s.", scratch + 128));',
    },
    "system call": {
        "read": "use(read(zeros_fd, {at}, opaque({width})));",
        "write": "use(write(null_fd, {at}, opaque({width})));",
        "readv": "use(readv(zeros_fd, &(struct iovec){{{at}, opaque({width})}}, 1));",
    },
}

SPATIAL_FAULTS = ["just outside", "far", "into a live area"]
TEMPORAL_FAULTS = {"stale": "run_stale", "stale after reuse": "run_reused"}


@dataclass(frozen=True)
class Case:
    number: int
    compiler: str
    level: str
    area: str
    size: int
    other_area: str
    other_size: int
    is_other_first: bool
    route: str
    dice: int
    access: str
    operation: str
    width: int
    fault: str
    offset: int  # of the faulty access; from the other area, if it goes into that
    twin_offset: int

    @property
    def family(self):
        return AREAS[self.area].family

    @property
    def build(self):
        return f"{self.compiler} -{self.level}"

    def __str__(self):
        return (f"case {self.number} ({self.build}): {self.area} of {self.size}, {self.route}, "
                f"{self.operation} of {self.width} at {self.offset}, {self.fault}"
                + f" ({self.other_area} of {self.other_size})" * (self.fault == "into a live area"))


def draw_offsets(rng, fault, size, other_size, width):
    inside = rng.randint(0, size - width)
    if fault == "just outside":
        excess = rng.choice([width, rng.randint(1, width)])
        return rng.choice([(size - width + excess, size - width)] * 2 + [(-excess, 0)])
    if fault == "far":
        distance = int(2 ** rng.uniform(8, 20))
        return rng.choice([size + distance, -distance]), inside
    if fault == "into a live area":
        return rng.randint(0, other_size - width), inside
    return inside, inside


def draw(seed, number):
    if number // len(BUILDS) % 3 == 2:
        return everyday.draw(seed, number, BUILDS[number % len(BUILDS)])
    rng = random.Random(f"{seed} {number}")
    area = rng.choices(list(AREAS), [AREA_WEIGHTS.get(name, 1) for name in AREAS])[0]
    fault = rng.choice(SPATIAL_FAULTS + list(TEMPORAL_FAULTS) * bool(AREAS[area].home))
    access = rng.choice(list(ACCESSES))
    width = rng.choice(WIDTHS) if access in ("read", "write") else rng.randint(1, 40)
    size, other_size = (max(width, rng.choice([rng.randint(1, 64), 8 * rng.randint(1, 16),
                                               rng.randint(65, 600)])) for _ in range(2))
    offset, twin_offset = draw_offsets(rng, fault, size, other_size, width)
    return Case(number, *BUILDS[number % len(BUILDS)], area, size,
                rng.choice([area, area, area, "malloc", "local", "global"]), other_size,
                rng.random() < 0.5, rng.choice(list(ROUTES)), rng.randrange(64), access,
                rng.choice(list(ACCESSES[access])), width, fault, offset, twin_offset)


def route_and_access(case, pointer):
    """Returns lines for file scope, and statements that make the access at `offset`."""
    def access(base):
        statement = ACCESSES[case.access][case.operation]
        return [statement.format(at=f"{base} + offset", width=case.width) + " " + ACCESS_LINE,
                "keep(scratch);"]

    route = ROUTES[case.route]
    if "{" not in route:
        name = f"access_{case.number}"
        return (function(f"void {name}(char *pointer, long offset)", access("pointer")),
                [f"{route}({name}, {pointer}, offset);"])
    if case.route == "direct":
        return [], access(pointer)
    position = case.dice % 9
    routed = route.format(pointer=pointer, dice=case.dice, position=position,
                          padding="scratch, " * position)
    return [], [f"char *routed = {routed};", *access("routed")]


def function(head, statements):
    return [f"static {head} {{", *(f"   {statement}" for statement in statements), "}"]


def declare_areas(case):
    """Returns lines for file scope, and statements that make and fill both areas."""
    areas = [(case.area, f"area_{case.number}", case.size),
             (case.other_area, f"other_{case.number}", case.other_size)]
    outside, inside = [], []
    for kind, name, size in areas[::-1] if case.is_other_first else areas:
        scope = outside if AREAS[kind].is_at_file_scope else inside
        scope.append(AREAS[kind].declaration.format(name=name, size=size))
        inside.append(f"fill({name}, {size});")
    return outside, inside


def write_case(case):
    area, other = f"area_{case.number}", f"other_{case.number}"
    variables, making = declare_areas(case)
    head = f"void case_{case.number}(void)"
    if case.fault in SPATIAL_FAULTS:
        helpers, visit = route_and_access(case, area)
        base = f"distance({area}, {other}) + " * (case.fault == "into a live area")
        return variables + helpers + function(head, [
            *making, f"long offset = choose({base}{case.offset}, {case.twin_offset});", *visit,
            f"keep({area});", f"keep({other});"])
    kind = AREAS[case.area]
    helpers, visit = route_and_access(case, "pointer")
    return [*variables, *helpers,
            *function(f"void visit_{case.number}(char *pointer)",
                      [f"long offset = opaque({case.offset});", *visit]),
            *function(f"void *owner_{case.number}(void *unused)",
                      [*making, f"void *address = hide({area});",
                       f"if (lend({area})) {{ {kind.ending.format(name=area)} }}",
                       f"keep({other});", "return address;"]),
            *function(head, [f"{TEMPORAL_FAULTS[case.fault]}(owner_{case.number}, "
                             f"visit_{case.number}, {kind.home});"])]


def write_batch(cases):
    """Returns the source, and the line of each case's access."""
    lines = ['#include "runtime.h"']
    for case in cases:
        lines += ["", f"/* {case} */", *write_case(case)]
    lines += ["", "void (*const cases[])(void) = {", *(f"   case_{c.number}," for c in cases), "};",
              f"const int case_count = {len(cases)};"]
    return ("\n".join(lines) + "\n",
            [number for number, line in enumerate(lines, 1) if line.endswith(ACCESS_LINE)])
