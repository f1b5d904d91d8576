#!/usr/bin/env bash
# Runs the benchmarks and their peers on the same data, and prints the ratios. Run it with nothing else running.
# It needs STABLEGP_DATA (see docs/results.md) and Debian's python3-sklearn, python3-scipy and libopenblas0-pthread.
# Where that OpenBLAS is too old for the processor, set PYTHON to an interpreter with newer builds of the three.
# With the argument `build` or `measure`, it does only that half.
set -euo pipefail
cd "$(dirname "$0")/.."
data=${STABLEGP_DATA:?set STABLEGP_DATA to the folder of recordings}
python=(env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE "${PYTHON:-/usr/bin/python3}")
benchmarks=(dotnet tests/StableGp.Benchmarks/bin/Release/net10.0/StableGp.Benchmarks.dll)
"${python[@]}" build/peers/check.py

out=artifacts/bench
if [ "${1:-}" != measure ]; then
  rm -rf "$out" && mkdir -p "$out/all-cores"
  echo "Building; the log is $out/build.txt" >&2
  (
    # No build server may stay behind and take a core.
    export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=false
    build/pack.sh "$out/packages"
    dotnet tool install StableGp.Cli --source "$out/packages" --tool-path "$out/tool"
    dotnet build tests/StableGp.Benchmarks -c Release
  ) >"$out/build.txt"
fi
[ "${1:-}" != build ] || exit 0

echo "Measuring; the log is $out/log.txt" >&2
{
  # Held to one core, the runtime would wait ten times as long before it optimises, which outlasts a benchmark.
  DOTNET_TC_DelaySingleProcMultiplier=1 taskset -c 0 "${benchmarks[@]}" "$out"
  "${benchmarks[@]}" "$out/all-cores" --filter '*MeanOnGrid'
} >"$out/log.txt"

# The library comparisons get one core on both sides; the grid again, and whole processes, get all on both sides.
OPENBLAS_NUM_THREADS=1 taskset -c 0 "${python[@]}" build/peers/library.py "$out/ours.json"
OPENBLAS_NUM_THREADS=$(nproc) "${python[@]}" build/peers/library.py "$out/all-cores/ours.json" grid
"${python[@]}" build/peers/tool.py "$out/tool/stablegp" "$data" "$out"
"${python[@]}" build/peers/system.py "$out/tool/stablegp" "$data" "${benchmarks[@]}"
"${python[@]}" build/peers/scale.py "$out/tool/stablegp" 30200
