#!/usr/bin/env python3
"""Packs Debian's bitmap fonts into assets/fonts/*.bin.

Needs: apt-get install pcf2bdf xfonts-terminus xfonts-base xfonts-intl-asian \
           xfonts-efont-unicode xfonts-efont-unicode-ib xfonts-unifont

A packed face is: width (1 byte), height (1), glyph count (2, big-endian), the sorted
code points (2 each, big-endian), then each glyph's rows, padded to whole bytes.
"""
import functools, struct, subprocess
from pathlib import Path

SOURCE = Path("/usr/share/fonts/X11/misc")
TARGET = Path(__file__).resolve().parent.parent / "assets" / "fonts"
PAGES = """cp437 cp720 cp737 cp775 cp850 cp852 cp855 cp857 cp858 cp860 cp861 cp862 cp863 cp864 cp865 cp866 cp869
cp874 cp1125 cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 iso8859_2 iso8859_7 iso8859_15 kz1048""".split()
EXTRA = "♠♥♦♣●○◢◣◥◤□■円年月日時分秒〒市区町村人₩₫₧\u05ba"
RANGES = [(0x20, 0x7E), (0xA0, 0x17F), (0x1A0, 0x1B0), (0x1EA0, 0x1EF9), (0x2500, 0x2595), (0xFE70, 0xFEFC), (0xFF61, 0xFF9F)]


@functools.cache
def font(name, codec=None):
    """{character: rows}, where a row is a string of 0 and 1 as wide as the glyph's cell."""
    bdf = subprocess.run(["pcf2bdf", SOURCE / f"{name}.pcf.gz"], capture_output=True, check=True).stdout
    head, *entries = bdf.decode("latin-1").split("STARTCHAR")
    field = lambda text, key: [int(n) for n in text.split(f"\n{key} ")[1].split("\n")[0].split()]
    ascent, descent = field(head, "FONT_ASCENT")[0], field(head, "FONT_DESCENT")[0]
    glyphs = {}
    for entry in entries:
        code, (w, h, left, bottom) = field(entry, "ENCODING")[0], field(entry, "BBX")
        width = field(entry, "DWIDTH")[0]
        if width <= 0:  # a combining mark gets a cell of its own, as on a printer
            width, left = max(w, -left), 0
        character = bytes([code]).decode(codec, "ignore") if codec else chr(max(code, 0))
        rows = ["0" * width] * (ascent + descent)
        for y, line in enumerate(entry.split("BITMAP\n")[1].split("ENDCHAR")[0].split(), ascent - bottom - h):
            bits = f"{int(line, 16):0{len(line) * 4}b}"[:w]
            if 0 <= y < len(rows):
                rows[y] = ("0" * left + bits[max(0, -left):]).ljust(width, "0")[:width]
        if width:
            glyphs[character] = rows
    return glyphs


