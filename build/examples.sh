#!/usr/bin/env bash
# Does what a new user does, in an empty folder: installs the tool from the packages, and runs it and the examples.
# Then it runs the programs written against release 1.0, and the checks of the native library and the tutorial.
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
mkdir "$work/user" && cp -r "$source"/examples/{fsharp,csharp,expecto} "$source/tests/compat" "$work/user"
cd "$work/user"

# A cache of its own, or an earlier build of the same version would be used.
usual=${NUGET_PACKAGES:-}
export NUGET_PACKAGES=$work/cache
echo "<configuration><packageSources><add key=\"local\" value=\"$work/packages\" /></packageSources></configuration>" >nuget.config

dotnet tool install StableGp.Cli --source "$work/packages" --tool-path tool
tool/stablegp demo
dotnet fsi fsharp/reach.fsx
dotnet fsi fsharp/claim.fsx | tee claim.log
grep -A1 '^Shrunk' claim.log | grep -q '^State.Of('
dotnet run --project csharp
dotnet run --project expecto -- --no-spinner --colours 0

dotnet run --project compat/CompatCs.csproj | diff compat/expected-cs.txt -
dotnet run --project compat/CompatFs.fsproj | diff compat/expected-fs.txt -
NUGET_PACKAGES=$usual "$source/build/robot.sh" tool/stablegp
