#!/usr/bin/env bash
# Writes libstablegp.so and stablegp.h into a folder (default: artifacts/native). It needs Linux, and gcc or clang.
# Further arguments go to `dotnet publish`: -p:AnyProcessor=true builds for processors without AVX2 and FMA.
set -euo pipefail
root=$(cd -P "$(dirname "$0")/.." && pwd)
out=${1:-$root/artifacts/native}
[[ $out != -* ]] || { echo "usage: $0 [DIR [-p:AnyProcessor=true]]" >&2; exit 2; }
[ "$(uname)" = Linux ] || { echo "$0: the native library is for Linux only" >&2; exit 2; }
command -v gcc clang >/dev/null || { echo "$0: install gcc or clang, which links the library" >&2; exit 2; }
mkdir -p "$out"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$root" && dotnet publish src/StableGp.Native -c Release -o "$work" -p:CompileNative=true "${@:2}") >"$work/log" ||
  { cat "$work/log" >&2; exit 1; }
install -m 644 "$work/StableGp.Native.so" "$out/libstablegp.so"
install -m 644 "$root/src/StableGp.Native/stablegp.h" "$out/stablegp.h"
echo "Wrote $out/libstablegp.so and $out/stablegp.h"