def scale(rows, width, height):
    """Nearest dot when growing. Shrinking merges dots, so that no stroke is lost."""
    def spans(old, new):
        return [range(i * old // new, max(i * old // new + 1, (i + 1) * old // new)) for i in range(new)]
    columns = spans(len(rows[0]), width)
    return ["".join(max(rows[y][x] for y in ys for x in xs) for xs in columns) for ys in spans(len(rows), height)]


def pad(rows, width, height, top, joins):
    """Centres a glyph in a cell. Box lines are carried to the cell's edges."""
    left = (width - len(rows[0])) // 2
    def dot(x, y):
        near_x, near_y = min(max(x, 0), len(rows[0]) - 1), min(max(y, 0), len(rows) - 1)
        return rows[near_y][near_x] if joins or (x, y) == (near_x, near_y) else "0"
    return ["".join(dot(x - left, y - top) for x in range(width)) for y in range(height)]


def geometric(character, width, height):
    """Blocks, triangles and diagonals are drawn, so that they fill any cell exactly."""
    rules = {"▀": lambda x, y: y < .5, "▐": lambda x, y: x > .5, "▔": lambda x, y: y < 1 / 8, "▕": lambda x, y: x > 7 / 8,
             "◢": lambda x, y: x + y >= 1, "◣": lambda x, y: y >= x, "◥": lambda x, y: y <= x, "◤": lambda x, y: x + y <= 1,
             "╱": lambda x, y: abs(x + y - 1) < .9 / width, "╲": lambda x, y: abs(x - y) < .9 / width,
             "╳": lambda x, y: min(abs(x + y - 1), abs(x - y)) < .9 / width}
    rules |= {c: lambda x, y, n=n: y >= 1 - n / 8 for n, c in enumerate("▁▂▃▄▅▆▇█", 1)}
    rules |= {c: lambda x, y, n=n: x <= n / 8 for n, c in enumerate("▏▎▍▌▋▊▉", 1)}
    if rule := rules.get(character):
        return ["".join("01"[rule((x + .5) / width, (y + .5) / height)] for x in range(width)) for y in range(height)]


def single_byte(width, height, sources):
    """Each source is (glyphs, top): its row offset in the cell, or None to scale it to the cell."""
    wanted = set(EXTRA) | {chr(c) for low, high in RANGES for c in range(low, high + 1)}
    wanted |= {c for page in PAGES for c in bytes(range(128, 256)).decode(page, "ignore") if c >= "\xa0"}
    face = {}
    for character in wanted:
        rows = geometric(character, width, height)
        for glyphs, top in sources:
            if rows is None and character in glyphs:
                rows = glyphs[character]
                if top is None or len(rows[0]) > width:
                    rows = scale(rows, width, height)
                else:
                    rows = pad(rows, width, height, top, "─" <= character <= "▓")
        if rows:
            face[character] = rows
    return face


def repertoire(*codecs):
    pairs = [bytes([a, b]) for a in range(0x81, 0xFF) for b in range(0x40, 0xFF)]
    decoded = {pair.decode(codec, "ignore") for codec in codecs for pair in pairs}
    return {c for c in decoded if len(c) == 1 and "\xa0" < c <= "\uffff" and not "\ue000" <= c <= "\uf8ff"}


def double_byte(size, wanted, sources):
    face = {}
    for character in wanted:
        found = [glyphs[character] for glyphs in sources if character in glyphs]
        if found:
            rows = max(found, key=lambda rows: len(rows[0]) == size)
            face[character] = rows if len(rows[0]) == size else pad(rows, size, size, 0, "─" <= character <= "▓")
    return face


def write(width, height, face):
    stride, order = (width + 7) // 8, sorted(face)
    data = struct.pack(f">BBH{len(order)}H", width, height, len(order), *map(ord, order))
    data += b"".join(int(row.ljust(stride * 8, "0"), 2).to_bytes(stride, "big") for c in order for row in face[c])
    (TARGET / f"till-{width}x{height}.bin").write_bytes(data)
    print(f"{width}x{height}: {len(order)} glyphs, {len(data)} bytes")


if __name__ == "__main__":
    def katakana(name):
        return {c: rows for c, rows in font(name, "shift_jis").items() if c >= "\uff61"}
    thai = {c: rows for c, rows in font("thai24", "cp874").items() if "\u0e00" <= c <= "\u0e7f"}
    rest = [(font("b16"), None), (font("unifont"), None)]
    # Terminus has its baseline at 19 and the others at 22. Moving them up further would clip their tops.
    large = single_byte(12, 24, [(font("ter-u24b_unicode"), 0), (katakana("12x24rk"), 0), (thai, 0), (font("10x20"), 3),
                                 (font("f24"), None), *rest])
    small = [(font("9x18"), 0), (katakana("8x16rk"), 0), (font("unifont"), 1)]
    write(12, 24, large)
    write(13, 24, single_byte(13, 24, [(large, 0)]))
    write(18, 34, single_byte(18, 34, [(font("ter-u32b_unicode"), 1), (large, None)]))
    write(9, 17, single_byte(9, 17, small))
    write(9, 24, single_byte(9, 24, [(single_byte(9, 18, small), None)]))
    write(8, 16, single_byte(8, 16, [(font("ter-u16n_unicode"), 0), (katakana("8x16rk"), 0), (font("unifont"), 0)]))
    wanted = repertoire("euc_jp", "cp932", "gb18030", "cp950", "big5", "euc_kr")
    wanted |= {chr(c) for c in range(0x3400, 0x4DB6)} | set("€®㉾ḿ")
    write(24, 24, double_byte(24, wanted, [font("f24"), font("b24")]))
    write(16, 16, double_byte(16, wanted, [font("b16"), font("f16"), font("unifont")]))
