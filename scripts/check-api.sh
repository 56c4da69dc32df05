#!/usr/bin/env bash
# Fails if an exported Go name of the released API has gone or changed. The description of that API
# is stored in .ci/api, since a clone may lack history.
# Usage: scripts/check-api.sh           compare
#        scripts/check-api.sh --store   compare, then make this tree's API the released one
set -euo pipefail
cd "$(dirname "$0")/.."

# The stored files are in this version's format.
version=v0.0.0-20261121134650-e1094eeca1b5
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
GOBIN=$tools go install "golang.org/x/exp/cmd/apidiff@$version"

broken=0
for stored in .ci/api/*.export; do
	package=$(basename "$stored" .export | tr - /)
	changes=$("$tools/apidiff" -incompatible "$stored" "./$package")
	if [[ -n $changes ]]; then
		printf '%s breaks programs written against the release; keep the old names and add new ones:\n%s\n' "$package" "$changes" >&2
		broken=1
	fi
done
((broken == 0)) || exit 1

if [[ ${1:-} == --store ]]; then
	for package in $(go list -f '{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}' ./... | grep -v /internal | cut -d/ -f4-); do
		GOFLAGS=-trimpath "$tools/apidiff" -w ".ci/api/${package//\//-}.export" "./$package"
	done
fi
