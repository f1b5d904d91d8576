#!/usr/bin/env bash
# Writes the tests' robot logs with other people's libraries: write.sh [FOLDER]. With --large, writes a file of each
# format that holds 2 GB of images instead: write.sh FOLDER --large.
# Needs npm, and Debian's python3-h5py, python3-hdf5storage, python3-scipy, python3-openpyxl, python3-rosbag,
# python3-roslz4, python3-sensor-msgs, python3-tf2-msgs, python3-visualization-msgs, zstd, lz4 and sqlite3.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
out=${1:-$here/../../tests/StableGp.Tests/Fixtures/logs}
decoding=${1:-$here/../../tests/StableGp.Tests/Fixtures}/decoding
mkdir -p "$out" "$decoding" && decoding=$(cd "$decoding" && pwd) && cd "$out"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$here"/*.mjs "$work"
npm install --silent --prefix "$work" @mcap/core@2.2.2 @foxglove/rosmsg@5.0.5 @foxglove/rosmsg2-serialization@3.1.0 \
  @foxglove/rosmsg-msgs-common@3.2.3 parquet-wasm@0.8.0 apache-arrow@21.2.0 \
  @duckdb/node-api@1.5.6-r.1 @dsnp/parquetjs@1.8.8 h5wasm@0.10.3

for script in arrays ros1; do /usr/bin/python3 -B "$here/$script.py" "${@:2}"; done
for script in ros2 parquet; do node "$work/$script.mjs" "${@:2}"; done

# The rarer corners of each format.
if [ "${2:-}" != --large ]; then
  cd "$decoding"
  /usr/bin/python3 -B "$here/corners.py"
  node "$work/corners.mjs"
fi
