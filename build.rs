//! What the linker needs to know for each system.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=assets/icon.ico");
    println!("cargo::rerun-if-changed=assets/start-up.ld");
    let target = variable("TARGET");
    if target.contains("windows") {
        add_icon();
    }
    let is_static = variable("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if target == "x86_64-unknown-linux-gnu" && !is_static {
        shorten_start_up();
    }
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Starting the program is most of the time of a short `render`. See `docs/speed.md`.
fn shorten_start_up() {
    // At a fixed address the program needs no relocating. The stack, the heap and the libraries are still placed at
    // random.
    link_with("-no-pie");

    // The rest is not for a linker that the user chose, since some, such as mold, take no linker scripts.
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    let has_own_linker =
        env::var_os("RUSTC_LINKER").is_some() || flags.contains("link") || flags.contains("-ld");
    if variable("PROFILE") == "release" && !has_own_linker {
        // With the unwinder in the program, there is one library less to load.
        link_with("-Wl,--whole-archive,-lgcc_eh,--no-whole-archive");
        let root = variable("CARGO_MANIFEST_DIR");
        link_with(&format!("-T{root}/assets/start-up.ld"));
    }
}

fn link_with(argument: &str) {
    println!("cargo::rustc-link-arg-bins={argument}");
}

fn add_icon() {
    let mut resources = winresource::WindowsResource::new();
    resources.set_icon("assets/icon.ico");
    // The program works without them, so a missing resource compiler must not stop an install.
    if let Err(error) = resources.compile() {
        println!("cargo::warning=tillroll.exe will have no icon: {error}");
    }
}
