#!/usr/bin/env bash
# Does what a new user does, in an empty folder: installs the tool from the packages, and runs it and the examples.
# With a git URL, the packages are built from a fresh clone of it instead of from this checkout.
set -euo pipefail
source=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
if [ $# -gt 0 ]; then
  git clone --quiet "$1" "$work/clone"
  source=$work/clone
fi

"$source/build/pack.sh" "$work/packages" >"$work/pack.log" || { cat "$work/pack.log"; exit 1; }
mkdir "$work/user" && cp -r "$source"/examples/{fsharp,csharp,expecto} "$work/user" && cd "$work/user"

# A cache of its own, or an earlier build of the same version would be used.
export NUGET_PACKAGES=$work/cache
echo "<configuration><packageSources><add key=\"local\" value=\"$work/packages\" /></packageSources></configuration>" >nuget.config

dotnet tool install StableGp.Cli --source "$work/packages" --tool-path tool
tool/stablegp demo
dotnet fsi fsharp/reach.fsx
dotnet run --project csharp
dotnet run --project expecto -- --no-spinner --colours 0
