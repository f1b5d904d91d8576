#!/usr/bin/env bash
# Checks the native library, the C and Python examples, the tutorial with its simulated arm, and the examples on the
# manual's other pages, given the path of the stablegp tool. A part whose program is missing reports itself skipped.
# Debian has those programs as gcc, libc6-dev, python3 and libmujoco-dev.
# With --pictures after the path, it also renews the tutorial's pictures.
# shellcheck disable=SC2317
set -euo pipefail
root=$(cd -P "$(dirname "$0")/.." && pwd)
tool=$(realpath "$(command -v "${1:?usage: $0 STABLEGP [--pictures]}")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir bin && ln -s "$tool" bin/stablegp && ln -s "$root"/{build,examples} .
export PATH=$work/bin:$PATH LD_LIBRARY_PATH=$work/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH} PYTHONDONTWRITEBYTECODE=1

declare -A lacks=()
compiles() { printf '#include <%s>\nint main(void) {}\n' "$1" | cc -x c - "${@:2}" -o probe 2>/dev/null; }
{ [ "$(uname)" = Linux ] && compiles stdio.h; } || lacks[cc]="a C compiler on Linux"
compiles mujoco/mujoco.h -lmujoco || lacks[mujoco]=MuJoCo
python3 -c 'import ctypes, sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null || lacks[python]="Python 3.10"

# part NAME "NEEDS" COMMAND...
status=0
part() {
  for need in $2; do
    [ -z "${lacks[$need]:-}" ] || { echo "skipped: $1, which needs ${lacks[$need]}"; return; }
  done
  # Inside a condition, the shell would not stop at a failed command.
  set +e
  (set -e; "${@:3}") >log 2>&1
  local code=$?
  set -e
  if [ $code = 0 ]; then echo "passed: $1"; else cat log; echo "FAILED: $1"; status=1; fi
}

strict() { cc -std=c11 -Wall -Wextra -Wpedantic -Werror -Ilib "$@" -Llib -lstablegp; }

library() {
  build/native.sh lib
  strict examples/c/follow.c -o follow
  strict "$root/tests/native/boundary.c" -pthread -lm -o boundary
  strict "$root/tests/native/latency.c" -D_POSIX_C_SOURCE=200809L -o latency
}

# agrees MODEL OPTIONS COMMAND...: an example ends at the goal, and `stablegp follow` gives the same for the same robot.
agrees() {
  local model=$1 options=$2 size
  "${@:3}" "$model" "$options" >native.csv
  size=$(head -1 native.csv | tr , '\n' | grep -nx progress | cut -d: -f1)
  { stablegp simulate "$model" | sed -n 2p | cut -d, -f4-$((size + 1))
    sed '1d;$d' native.csv | cut -d, -f2-$((size - 1)); } >measured.csv
  # shellcheck disable=SC2086
  stablegp follow "$model" $options <measured.csv >managed.csv
  awk -F, -v done=$((size + 1)) '
    NR == FNR { managed[FNR] = $0; next }
    { gsub(/"/, ""); split(managed[FNR], other); last = $done }
    { for (i = 1; i <= NF; i++)
        if (FNR == 1 ? $i != other[i] : $i ~ /n/ || ($i - other[i]) ^ 2 > 1e-18 * (1 + $i ^ 2)) {
          print "line " FNR ", column " i ": the library gives " $i ", but the tool " other[i]; exit bad = 1 } }
    END { exit bad || last != 1 || NR != 2 * FNR }' managed.csv native.csv
}

limits="--rate 200 --max-speed 0.4 --max-acceleration 2 --max-jerk 10 --max-turn-speed 1 --max-turn-jerk 100"
placement="--keep-shape --goal 0.3,0.25,0.2 --via 0.4,0.1,0.35 --avoid 0.47,-0.1,0.3:0.04 --bounds :,:,0:"

old_models() {
  for model in "$root"/tests/StableGp.Tests/Fixtures/version-1/*.json; do
    "$@" "$model" >/dev/null
    agrees "$model" "--rate 100 --max-jerk 10" "$@"
  done
}

measured_system() {
  agrees "$root/tests/StableGp.Tests/Fixtures/version-3/pendulum.json" "--rate 50" "$@"
}

pose() {
  python3 examples/arm/record.py >pick.csv
  stablegp fit pick.csv --preset task -o pick.json
}

placed() {
  agrees pick.json "$limits" "$@"
  agrees pick.json "$limits $placement" "$@"
}

boundary() {
  head -c 5000 pick.json >short.json
  sed 's/"diagonal"/"other"/' pick.json >incomplete.json
  : >empty.json
  { echo x,y; seq -f %g,0.1 0 0.02 0.6; } >line.csv
  stablegp fit line.csv -o line.json
  ./boundary pick.json line.json short.json incomplete.json empty.json missing.json pick.csv bin follow
}

# shellcheck disable=SC2086
disturbed() { PYTHONPATH=examples/python python3 "$root/tests/native/disturbed.py" pick.json $limits $placement; }

one_run() { PYTHONPATH=examples/python python3 "$root/tests/native/one_run.py" pick.json; }

# Runs the page's sh blocks in one shell, up to the first block that holds the given words.
tutorial() {
  rm -rf artifacts
  awk -v stop="${1:-}" '
    /^```sh$/ { inside = 1; block = ""; next }
    /^```$/ && inside { if (stop != "" && index(block, stop)) exit; printf "%s", block; inside = 0 }
    inside { block = block $0 "\n" }' "$root/docs/tutorial.md" >tutorial.sh
  grep -q "^stablegp fit" tutorial.sh
  LD_LIBRARY_PATH='' bash -euxo pipefail tutorial.sh
}

arm() {
  strict examples/arm/*.c -lmujoco -lm -o arm
  ./arm examples/arm/panda.xml pick.json
}

# The block lies anywhere in a part of the table, turned by up to 45° either way. STABLEGP_BLOCKS sets how often.
blocks() {
  local count=${STABLEGP_BLOCKS:-4} block
  for block in $(python3 -c "
import random
for draw in map(random.Random, range($count)):
    print(*(f'{draw.uniform(*ends):.3f}' for ends in [(0.35, 0.65), (-0.35, 0.1), (-45, 45)]), sep=',')"); do
    ./arm examples/arm/panda.xml pick.json "" "$block" || { echo "the block at $block fails a check"; return 1; }
  done
}

part "the library builds" cc library
[ $status = 0 ] || exit 1
part "the C example, on models of release 1.0" cc old_models ./follow
part "the Python example, on models of release 1.0" "cc python" old_models python3 examples/python/follow.py
part "the C example, on a system" cc measured_system ./follow
part "the pose model is fitted" python pose
part "the C example, on poses" "cc python" placed ./follow
part "the Python example, on poses" "cc python" placed python3 examples/python/follow.py
part "a disturbed robot" "cc python" disturbed
part "simulate, follow, verify and C make one run" "cc python" one_run
part "errors, allocation and threads" "cc python" boundary
part "the simulated arm" "cc python mujoco" arm
part "the simulated arm, with the block elsewhere" "cc python mujoco" blocks
if [ -n "${lacks[mujoco]:-}${lacks[cc]:-}" ]; then
  part "the tutorial, up to the arm" python tutorial native.sh
fi
part "the whole tutorial" "cc python mujoco" tutorial
build/pages.sh stablegp || status=1
if [ "${2:-}" = --pictures ] && [ $status = 0 ]; then
  cp artifacts/tutorial/*.svg "$root/docs/tutorial/"
fi
exit $status
