"""Draws each row's CPU times as bars, in SVG, with Memcheck's time as the unit."""
import math

STYLES = {
    "none": ("no tool", "#b8b8b8"),
    "taintcheck": ("taintcheck", "#0b62b0"),
    "repeated": ("taintcheck, repeated", "#6fb1e8"),
    "memcheck-addr": ("Memcheck, addresses only", "#e69f00"),
    "asan": ("AddressSanitizer", "#5cb89a"),
}
LEFT, TOP, WIDTH, BAR, GAP = 90, 62, 600, 11, 10


def text(x: float, y: float, words: str, anchor: str = "start", size: int = 12) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" font-size="{size}">{words}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return (f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.1f}" height="{height:.0f}" '
            f'fill="{colour}"/>')


def legend(columns: list[str]) -> list[str]:
    parts, x = [], LEFT
    for label, colour in (STYLES[column] for column in columns):
        parts += [box(x, 34, BAR, BAR, colour), text(x + BAR + 4, 44, label)]
        x += 7 * len(label) + 36
    return parts


def svg(shares: dict[str, dict[str, float]]) -> str:
    """`shares` gives, for each row and column, the time as a fraction of Memcheck's."""
    columns = [column for column in STYLES if any(column in row for row in shares.values())]
    quarters = math.ceil(4 * max(share for row in shares.values() for share in row.values()))
    unit = WIDTH * 4 / quarters
    bars, y = [], TOP
    for name, row in shares.items():
        present = [column for column in columns if column in row]
        bars.append(text(LEFT - 8, y + BAR * len(present) / 2 + 4, name, "end"))
        for column in present:
            bars += [box(LEFT, y, row[column] * unit, BAR - 1, STYLES[column][1]),
                     text(LEFT + row[column] * unit + 4, y + BAR - 2, f"{row[column]:.2f}", size=9)]
            y += BAR
        y += GAP
    grid = []
    for quarter in range(quarters + 1):
        x, is_memcheck = LEFT + quarter * unit / 4, quarter == 4
        grid += [box(x, TOP - 6, 1, y - TOP + 6, "#333" if is_memcheck else "#e2e2e2"),
                 text(x, y + 14, "Memcheck" if is_memcheck else f"{quarter / 4:g}", "middle")]
    width, height = LEFT + WIDTH + 50, y + 26
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="sans-serif">', box(0, 0, width, height, "white"),
        text(LEFT, 20, "CPU time as a fraction of Memcheck's (shorter is faster)", size=14),
        *legend(columns), *grid, *bars, "</svg>\n"])
