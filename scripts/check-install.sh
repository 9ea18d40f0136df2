#!/usr/bin/env bash
# Installs the committed HEAD in every way that a user might, outside the
# checkout, and solves a model with each result. It needs no network once the
# dependencies are in the module cache.
#
#   scripts/check-install.sh [--test]    --test also runs the tests in the fresh clone
set -euo pipefail
cd "$(dirname "$0")/.."

module=$(go list -m)
version=v0.0.1-check
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A private module cache, filled from the usual one, keeps this version out of that.
go mod download
GOPROXY=file://$(go env GOMODCACHE)/cache/download
GOFLAGS="$(go env GOFLAGS) -trimpath -modcacherw"
export GOPROXY GOFLAGS GOMODCACHE=$work/modules GOPRIVATE=$module GOSUMDB=off CGO_ENABLED=0

# Git serves the module's path from the clone, and may use nothing but files.
clone=$work/clone
export GIT_ALLOW_PROTOCOL=file GIT_CONFIG_COUNT=1
export GIT_CONFIG_KEY_0=url.file://$clone.insteadOf GIT_CONFIG_VALUE_0=https://$module

# check_program PROGRAM FOLDER solves and verifies the first example under FOLDER.
check_program() {
  local model=$2/examples/degenerate.mps
  "$1" solve "$model" --certificate "$work/proof.json" >/dev/null
  [[ $("$1" verify "$model" "$work/proof.json") == *accepted*sink* ]] || exit 1
  rm "$work/proof.json"
}

echo "from a fresh clone"
git init -q -b main "$clone"
git -C "$clone" pull -q "$PWD" HEAD
git -C "$clone" tag "$version"
cd "$clone"
go build ./cmd/uso-exact
check_program ./uso-exact .
[[ ${1:-} != --test ]] || go test ./...

echo "from a release archive"
scripts/release.sh "$version" "$(go env GOOS)/$(go env GOARCH)" >/dev/null
(cd dist && sha256sum --quiet -c ./*_checksums.txt)
tar -C "$work" -xzf dist/*.tar.gz
cd "$work/uso-exact_${version}"_*
check_program ./uso-exact .
[[ $(./uso-exact --version) == *"$version" ]] || exit 1

echo "from a git URL"
cd "$work"
GOBIN=$work/bin go install "$module/cmd/uso-exact@$version"
check_program bin/uso-exact "$clone"
[[ $(bin/uso-exact --version) == *"$version" ]] || exit 1

# block LANGUAGE prints the first code block of that language in its input.
block() {
  awk -v fence="\`\`\`$1" '$0 == fence && !seen++ { inside = 1; next } /^```/ { inside = 0 } inside'
}

echo "as a library, by the README's steps"
readme=$(sed -n '/^## As a library/,$p' "$clone/README.md")
for page in "$readme" "$(<"$clone/docs/go.md")"; do
  cd "$(mktemp -d "$work/user.XXXX")"
  block go <<<"$page" >main.go
  # As for a user, nothing serves the module but the replacement.
  printed=$(CLONE=$clone GOPRIVATE='' GIT_CONFIG_COUNT=0 bash -ec "$(block sh <<<"$readme")")
  diff <(block text <<<"$page") - <<<"$printed"
done

echo "every way of installing works"
