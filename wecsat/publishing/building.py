"""One run of Jupyter Book, in a process of its own, that prints only what a reader needs."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from ..explorers.explorer import STATIC

# Jupyter Book's own command wraps this call in banners, and a failure in a traceback.
_PROGRAM = """
import json, sys
from jupyter_book.sphinx import build_sphinx
from sphinx.util import console
if not console.color_terminal():
    console.nocolor()
sys.exit(build_sphinx(**json.loads(sys.argv[1])) != 0)
"""


def python(program: str, *arguments: str) -> list[str]:
    """Return the command that runs a program of Jupyter's tools in this interpreter."""
    # jsonschema would spend seconds on loading this grammar of web addresses, which no build uses.
    quick = "import sys; sys.modules['rfc3987_syntax'] = None\n"
    return [sys.executable, "-c", quick + program, *arguments]


def environment() -> dict[str, str]:
    """Return an environment in which the kernel "python3" is this interpreter."""
    kept = {name: value for name, value in os.environ.items() if name != STATIC}
    quiet = {"PYDEVD_DISABLE_FILE_VALIDATION": "1"}  # or an older kernel's debugger warns
    return kept | quiet | {"JUPYTER_PREFER_ENV_PATH": "1", "PYTHONUTF8": "1"}


def build(
    folder: Path,
    output: Path,
    *,
    config: Path,
    toc: Path,
    outdated: bool = False,
    overrides: Mapping[str, object] | None = None,
) -> int:
    """Write the site to `output`/html, and return the exit status.

    A failing cell fails the build. So does a warning or a failing check on the prose, unless the
    folder is `outdated`: it keeps files from another edition, which this one need not agree with.
    """
    # Nothing is kept from an earlier build, so a change in wecsat always reaches the figures.
    for stale in ("html", ".doctrees", "jupyter_execute"):
        shutil.rmtree(output / stale, ignore_errors=True)
    arguments = {
        "sourcedir": str(folder),
        "outputdir": str(output / "html"),
        "path_config": str(config),
        "noconfig": True,
        "quiet": True,
        "warningiserror": not outdated,
        "keep_going": True,
        "confoverrides": {
            "external_toc_path": toc.as_posix(),
            "latex_individualpages": False,
            "nitpicky": True,
            "wecsat_outdated": outdated,
            **(overrides or {}),
        },
    }
    return subprocess.call(python(_PROGRAM, json.dumps(arguments)), env=environment())
