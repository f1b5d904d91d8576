#!/usr/bin/env bash
# Packs the five libraries and the tool into a folder (default: artifacts/packages).
set -euo pipefail
out=${1:-$(dirname "$0")/../artifacts/packages}
mkdir -p "$out" && out=$(cd "$out" && pwd)
cd "$(dirname "$0")/.."

for project in StableGp StableGp.IO StableGp.IO.Logs StableGp.FSharp StableGp.Testing; do
  dotnet pack "src/$project" -c Release -o "$out"
done

# The tool is precompiled for this platform, which halves a short run, and packed as plain IL for all others.
dotnet pack src/StableGp.Cli -c Release -o "$out" -p:PrecompileTool=true
