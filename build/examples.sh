#!/usr/bin/env bash
# Does what a new user does, in an empty folder: installs the tool from the packages, and runs it and the examples.
# Then it runs the programs written against releases 1.0 and 1.1, and checks the native library and the tutorial.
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
for examples in . compat/1.1; do
  dotnet fsi $examples/fsharp/reach.fsx
  dotnet fsi $examples/fsharp/claim.fsx | tee claim.log
  grep -A1 '^Shrunk' claim.log | grep -q '^State.Of('
  dotnet run --project $examples/csharp
  dotnet run --project $examples/expecto -- --no-spinner --colours 0
done
if TABLE_HEIGHT=0.03 dotnet run --no-build --project expecto -- --no-spinner --colours 0 >raised.log; then exit 1; fi
grep 'above the table: broken; the margin is -' raised.log

dotnet run --project compat/CompatCs.csproj | diff compat/expected-cs.txt -
dotnet run --project compat/CompatFs.fsproj | diff compat/expected-fs.txt -

# The C example of release 1.1 must take a model of that release to its goal.
if [ "$(uname)" = Linux ] && printf '#include <stdio.h>\nint main(void) {}\n' | cc -x c - -o probe 2>/dev/null; then
  NUGET_PACKAGES=$usual "$source/build/native.sh" lib
  cc -std=c11 -Wall -Wextra -Wpedantic -Werror compat/1.1/c/follow.c -Ilib -Llib -lstablegp -o follow
  model=$source/tests/StableGp.Tests/Fixtures/version-2/pose.json
  LD_LIBRARY_PATH=lib ./follow "$model" "--rate 200 --max-speed 0.4 --max-acceleration 2 --max-jerk 10" >follow.csv
  awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) if ($i ~ /^"?done"?$/) column = i }
           END { exit !(column && NR > 100 && $column == 1) }' follow.csv
  echo "passed: the C example of release 1.1"
else
  echo "skipped: the C example of release 1.1, which needs a C compiler on Linux"
fi

NUGET_PACKAGES=$usual "$source/build/robot.sh" tool/stablegp
