#!/usr/bin/env bash
# Builds archives for Linux, macOS and Windows, with their checksums.
# Usage: scripts/release.sh [VERSION [FOLDER]]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
version=${1:-$(git -C "$root" describe --tags --always --dirty)}
mkdir -p "${2:-$root/dist}"
folder=$(cd "${2:-$root/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

archives=()
for target in linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64; do
	name=linesim-$version-${target/\//-}
	mkdir -p "$stage/$name/scripts"
	CGO_ENABLED=0 GOOS=${target%/*} GOARCH=${target#*/} go build -C "$root" -trimpath -o "$stage/$name/" \
		-ldflags "-s -w -X github.com/linesim/linesim/cmd/internal/cli.release=$version" ./cmd/linesim
	cp -R "$root/README.md" "$root/docs" "$stage/$name/"
	cp "$root/scripts/slurm-study.sh" "$stage/$name/scripts/"

	# Git packs both formats, so a release needs no tool that a clone does not.
	archive=$name.tar.gz
	[[ $target != windows/* ]] || archive=$name.zip
	pack() { git --git-dir="$stage/$name.git" --work-tree="$stage/$name" "$@"; }
	pack init --quiet
	pack add --all --force
	pack archive --prefix="$name/" --output="$stage/$archive" "$(pack write-tree)"
	archives+=("$archive")
done

cd "$stage"
if command -v sha256sum >/dev/null; then
	sha256sum "${archives[@]}"
else
	shasum -a 256 "${archives[@]}"
fi >SHA256SUMS
mv "${archives[@]}" SHA256SUMS "$folder/"
printf '%s\n' "${archives[@]/#/$folder/}"
