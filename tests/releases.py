"""The code of an earlier release, from the repository's history."""

import io
import os
import subprocess
import sys
import zipfile

import pytest
from pages import ROOT


def run(commit, scratch, program, *arguments):
    """Run a program with that release as its `wecsat`, which is unpacked under `scratch`."""
    try:
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", "--format=zip", commit])
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"this copy has no commit {commit}; fetch the whole history to run this test")
    release = scratch / commit
    zipfile.ZipFile(io.BytesIO(archive)).extractall(release)
    said = subprocess.check_output(
        [sys.executable, "-c", f"import wecsat; print(wecsat.__file__)\n{program}", *arguments],
        cwd=release,
        env=os.environ | {"PYTHONPATH": str(release)},
        text=True,
    )
    assert said.startswith(str(release.resolve()))


def folder_of(commit, scratch):
    """Return a reader's folder, with its notebooks, as that release wrote it."""
    program = "from wecsat.publishing import cli; cli.main()"
    run(commit, scratch, program, "lab", scratch / "mine", "--no-launch")
    return scratch / "mine"
