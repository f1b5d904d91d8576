#!/usr/bin/env bash
# Builds with the analyzers and warnings as errors, then checks the format of all code and lints the F#.
set -euo pipefail
cd "$(dirname "$0")/.."

dotnet tool restore
dotnet build -warnaserror
dotnet format --verify-no-changes --no-restore
dotnet format whitespace examples --folder --verify-no-changes
dotnet format whitespace tests/compat --folder --verify-no-changes
dotnet fantomas --check src tests property-tests examples
dotnet dotnet-fsharplint lint StableGpFunctional.sln
dotnet dotnet-fsharplint lint examples/fsharp/reach.fsx
dotnet dotnet-fsharplint lint examples/fsharp/claim.fsx
dotnet dotnet-fsharplint lint examples/expecto/Suite.fs
