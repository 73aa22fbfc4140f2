"""The wheels that a site serves, packed from what is installed, so that nothing is downloaded."""

import base64
import hashlib
import re
import zipfile
from collections.abc import Mapping
from importlib.metadata import distribution, metadata, requires
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]

#: The dependencies that running a chapter needs. The others build the site or serve notebooks.
_FOR_CHAPTERS = {
    *("numpy", "scipy", "tqdm", "contourpy", "cycler", "ipython", "ipywidgets"),
    *("matplotlib", "matplotlib-inline", "pandas", "schemdraw"),
}
_TAGS = "Wheel-Version: 1.0\nGenerator: wecsat\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def chapter_requirements() -> list[str]:
    """Return what a chapter needs besides wecsat, with the bounds that the project declares."""
    return [x for x in requires("wecsat") or [] if re.split(r"[^\w-]", x)[0] in _FOR_CHAPTERS]


def _pack(folder: Path, name: str, version: str, about: str, files: Mapping[str, bytes]) -> Path:
    """Write a wheel. The same files give the same bytes, whenever they are packed."""
    info = f"{name}-{version}.dist-info"
    members = {**files, f"{info}/METADATA": about.encode(), f"{info}/WHEEL": _TAGS.encode()}
    record = ""
    for member, content in members.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        record += f"{member},sha256={digest},{len(content)}\n"
    members[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    path = folder / f"{name}-{version}-py3-none-any.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for member, content in members.items():
            wheel.writestr(zipfile.ZipInfo(member), content, zipfile.ZIP_DEFLATED)
    return path


def _sources(package: Path, *left_out: str) -> dict[str, bytes]:
    return {
        path.relative_to(package.parent).as_posix(): path.read_bytes()
        for path in sorted(package.rglob("*"))
        if path.is_file() and not {"__pycache__", *left_out} & {*path.relative_to(package).parts}
    }


def of_library(name: str, folder: Path) -> Path:
    """Pack an installed library that is one folder of pure Python, with its licence."""
    found = distribution(name)
    files = _sources(Path(str(found.locate_file(name))), "tests")
    for path in found.files or []:
        if path.parts[0].endswith(".dist-info") and path.name.startswith("LICEN"):
            files[path.as_posix()] = path.read_binary()
    return _pack(folder, name, found.version, found.read_text("METADATA") or "", files)


def of_wecsat(folder: Path) -> Path:
    """Pack the wecsat that is running, without the book, the commands or what only they need.

    A digest of its files ends the version. So no cache can serve one edition's code to another's
    chapters, and pip will replace this wheel with the whole package when it is asked to.
    """
    files, own = _sources(_PACKAGE, "publishing", "_book"), metadata("wecsat")
    digest = hashlib.sha256(b"".join(name.encode() + files[name] for name in files)).hexdigest()
    version = f"{own['Version'].partition('+')[0]}+site{digest[:8]}"
    netcdf = [x for x in requires("wecsat") or [] if re.search(r"extra == .netcdf.", x)]
    fields = [
        *(("Metadata-Version", "2.4"), ("Name", "wecsat"), ("Version", version)),
        *((name, own[name]) for name in ("Summary", "License-Expression", "Requires-Python")),
        *(("Requires-Dist", line) for line in chapter_requirements() + netcdf),
        ("Provides-Extra", "netcdf"),
    ]
    about = "".join(f"{name}: {value}\n" for name, value in fields)
    return _pack(folder, "wecsat", version, about, files)
