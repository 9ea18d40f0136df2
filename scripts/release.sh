#!/usr/bin/env bash
# Builds the release archives and their checksums in dist/.
#
#   scripts/release.sh VERSION [OS/ARCH...]
set -euo pipefail
cd "$(dirname "$0")/.."

version=${1:-}
if [[ ! $version =~ ^v[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.-]+)?$ ]]; then
  echo "usage: $0 VERSION [OS/ARCH...], with a version such as v1.0.0" >&2
  exit 2
fi
shift
(($#)) || set -- {linux,darwin,windows}/{amd64,arm64}

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p dist
dist=$PWD/dist
archives=()

for target in "$@"; do
  os=${target%/*} arch=${target#*/}
  name=uso-exact_${version}_${os}_$arch
  mkdir "$stage/$name"
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch \
    go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/uso-exact
  cp -R LICENSE README.md docs examples "$stage/$name"
  if [[ $os == windows ]]; then
    archive=$name.zip
    (cd "$stage" && zip -qrX "$archive" "$name")
  else
    archive=$name.tar.gz
    tar -C "$stage" -czf "$stage/$archive" "$name"
  fi
  mv "$stage/$archive" "$dist"
  archives+=("$archive")
  echo "dist/$archive"
done

checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256)
(cd dist && "${checksum[@]}" "${archives[@]}" >"uso-exact_${version}_checksums.txt")
echo "dist/uso-exact_${version}_checksums.txt"
