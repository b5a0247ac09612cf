#!/usr/bin/env bash
# Wine, a linker for Windows, and Debian's Rust with the source of its standard library.
source "$(dirname "$0")/../lib.sh"

[ -x /usr/lib/wine/wine64 ] && has x86_64-w64-mingw32-gcc && [ -x /usr/bin/cargo ] &&
  [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ] ||
  install_debian rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64 wine64 wine
