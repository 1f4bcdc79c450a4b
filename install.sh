#!/bin/sh
# Installs studydesk from the wheels beside this file, with no network and no root: sh install.sh [FOLDER]
set -eu
wheels=$(dirname "$0")
target=${1:-$HOME/studydesk}
"${PYTHON:-python3}" -m venv "$target"
"$target/bin/pip" install --quiet --disable-pip-version-check --no-index --find-links "$wheels" --force-reinstall studydesk
"$target/bin/studydesk" --version
echo "Add it to your PATH: export PATH=$target/bin:\$PATH"
