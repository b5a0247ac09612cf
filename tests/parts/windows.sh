#!/usr/bin/env bash
# The server's tests, built for 64-bit Windows and run under Wine, on Debian 12. Arguments go to `cargo test`.
source "$(dirname "$0")/../lib.sh"

need wine

export CARGO_TARGET_DIR=$root/target/windows
export WINEPREFIX=$CARGO_TARGET_DIR/wine WINEDEBUG=-all WINEPATH=$CARGO_TARGET_DIR
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=/usr/lib/wine/wine64
# Debian's toolchain builds the standard library from its source, so no target need be added.
export RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1
# This machine's Python is no Windows program.
unset PARATAX_PYTHON
mkdir -p "$WINEPREFIX"

# Wine 8 lacks the library from which Rust takes random bytes.
x86_64-w64-mingw32-gcc -shared -o "$CARGO_TARGET_DIR/bcryptprimitives.dll" -x c - <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
C

/usr/bin/cargo test --locked --no-fail-fast --package paratax -Zbuild-std --target x86_64-pc-windows-gnu "$@"
