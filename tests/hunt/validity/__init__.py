"""The parts of values.py, and how both run a tool."""
import hunt


def run_under(tool, *arguments):
    """`tool` is a name and its flags."""
    return hunt.support.valgrind("-q", "--error-limit=no", *tool[1:], *arguments, tool=tool[0])
