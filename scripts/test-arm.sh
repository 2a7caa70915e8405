#!/usr/bin/env bash
# Runs the library's tests for aarch64 under QEMU. Their pinned digests show the same bits as on x86-64.
# It needs Debian 12 with gcc on x86-64, but no root: the cross tools are only unpacked, under target/arm.
set -euo pipefail
cd "$(dirname "$0")/.."
arm=$PWD/target/arm
root=$arm/root

if [[ ! -e $arm/ready ]]; then
    mkdir -p "$arm"/{lists/partial,cache,debs} "$root"
    apt=(-qq -o APT::Architectures=amd64,arm64 -o "Dir::State::Lists=$arm/lists" -o "Dir::Cache=$arm/cache"
        -o Debug::NoLocking=1 -o APT::Sandbox::User="$(id -un)")
    apt-get "${apt[@]}" update
    needs() { apt-cache "${apt[@]}" depends "$1" | sed -n "s/.*Depends: \($2.*\)/\1/p"; }
    runtime=$(needs libstd-rust-web-dev libstd-rust-web-)
    # shellcheck disable=SC2046 # A list of package names.
    (cd "$arm/debs" && apt-get "${apt[@]}" download rustc-web libstd-rust-web-dev{,:arm64} "$runtime"{,:arm64} \
        $(needs "$runtime" libllvm) libz3-4 {gcc,cpp}-12-aarch64-linux-gnu binutils-aarch64-linux-gnu \
        libc6{,-dev}-arm64-cross linux-libc-dev-arm64-cross libgcc-{s1,12-dev}-arm64-cross qemu-user-static)
    for deb in "$arm"/debs/*.deb; do dpkg-deb --extract "$deb" "$root"; done
    touch "$arm/ready"
fi

export LD_LIBRARY_PATH=$root/usr/lib/x86_64-linux-gnu PATH=$PATH:$root/usr/bin
export RUSTC=$root/usr/bin/rustc CARGO_TARGET_DIR=$arm/target
export CC_aarch64_unknown_linux_gnu=aarch64-linux-gnu-gcc-12
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc-12
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUSTFLAGS="-C link-arg=--sysroot=$root"
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64-static -L $root/usr/aarch64-linux-gnu"
"$RUSTC" --version
cargo test --locked --package tcbo-sde --package tcbo-search --package tcbo --tests --target aarch64-unknown-linux-gnu "$@"
