"""Judges the reports that a tool gives on a generated C program."""
from xml.etree import ElementTree

import hunt
from validity import run_under, sources


def read_reports(path, source, lines):
    """Returns each report's kind, and its innermost line among `lines`, or 0 if it has none."""
    found = set()
    for error in ElementTree.parse(path).iter("error"):
        numbers = [int(frame.findtext("line", "0")) for frame in error.find("stack")
                   if frame.findtext("file", "").endswith(source.name)]
        found.add((error.findtext("kind"), next((one for one in numbers if one in lines), 0)))
    # Memcheck takes some correct calls of memmove for memcpy.
    return {(kind, line) for kind, line in found if kind != "Overlap"}


def compare(seed, program, args, counts):
    """Returns the faults."""
    compiler, flags = hunt.setting(seed)
    # Both tools need the lines, and Memcheck cannot read all of Clang's DWARF 5.
    flags = [flag for flag in flags if flag not in ("-g0", "-s")]
    flags += ["-gdwarf-4"] * (compiler == "clang")
    lines, uses = sources.write(seed, args.functions)
    source, build = program.with_suffix(".c"), " ".join([compiler, *flags])
    source.write_text("\n".join(lines))
    hunt.support.check([hunt.support.COMPILERS[compiler][0], *flags, source, "-o", program])

    found = []
    for name, tool in [("judge", args.judge), ("tool", args.tool)]:
        xml = program.with_suffix(f".{name}.xml")
        result = run_under(tool, "--read-inline-info=yes", "--xml=yes", f"--xml-file={xml}",
                           program)
        if result.status:
            return [f"the {name} run ended with status {result.status} | {build}\n"
                    f"{result.log[-1500:]}"]
        found.append(read_reports(xml, source, uses))
    judge, ours = found

    counts["compared", "C programs"] += 1
    counts["compared", "uses"] += sum(is_set is not None for is_set in uses.values())
    counts["compared", "reports of the judge"] += len(judge)
    faults = []
    for kind, line in sorted(judge ^ ours, key=lambda report: report[::-1]):
        if (kind, line) in judge and uses.get(line):
            counts["improvements, in C", kind] += 1
            continue
        fault = "only the judge reports" if (kind, line) in judge else "only the tool reports"
        model = {True: "set", False: "perhaps unset", None: "no use"}[uses.get(line)]
        counts["failures", fault] += 1
        faults.append(f"{source.name}:{line}: {fault} {kind}; by the model, {model} | {build}\n"
                      f"{lines[line - 1] if line else '   (no line)'}")
    return faults
