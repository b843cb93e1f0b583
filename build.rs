//! What the linker needs to know for each system.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, io};

/// The functions that a short `render` runs. `scripts/order_start_up.py` writes it.
const START_UP_ORDER: &str = "assets/start-up-order.txt";
const ICON: &str = "assets/icon.ico";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={ICON}");
    println!("cargo::rerun-if-changed={START_UP_ORDER}");
    let target = variable("TARGET");
    if target.contains("windows") {
        add_icon();
    }
    let is_static = variable("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if target == "x86_64-unknown-linux-gnu" && !is_static {
        shorten_start_up()?;
    }
    Ok(())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

fn out_file(name: &str) -> PathBuf {
    PathBuf::from(variable("OUT_DIR")).join(name)
}

/// Starting the program is most of the time of a short `render`. See `docs/speed.md`.
fn shorten_start_up() -> io::Result<()> {
    // At a fixed address the program needs no relocating. The stack, the heap and the libraries are still placed at
    // random.
    link_with("-no-pie");
    if variable("PROFILE") != "release" {
        return Ok(());
    }

    // When a project is moved, Cargo corrects only the paths that lie in `OUT_DIR`.
    let order = out_file("start-up-order.txt");
    fs::write(&order, fs::read(START_UP_ORDER)?)?;
    let order = order.display();
    let arguments = [
        // With the unwinder in the program, there is one library less to load.
        "-Wl,--whole-archive,-lgcc_eh,--no-whole-archive",
        &format!("-Wl,--symbol-ordering-file={order},--no-warn-symbol-ordering"),
    ];
    for argument in arguments {
        if linker_accepts(argument)? {
            link_with(argument);
        }
    }
    Ok(())
}

/// Links an empty program, with the linker and the flags that this build uses.
fn linker_accepts(argument: &str) -> io::Result<bool> {
    let source = out_file("empty.rs");
    fs::write(&source, "fn main() {}")?;
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.arg(source).arg("-o").arg(out_file("empty"));
    rustc.args(["--target", &variable("TARGET")]);
    rustc.args(variable("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1F'));
    if let Ok(linker) = env::var("RUSTC_LINKER") {
        rustc.arg(format!("-Clinker={linker}"));
    }
    rustc.arg(format!("-Clink-arg={argument}"));
    Ok(rustc.output()?.status.success())
}

fn link_with(argument: &str) {
    println!("cargo::rustc-link-arg-bins={argument}");
}

fn add_icon() {
    let mut resources = winresource::WindowsResource::new();
    resources.set_icon(ICON);
    // The program works without them, so a missing resource compiler must not stop an install.
    if let Err(error) = resources.compile() {
        println!("cargo::warning=tillroll.exe will have no icon: {error}");
    }
}
