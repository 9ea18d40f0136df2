#!/usr/bin/env bash
# Installs the Python package of the committed HEAD in every way that a user
# might, each in a fresh virtual environment outside the checkout, and runs the
# README's example there. It needs no network once Go's modules are cached.
#
# PYTHON names a Python that has hatchling, build and venv. LIBRARIES_PYTHON, if set,
# names one that has the modelling libraries, to run the examples of their page.
set -euo pipefail
cd "$(dirname "$0")/.."

python=${PYTHON:-python3}
version=v0.0.1-rc.1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PIP_NO_INDEX=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_NO_CACHE_DIR=1
unset PYTHONPATH USO_EXACT_PROGRAM

clone=$work/clone
git init -q -b main "$clone"
git -C "$clone" pull -q "$PWD" HEAD
cd "$work"

# The README's first Python block says in comments what it prints.
awk '/^```python/ { inside = 1; next } inside && /^```/ { exit } inside' "$clone/README.md" >example.py
sed -n 's/^print(.*) *# //p' example.py >expected.txt
[[ -s expected.txt ]] || { echo "the README has no Python example that prints"; exit 1; }

# check ENVIRONMENT uses it with nothing else on the PATH, so with no Go.
check() {
  PATH=$work/$1/bin "$work/$1/bin/python" example.py | diff expected.txt -
  [[ $(PATH=$work/$1/bin && uso-exact solve "$clone/examples/degenerate.mps") == *optimal* ]] || exit 1
}

# build_in ENVIRONMENT SOURCE installs with the system's hatchling.
build_in() {
  "$python" -m venv --system-site-packages --without-pip "$1"
  "$1/bin/python" -m pip install -q --no-build-isolation --ignore-installed "$2"
  check "$1"
}

echo "from a released wheel, without NumPy"
PYTHON=$python "$clone/scripts/release.sh" "$version" "$(go env GOOS)/$(go env GOARCH)" >/dev/null
"$python" -m venv wheel
wheel/bin/pip install -q "$clone"/dist/uso_exact-0.0.1rc1-*.whl
check wheel
[[ $(wheel/bin/uso-exact --version) == *"$version" ]] || exit 1

if [[ -v LIBRARIES_PYTHON ]]; then
  echo "from the same wheel, beside the modelling libraries"
  "$LIBRARIES_PYTHON" -m venv --system-site-packages libraries
  libraries/bin/pip install -q "$clone"/dist/uso_exact-0.0.1rc1-*.whl
  libraries/bin/python -m doctest "$clone/docs/libraries.md"
fi

echo "from a git URL"
build_in url "git+file://$clone#subdirectory=python"

echo "from a checkout"
build_in checkout "$clone/python"

echo "from a source archive"
"$python" -m build --sdist --no-isolation --skip-dependency-check --outdir . "$clone/python" | tail -n 1
build_in sdist ./uso_exact-*.tar.gz

echo "every way of installing the Python package works"
