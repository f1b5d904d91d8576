#!/usr/bin/env bash
# Runs the sh blocks of the README and of the manual, given the path of the stablegp tool, so that no example can rot.
# Each page runs in one shell, in a folder of its own that looks like a checkout in which `stablegp demo` has run.
# A command that needs other files, or takes long, belongs in an indented block, which is not run.
# Pages may be named after the path. By default all run but the two that build the native library, which is slow:
# robot.sh runs the tutorial, and the programs that native.md shows.
set -euo pipefail
root=$(cd -P "$(dirname "$0")/.." && pwd)
tool=$(realpath "$(command -v "${1:?usage: $0 STABLEGP [PAGE...]}")")
pages=("${@:2}")
if [ ${#pages[@]} = 0 ]; then
  for page in "$root/README.md" "$root"/docs/*.md; do
    case $page in */tutorial.md | */native.md) ;; *) pages+=("$page") ;; esac
  done
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/bin" && ln -s "$tool" "$work/bin/stablegp"
export PATH=$work/bin:$PATH
(cd "$work" && stablegp demo >demo.log 2>&1) || { cat "$work/demo.log"; exit 1; }

status=0
for page in "${pages[@]}"; do
  name=$(basename "$page")
  awk '/^```sh$/ { inside = 1; next } /^```$/ { inside = 0 } inside' "$page" >"$work/page.sh"
  [ -s "$work/page.sh" ] || continue
  if grep -q python3 "$work/page.sh" && ! command -v python3 >/dev/null; then
    echo "skipped: $name, which needs Python"
    continue
  fi

  folder=$(mktemp -d "$work/page.XXXXXX")
  cp -r "$work/stablegp-demo" "$folder" && ln -s "$root"/{build,examples,tests} "$folder"
  if (cd "$folder" && bash -eux "$work/page.sh") </dev/null >"$work/log" 2>&1; then
    echo "passed: $name"
  else
    tail -n 40 "$work/log"
    echo "FAILED: $name"
    status=1
  fi
done
exit $status
