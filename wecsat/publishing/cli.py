"""The `wecsat` command."""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

from ..explorers.explorer import STATIC
from . import workspace


def _environment() -> dict[str, str]:
    """Return an environment in which the kernel "python3" is this interpreter."""
    kept = {name: value for name, value in os.environ.items() if name != STATIC}
    return kept | {"JUPYTER_PREFER_ENV_PATH": "1", "PYTHONUTF8": "1"}


def _build(folder: Path) -> int:
    # Nothing is kept from an earlier build, so a change in wecsat always reaches the figures.
    for stale in ("html", ".doctrees", "jupyter_execute"):
        shutil.rmtree(folder / "_build" / stale, ignore_errors=True)
    jupyter_book = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    options = ["--all", "--warningiserror", "--nitpick", "--keep-going"]
    status = subprocess.call([*jupyter_book, "build", str(folder), *options], env=_environment())
    if status == 0:
        print(f"Open the book in a browser: {(folder / '_build/html/index.html').as_uri()}")
    return status


def _lab(folder: Path, launch: bool, options: list[str]) -> int:
    from . import notebooks  # slow to import, and `wecsat --help` has no use for it

    book, target = folder / "book", folder / "notebooks"
    files = {
        page.relative_to(book).with_suffix(".ipynb").as_posix(): notebooks.convert(
            page, book, siblings=True
        ).encode()
        for page in notebooks.chapters(book)
    }
    workspace.refresh(target, files)
    print(f"The chapters are notebooks in {target}", flush=True)
    if not launch:
        return 0
    settings = [
        "--ServerApp.ip=127.0.0.1",
        f"--ServerApp.root_dir={target}",
        "--LabApp.default_url=/lab/tree/intro.ipynb",
        "--ServerApp.allow_root=True",  # as in a container; the token and loopback still guard it
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *settings, *options], env=_environment()
    ) as server:
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:  # JupyterLab gets it too, and asks before it stops
                continue


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="wecsat", description="Build or run the wecsat book.")
    commands = parser.add_subparsers(dest="command", required=True)
    build = commands.add_parser(
        "build", help="run every chapter and write the site to DIR/_build/html"
    )
    lab = commands.add_parser(
        "lab",
        help="open the chapters in JupyterLab",
        epilog="Other options, such as --port=8899, go to JupyterLab.",
    )
    lab.add_argument("--no-launch", action="store_true", help="only write the notebooks")
    for command in (build, lab):
        command.add_argument(
            "folder",
            nargs="?",
            type=Path,
            metavar="DIR",
            help="where the book is or is to go (default: here if it is here, or ./wecsat-book)",
        )
    chosen, others = parser.parse_known_args(arguments)
    if others and chosen.command == "build":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    if others and chosen.folder and chosen.folder.name.isdigit():
        parser.error(
            f"{chosen.folder} would be taken as DIR; write JupyterLab's options as --name=value"
        )
    try:
        folder = workspace.prepare(chosen.folder)
        return (
            _build(folder)
            if chosen.command == "build"
            else _lab(folder, not chosen.no_launch, others)
        )
    except (ValueError, OSError) as error:
        parser.exit(1, f"wecsat: {error}\n")
