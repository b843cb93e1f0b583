#!/usr/bin/env python3
"""Writes assets/start-up.ld, which has the linker put the code of a short `render` side by side.

The program is large, and the kernel maps it 64 KiB at a time as it runs. Code that lies together needs fewer of those
page faults. The script prints a receipt under valgrind, and lists the functions that ran. A list that is out of date
only makes start-up slower. It needs x86-64 Linux, valgrind and binutils.
"""

import os
import re
import struct
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "tillroll"
# A line of the linker's map for an input section, which is followed by lines for its symbols.
SECTION = re.compile(r"/lib(\w+)-[0-9a-f]+\.rlib\(.*\):\((\.text\.\S+)\)$")
# A name has hashes that change from build to build: at its end, or in the standard library before each crate's name.
HASH = re.compile(r"(?<=17h)[0-9a-f]{16}E.*|(?<=Cs)[0-9A-Za-z]{9,11}(?=_\d)")


def receipt() -> bytes:
    """A job with what most receipts have: a logo, styled text, a barcode, a QR code and a cut."""
    logo = b"\x1dv0\x00" + struct.pack("<HH", 32, 64) + bytes(range(256)) * 8
    heading = b"\x1ba\x01\x1b!\x38Corner shop\n\x1b!\x00\x1ba\x00\x1bt\x10"
    items = b"Tea, one pot                  3.20\n" * 60 + b"\x1bE\x01Total \x80 192.00\n\x1bE\x00"
    barcode = b"\x1dh\x40\x1dw\x02\x1dH\x02\x1dkI\x08{BR-0042\n"
    qr = b""
    for function in [b"1A2\x00", b"1C\x04", b"1E1", b"1P0https://example.com/receipts/42", b"1Q0"]:
        qr += b"\x1d(k" + struct.pack("<H", len(function)) + function
    return b"\x1b@" + logo + heading + items + barcode + qr + b"\x1bd\x02\x1dVB\x00"


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def functions_that_run(folder: Path) -> set[str]:
    job, picture, calls = folder / "job.bin", folder / "job.png", folder / "calls"
    job.write_bytes(receipt())
    # Replacing a picture takes more steps than making a new one.
    picture.touch()
    options = ["--quiet", "--tool=callgrind", "--demangle=no", "--compress-strings=no", f"--callgrind-out-file={calls}"]
    output_of("valgrind", *options, PROGRAM, "render", job, "-o", picture)
    return set(re.findall(r"^fn=([^'\n]+)", calls.read_text(), re.MULTILINE))


def sections_by_crate(link_map: Path, functions: set[str]) -> dict[str, set[str]]:
    copies: dict[str, list[tuple[str, str]]] = defaultdict(list)
    section = None
    for line in link_map.read_text().splitlines():
        if line.endswith(")"):
            section = SECTION.search(line)
        elif section and line.split()[-1] in functions:
            copies[line.split()[-1]].append((section[1], section[2]))

    # Many crates have a copy of the same small function. A crate has surely run only if it has the only copy of one.
    crates_that_ran = {places[0][0] for places in copies.values() if len(places) == 1}
    sections: dict[str, set[str]] = defaultdict(set)
    for places in copies.values():
        for crate, name in places:
            if crate in crates_that_ran:
                sections[crate].add(name)
    return sections


def imported_symbols() -> list[str]:
    return re.findall(r" U (\w+)", output_of("nm", "--dynamic", "--undefined-only", PROGRAM))


def linker_script(imports: list[str], sections: dict[str, set[str]]) -> str:
    lines = ["/* Made by scripts/order_start_up.py, which says what it is for. */", ""]
    lines += ["/* Naming the imports first puts the addresses that the loader fills in on one page. */"]
    lines += ["EXTERN(", *imports, ")", "", "SECTIONS { .text.start_up : {", "*crt*.o(.text .text.*)"]
    lines += ["/* The functions that ran. These names hold for one compiler and one set of dependencies. */"]
    for crate in sorted(sections):
        lines += [f"*lib{crate}-*(", *sorted(sections[crate]), ")"]
    lines += ["/* For any other build: the same without their hashes, which also matches copies that did not run. */"]
    for crate in sorted(sections):
        patterns = {HASH.sub("*", name) for name in sections[crate]}
        lines += [f"*lib{crate}-*(", *sorted(patterns), ")"]
    lines += ["} } INSERT BEFORE .text;", ""]
    return "\n".join(lines)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        link_map = Path(scratch, "map")
        keep_names = ["-C", "strip=none", "-C", f"link-arg=-Wl,-Map={link_map},--no-demangle"]
        output_of("cargo", "rustc", "--release", "--bin", "tillroll", "--", *keep_names)
        sections = sections_by_crate(link_map, functions_that_run(Path(scratch)))
    (ROOT / "assets" / "start-up.ld").write_text(linker_script(imported_symbols(), sections))


if __name__ == "__main__":
    main()
