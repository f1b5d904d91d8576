#!/usr/bin/env bash
# Checks the tool on Windows, under Wine, and on ARM64 Linux, under QEMU. Each runs the demo, fits a file of each format
# and follows a model; then each verifies and follows the other's models. It needs x86-64 Linux, and reports a platform
# skipped without Debian's wine and wine64, or qemu-user, libc6-arm64-cross and libstdc++6-arm64-cross.
# shellcheck disable=SC2317
set -euo pipefail
root=$(cd -P "$(dirname "$0")/.." && pwd)
fixtures=$root/tests/StableGp.Tests/Fixtures
arm_libraries=/usr/aarch64-linux-gnu
work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all
trap '[ ! -d "$WINEPREFIX" ] || { wineserver -k; wineserver -w; } || true; rm -rf "$work"' EXIT

recordings=(inputs/{clean.csv,demo_t_x_y.npy,t_datetime64.npz} logs/{cell_v7.mat,cell_v73.mat,robomimic.hdf5}
  logs/{table.parquet,lerobot3,pose_bz2.bag,pose_zstd.mcap,own.db3,reach.xlsx})
limits=(--rate 100 --max-speed 200 --max-acceleration 2000 --max-jerk 50000)

# The tool on each platform. An emulator that hangs must not use up the caller's time.
win-x64() { timeout 600 env -u DISPLAY wine "$work/win-x64/tool/StableGp.Cli.exe" "$@"; }
linux-arm64() {
  DOTNET_EnableWriteXorExecute=0 DOTNET_GCHeapHardLimit=40000000 \
    timeout 600 qemu-aarch64 -L "$arm_libraries" "$work/linux-arm64/tool/StableGp.Cli" "$@"
}

can_run() {
  [ "$(uname -sm)" = "Linux x86_64" ] || return 1
  if [ "$1" = win-x64 ]; then
    command -v wine >/dev/null
  else
    command -v qemu-aarch64 >/dev/null && [ -e "$arm_libraries/lib/libstdc++.so.6" ]
  fi
}

# part PLATFORM NAME COMMAND...: runs the command in the platform's folder, with the platform as its argument.
part() {
  local log=$work/$1/log
  # Inside a condition, the shell would not stop at a failed command.
  set +e
  (set -ex; cd "$work/$1"; "${@:3}" "$1") </dev/null >"$log" 2>&1
  local code=$?
  set -e
  if [ $code = 0 ]; then echo "passed: $1 $2"; else tail -40 "$log"; echo "FAILED: $1 $2"; touch "$work/failed"; fi
}

publish() {
  (cd "$root" && dotnet publish src/StableGp.Cli -c Release -r "$1" --self-contained -p:RunAnalyzers=false \
    --artifacts-path "$work/build" -o "$work/$1/tool")
}

demo() { "$1" demo --out demo; }

formats() {
  mkdir models
  for recording in "${recordings[@]}"; do
    cp -r "$fixtures/$recording" .
    "$1" fit "${recording##*/}" -o "models/${recording##*/}.json"
  done
}

# Feeds the first demonstration to a model of the demo's loops. Every state must get a finite setpoint.
follow_with() {
  awk -F, '$1 == 1 { print $3 "," $4 }' demo/loops.csv >measured.csv
  "$1" follow "$2" "${limits[@]}" <measured.csv | tr -d '\r' >"$3"
  awk 'NR == FNR { states++; next } FNR > 1 && !/NaN|Infinity/ { answers++ }
       END { exit !(states > 100 && answers == states) }' measured.csv "$3"
}

follow() { follow_with "$1" demo/loops-task.json own.csv; }

windows_shell() {
  cp -r "$fixtures/inputs/joint_order" .
  "$1" prepare 'joint_order\*.csv' -o NUL 2>notes
  grep "^read 3 demonstrations" notes
  [ -z "$(find . -maxdepth 1 -iname nul)" ]
}

# The processors round differently, so the setpoints agree only to six digits.
exchange() {
  cp -r "$work/$1/demo" theirs && cp -r "$work/$1/models" theirs
  for model in theirs/{model,loops-task}.json theirs/models/*.json; do
    "$2" verify "$model" --samples 100
  done
  follow_with "$2" theirs/loops-task.json other.csv
  paste -d, other.csv "$work/$1/own.csv" | awk -F, '
    NR > 1 { for (i = 1; i <= NF / 2; i++) if (($i - $(i + NF / 2)) ^ 2 > 1e-12 * (1 + $i ^ 2)) { print; exit 1 } }'
}

alone() {
  part "$1" "runs the demo" demo
  part "$1" "fits a file of each format" formats
  part "$1" "follows" follow
  [ "$1" != win-x64 ] || part "$1" "expands *.csv, and writes to NUL" windows_shell
}

platforms=()
for platform in win-x64 linux-arm64; do
  if can_run $platform; then
    platforms+=("$platform")
    mkdir "$work/$platform"
    part $platform builds publish
  else
    echo "skipped: $platform, which needs x86-64 Linux with Wine or QEMU"
  fi
done
[ ! -e "$work/failed" ] || exit 1

for platform in "${platforms[@]}"; do alone "$platform" & done
wait
if [ ${#platforms[@]} = 2 ]; then
  part win-x64 "opens the models of linux-arm64" exchange linux-arm64 &
  part linux-arm64 "opens the models of win-x64" exchange win-x64 &
  wait
else
  echo "skipped: the exchange of models, which needs both platforms"
fi
[ ! -e "$work/failed" ]
