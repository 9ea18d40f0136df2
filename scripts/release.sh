#!/usr/bin/env bash
# Builds the release archives, the Python wheels and their checksums in dist/.
# It needs Go, zip, and a Python with hatchling, which PYTHON may name.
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

has_hatchling() { "$1" -c 'import hatchling' 2>/dev/null; }
python=${PYTHON:-python3}
[[ -n ${PYTHON:-} ]] || has_hatchling "$python" || python=/usr/bin/python3
if ! has_hatchling "$python"; then
  echo "$0: the wheels need a Python with hatchling: install it, or set PYTHON" >&2
  exit 2
fi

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
  cp -R CHANGELOG.md LICENSE README.md docs examples "$stage/$name"
  tar --exclude .lake -cf - lean | tar -C "$stage/$name" -xf -
  if [[ $os == windows ]]; then
    archive=$name.zip
    (cd "$stage" && zip -qrX "$archive" "$name")
  else
    archive=$name.tar.gz
    tar -C "$stage" -czf "$stage/$archive" "$name"
  fi
  # Go's cache has the program by now.
  (cd python && GOOS=$os GOARCH=$arch USO_EXACT_VERSION=$version \
    "$python" -B -m hatchling build -t wheel -d "$stage" >/dev/null)
  for file in "$stage/$archive" "$stage"/*.whl; do
    mv "$file" "$dist"
    archives+=("${file##*/}")
    echo "dist/${file##*/}"
  done
done

checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256)
(cd dist && "${checksum[@]}" "${archives[@]}" >"uso-exact_${version}_checksums.txt")
echo "dist/uso-exact_${version}_checksums.txt"
