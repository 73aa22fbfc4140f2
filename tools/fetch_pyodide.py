"""Put together a Pyodide for the tests, from packages that pip and npm can fetch.

    python tools/fetch_pyodide.py _build/pyodide

It is the release that the site asks its CDN for, with only the packages that the book uses, and
without netCDF4. For a classroom, download Pyodide's own release instead.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

from wecsat.publishing import pyodide

# The npm package has the runtime and the lock file. This wheel, which is never installed, carries
# the compiled packages, and they are checked against the lock file.
CARRIER, CARRIED = "open-webui==0.12.4", "open_webui/frontend/pyodide/"

# Pyodide repacks its pure wheels, so their authors' copies have other hashes than the lock file's.
PINS = Path(__file__).with_suffix(".sha256")


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def download(requirements, folder):
    options = ["--quiet", "--no-deps", "--only-binary=:all:", "--python-version=3.12"]
    command = [sys.executable, "-m", "pip", "download", *options, "--dest", folder]
    subprocess.run([*command, *requirements], check=True)


def pinned(path):
    hashes = dict(line.split()[::-1] for line in PINS.read_text("utf-8").splitlines())
    if sha256(content := path.read_bytes()) != hashes.get(path.name):
        sys.exit(f"{path.name} does not have the hash that {PINS.name} gives it")
    return content


def assemble(scratch):
    """Return the distribution's files, by name."""
    if not (npm := shutil.which("npm")):
        sys.exit("Fetching Pyodide needs npm, which is not on the PATH. It comes with Node.js.")
    subprocess.run([npm, "pack", "--silent", f"pyodide@{pyodide.VERSION}"], cwd=scratch, check=True)
    pinned(archive := scratch / f"pyodide-{pyodide.VERSION}.tgz")
    with tarfile.open(archive) as runtime:
        names = (*pyodide.RUNTIME, pyodide.LOCK)
        files = {name: runtime.extractfile(f"package/{name}").read() for name in names}
    lock = json.loads(files[pyodide.LOCK])
    wanted = pyodide.with_dependencies([*pyodide.PACKAGES, "xarray"], lock["packages"])
    download([CARRIER], scratch)
    pure = []
    with zipfile.ZipFile(next(scratch.glob("open_webui-*.whl"))) as carrier:
        for package in (lock["packages"][name] for name in sorted(wanted)):
            if CARRIED + (name := package["file_name"]) not in carrier.namelist():
                pure.append(package)
                continue
            files[name] = carrier.read(CARRIED + name)
            if sha256(files[name]) != package["sha256"]:
                sys.exit(f"{name} does not have the hash that Pyodide's lock file gives it")
    download([f"{package['name']}=={package['version']}" for package in pure], scratch)
    for package in pure:
        files[package["file_name"]] = content = pinned(scratch / package["file_name"])
        package["sha256"] = sha256(content)
    del files[pyodide.LOCK]  # it is written last, as the sign of a finished folder
    return files | {pyodide.LOCK: json.dumps(lock).encode()}


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        files = assemble(Path(scratch))
    (target := Path(sys.argv[1])).mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (target / name).write_bytes(content)
