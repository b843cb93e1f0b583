#!/usr/bin/env python3
"""Writes assets/start-up-order.txt, which has the linker put the code of a short `render` side by side.

The program is large, and the kernel maps it 64 KiB at a time as it runs. Code that lies together needs fewer of those
page faults. The script prints a receipt under valgrind, and lists the functions that ran. Their names hold for one
compiler and one Cargo.lock. A list that is out of date only makes start-up a little slower.

It needs x86-64 Linux and valgrind.
"""

import os
import re
import struct
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "tillroll"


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


def main() -> None:
    output_of("cargo", "rustc", "--release", "--bin", "tillroll", "--", "-C", "strip=none")
    with tempfile.TemporaryDirectory() as scratch:
        functions = functions_that_run(Path(scratch))
    rust_functions = sorted(name for name in functions if name.startswith(("_ZN", "_R")))
    (ROOT / "assets" / "start-up-order.txt").write_text("\n".join(["main", *rust_functions, ""]))


if __name__ == "__main__":
    main()
