#!/usr/bin/env bash
# Does what a new user does, in an empty folder: installs the tool from the packages, and runs it and the examples.
# Then it runs the programs written against releases 1.0 to 1.2, and checks the native library and the tutorial.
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
for examples in . compat/1.1 compat/1.2; do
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

strict() { cc -std=c11 -Wall -Wextra -Wpedantic -Werror -Ilib "$@" -Llib -lstablegp; }
compiles() { printf '#include <%s>\nint main(void) {}\n' "$1" | cc -x c - "${@:2}" -o probe 2>/dev/null; }

# arrives MODEL COMMAND...: a program takes the model to its goal.
arrives() {
  LD_LIBRARY_PATH=lib "${@:2}" "$1" "--rate 200 --max-speed 0.4 --max-acceleration 2 --max-jerk 10" >follow.csv
  awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) if ($i ~ /^"?done"?$/) column = i }
           END { exit !(column && NR > 100 && $column == 1) }' follow.csv
}

# The programs on the native library run models that their own releases wrote.
if [ "$(uname)" = Linux ] && compiles stdio.h; then
  NUGET_PACKAGES=$usual "$source/build/native.sh" lib
  models=$source/tests/StableGp.Tests/Fixtures/version-2
  strict compat/1.1/c/follow.c -o follow
  arrives "$models/pose.json" ./follow
  strict compat/1.2/c/follow.c -o follow
  arrives compat/1.2/moved-keys.json ./follow
  echo "passed: the C examples of releases 1.1 and 1.2"

  if python3 -c 'import ctypes, sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null; then
    arrives compat/1.2/moved-keys.json python3 compat/1.2/python/follow.py
    echo "passed: the Python example of release 1.2"
    if compiles mujoco/mujoco.h -lmujoco; then
      python3 compat/1.2/arm/record.py >pick.csv
      tool/stablegp fit pick.csv --preset task -o pick.json
      strict compat/1.2/arm/*.c -lmujoco -lm -o arm
      LD_LIBRARY_PATH=lib ./arm compat/1.2/arm/panda.xml pick.json
      echo "passed: the simulated arm of release 1.2"
    else
      echo "skipped: the simulated arm of release 1.2, which needs MuJoCo"
    fi
  else
    echo "skipped: the Python example and the simulated arm of release 1.2, which need Python 3.10"
  fi
else
  echo "skipped: the programs of earlier releases on the native library, which need a C compiler on Linux"
fi

NUGET_PACKAGES=$usual "$source/build/robot.sh" tool/stablegp
