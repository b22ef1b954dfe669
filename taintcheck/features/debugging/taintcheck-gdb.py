"""Adds `taintcheck pointer EXPRESSION` and its kin to gdb. Load it with `source`."""
import re
from typing import Any

import gdb  # type: ignore


def monitor(command: str) -> None:
    connection = gdb.selected_inferior().connection
    if connection is None or "remote" not in connection.type:
        raise gdb.GdbError("Run the program under taintcheck with --vgdb-error=1, "
                           "then connect with: target remote | vgdb")
    gdb.execute(f"monitor {command}")


def evaluate(expression: str) -> Any:
    if not expression:
        raise gdb.GdbError("An expression is needed.")
    try:
        value = gdb.parse_and_eval(expression)
    except gdb.error as error:
        raise gdb.GdbError(str(error)) from error
    if value.is_optimized_out:
        raise gdb.GdbError(f"{expression} has been optimised out.")
    return value


def address_in(expression: str) -> int:
    """Where a pointer or number points, or where anything else lies."""
    value = evaluate(expression)
    if value.type.strip_typedefs().code in (gdb.TYPE_CODE_PTR, gdb.TYPE_CODE_INT):
        return int(value) % 2**64
    if value.address is None:
        raise gdb.GdbError(f"{expression} is not in memory.")
    return int(value.address)


def register_with(expression: str, value: Any) -> str:
    """The register of the innermost frame that holds the value, or an empty string."""
    if re.fullmatch(r"\$r\w+", expression):
        return expression[1:]
    try:
        gdb.parse_and_eval(f"&({expression})")
    except gdb.error as error:
        named = re.search(r"in register \$(r\w+)", str(error))
        if named and (int(gdb.newest_frame().read_register(named[1])) - int(value)) % 2**64 == 0:
            return named[1]
    return ""


def place_of(expression: str) -> str:
    """A mark lives where its pointer does, so gdb's value alone would not do."""
    value = evaluate(expression)
    if value.type.sizeof != 8 or value.type.strip_typedefs().code == gdb.TYPE_CODE_ARRAY:
        raise gdb.GdbError(f"{expression} is not a pointer. Try: taintcheck area {expression}")
    if value.address is not None:
        return hex(int(value.address))
    register = register_with(expression, value)
    if not register:
        raise gdb.GdbError(f"{expression} is not kept in memory or a register here, so its mark "
                           "cannot be found. Name the variable that it comes from.")
    thread = re.search(r"\(tid (\d+) ", gdb.execute(
        f"info threads {gdb.selected_thread().num}", to_string=True))
    return f"{register} {thread[1] if thread else ''}"


class Command(gdb.Command):  # type: ignore
    """Ask taintcheck about the program's pointers and memory."""

    def __init__(self, name: str = "") -> None:
        super().__init__(f"taintcheck {name}".strip(), gdb.COMMAND_DATA,
                         gdb.COMPLETE_EXPRESSION if name else gdb.COMPLETE_COMMAND, not name)

    def invoke(self, argument: str, from_tty: bool) -> None:
        gdb.execute("help taintcheck")


class Pointer(Command):
    """Show the mark of a pointer, and its area.
Usage: taintcheck pointer EXPRESSION"""

    def invoke(self, argument: str, from_tty: bool) -> None:
        monitor(f"pointer {place_of(argument)}")


class Area(Command):
    """Show the area that an expression points into, and its memory mark.
Usage: taintcheck area EXPRESSION"""

    def invoke(self, argument: str, from_tty: bool) -> None:
        monitor(f"area {address_in(argument):#x}")


class Holders(Command):
    """List every place that holds a pointer with the same mark as this one.
Usage: taintcheck holders EXPRESSION
       taintcheck holders area EXPRESSION"""

    def invoke(self, argument: str, from_tty: bool) -> None:
        if area := re.fullmatch(r"area\s+([\w&*($].*)", argument):
            monitor(f"holders area {address_in(area[1]):#x}")
        else:
            monitor(f"holders {place_of(argument)}")


class LeakCheck(Command):
    """Search for leaks now. `monitor help` lists the arguments.
Usage: taintcheck leak_check [ARGUMENT...]"""

    def invoke(self, argument: str, from_tty: bool) -> None:
        monitor(f"leak_check {argument}")


class BlockList(Command):
    """List the blocks in loss records of the last search. `monitor help` lists the arguments.
Usage: taintcheck block_list RECORD|FROM..TO [ARGUMENT...]"""

    def invoke(self, argument: str, from_tty: bool) -> None:
        monitor(f"block_list {argument}")


class WhoPointsAt(Command):
    """List every place that points at an address, or into LENGTH bytes from it.
Usage: taintcheck who_points_at EXPRESSION [LENGTH]
Both are expressions. Put one that has spaces in quotes."""

    def invoke(self, argument: str, from_tty: bool) -> None:
        words = gdb.string_to_argv(argument)
        if len(words) not in (1, 2):
            raise gdb.GdbError("Give an expression and an optional length. "
                               "Put one that has spaces in quotes.")
        length = int(evaluate(words[1])) if words[1:] else 1
        monitor(f"who_points_at {address_in(words[0]):#x} {length}")


Command()
Pointer("pointer")
Area("area")
Holders("holders")
LeakCheck("leak_check")
BlockList("block_list")
WhoPointsAt("who_points_at")
