# Sourced by the other scripts. Enters the project and makes .venv hold the requirements file named in $requirements.
cd "$(dirname "$0")/.."
if [ ! -x .venv/bin/python ]; then
    python=$(command -v "${PYTHON:-python3}" || command -v python) || { echo "splinecat needs Python 3.11 or later." >&2; exit 1; }
    "$python" -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "splinecat needs Python 3.11 or later; name one in PYTHON.")'
    "$python" -m venv .venv || { rm -rf .venv; exit 1; }
fi
stamp=".venv/installed-$requirements"
if ! cat requirements.txt "$requirements" | cmp -s - "$stamp"; then
    echo "Installing $requirements ..."
    .venv/bin/python -m pip install --quiet --disable-pip-version-check ${pip_options:-} -r "$requirements"
    cat requirements.txt "$requirements" > "$stamp"
fi
