#!/usr/bin/env bash
# Fails if the exported Go API has lost or changed anything that a release had.
set -euo pipefail
cd "$(dirname "$0")/.."

releases=(ec359dd 8854048)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
module=$(go list -m)
go build -o "$work/apidiff" golang.org/x/exp/cmd/apidiff
"$work/apidiff" -m -w "$work/now.api" "$module"

for release in "${releases[@]}"; do
	mkdir "$work/$release"
	git archive "$release" | tar -x -C "$work/$release"
	# Today's dependencies are built already, and an older release must compile against them.
	cp go.mod go.sum "$work/$release"
	(cd "$work/$release" && rm -r bench cmd && "$work/apidiff" -m -w "$work/$release.api" "$module")
	# apidiff names each internal package that it leaves out, and exits with 0 whatever it finds.
	broken=$("$work/apidiff" -m -incompatible "$work/$release.api" "$work/now.api" 2>&1 | sed '/^Ignoring internal package/d')
	if [[ -n $broken ]]; then
		printf 'incompatible with release %s:\n%s\n' "$release" "$broken" >&2
		exit 1
	fi
done
