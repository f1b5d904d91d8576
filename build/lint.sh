#!/usr/bin/env bash
# Builds with the analyzers and warnings as errors, then checks the format of all code and lints the F#.
set -euo pipefail
cd "$(dirname "$0")/.."

dotnet tool restore
dotnet build -warnaserror
dotnet format --verify-no-changes --no-restore
dotnet format whitespace examples --folder --verify-no-changes
dotnet fantomas --check src tests property-tests examples

# File by file, because on a project it also reads the generated files in obj/.
for folder in src tests property-tests examples; do
  find "$folder" -name obj -prune -o \( -name '*.fs' -o -name '*.fsx' \) -print
done | xargs -n 1 -P 2 dotnet dotnet-fsharplint lint | { grep -vE '^=+ (Linting|Finished: 0 |Summary: 0 )' || true; }
