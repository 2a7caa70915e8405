//! Sets `cfg(optimised)`, under which the vector operations are inlined.
//!
//! Forcing that in a debug build would take minutes and gigabytes to compile, and gain nothing.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimised)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimised");
    }
}
