"""Where a book is published, and how a downloaded notebook gets wecsat from there."""

import os
from typing import NamedTuple
from urllib.parse import quote

from . import wheels

#: Names the edition's wheel. A notebook asks for this file, so it outlives the wheel of its day.
REQUIREMENTS = "lite/wheels/requirements.txt"

_GUARD = """\
# This cell installs the book's package, wecsat, if it is missing.
from importlib.util import find_spec

if not getattr(find_spec("wecsat"), "origin", None):
"""
_NOWHERE = """\
    raise ImportError(
        "wecsat is not installed, and this copy of the book has no web address to fetch it "
        "from. Find the file wecsat-*.whl in the folder lite/wheels of the book's site, and "
        "run %pip install with its path. Do not ask pip for it by name: it is not on PyPI."
    )"""


class Addresses(NamedTuple):
    """Each is empty if it is not known."""

    site: str = ""
    repository: str = ""
    branch: str = ""

    def completed(self) -> "Addresses":
        """Fill in what `_config.yml` leaves empty from the environment of a GitHub workflow."""
        site = self.site or os.environ.get("WECSAT_SITE_URL", "")
        repository, branch = self.repository, self.branch
        if not repository and (name := os.environ.get("GITHUB_REPOSITORY")):
            repository = f"{os.environ.get('GITHUB_SERVER_URL', 'https://github.com')}/{name}"
            branch = os.environ.get("GITHUB_REF_NAME", branch)
        return Addresses(site.rstrip("/"), repository.rstrip("/"), branch)

    def binder(self, notebook: str) -> str:
        """Return the address that opens a notebook on Binder."""
        address, branch = quote(self.repository, safe=""), quote(self.branch, safe="")
        return f"https://mybinder.org/v2/git/{address}/{branch}?labpath=notebooks/{notebook}"

    def installation(self) -> str:
        """Return a cell that installs what a chapter needs, and does nothing where wecsat is."""
        if self.site:
            steps = [f'-r "{self.site}/{REQUIREMENTS}"']
        elif self.repository:
            source = f"git+{self.repository}{f'@{self.branch}' if self.branch else ''}"
            needs = " ".join(f'"{line}"' for line in wheels.chapter_requirements())
            steps = [f'--no-deps "{source}"', needs]
        else:
            return _GUARD + _NOWHERE
        # JupyterLite would rewrite a line of %pip, and complain of it, even where it is not run.
        calls = (f'run_line_magic("pip", {f"install --quiet {step}"!r})' for step in steps)
        return _GUARD + "\n".join(f"    get_ipython().{call}" for call in calls)
