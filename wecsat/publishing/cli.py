"""The `wecsat` command."""

import argparse
import shlex
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from . import building, pyodide, serving, settings, workspace


def _warn_of_old_widgets(where: str) -> None:
    if int((widgets := version("ipywidgets")).partition(".")[0]) < 8:
        print(
            f"wecsat: {where} shows no sliders with ipywidgets {widgets}. "
            'To get them, run: pip install "ipywidgets>=8.1"',
            file=sys.stderr,
        )


def _build(place: Path | None, runtime: Path | None) -> int:
    if runtime is not None:
        pyodide.check(runtime := runtime.expanduser().resolve())
        if runtime.is_relative_to(workspace.locate(place) / "_build/html"):
            raise ValueError(f"{runtime} is inside the site, which a build erases; move it first")
    folder = workspace.prepare(place)
    outdated = workspace.is_outdated(folder)
    if outdated:
        print("Some files here are from another edition, so warnings will not fail the build.")
    sys.stdout.flush()
    config = settings.complete(folder) if outdated else folder / "_config.yml"
    status = building.build(
        folder,
        folder / "_build",
        config=config,
        toc=folder / "_toc.yml",
        outdated=outdated,
        overrides={"wecsat_pyodide": str(runtime or "")},
    )
    if status == 0:
        _warn_of_old_widgets("the site's JupyterLite")
        print(f"Open the book in a browser: {(folder / '_build/html/index.html').as_uri()}")
        command = f"wecsat serve {shlex.quote(str(place))}" if place else "wecsat serve"
        print(f"To run its chapters there too, use `{command}`, or `make serve` in a clone.")
    else:
        print("wecsat: the build failed, for the reasons above", file=sys.stderr)
    return status


def _lab(folder: Path, launch: bool, options: list[str]) -> int:
    from . import notebooks, sheets, signposts  # slow to import, and of no use to `wecsat --help`

    book, target = folder / "book", folder / "notebooks"
    files, unconverted = {}, []
    for page in notebooks.pages(book):
        name = page.relative_to(book).with_suffix(".ipynb").as_posix()
        try:
            files[name] = sheets.notebook_of(page, book, siblings=True)
        except ValueError as error:  # one edited page must not lock a reader out of the rest
            print(f"wecsat: {name} was not written. {error}", file=sys.stderr)
            unconverted.append(name)
    files = signposts.added(folder, files, unconverted)
    workspace.refresh(target, {x: text.encode() for x, text in files.items()}, keep=unconverted)
    print(f"The chapters are notebooks in {target}", flush=True)
    _warn_of_old_widgets("JupyterLab")
    if not launch:
        return 0
    from jupyter_server.services.kernels.kernelmanager import MappingKernelManager

    from .execution import can_encrypt

    flags = [
        "--ServerApp.ip=127.0.0.1",
        f"--ServerApp.root_dir={target}",
        "--LabApp.default_url=/lab/tree/intro.ipynb",
        "--ServerApp.allow_root=True",  # as in a container; the token and loopback still guard it
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    if can_encrypt() and hasattr(MappingKernelManager, "transport_encryption"):
        flags.append("--MappingKernelManager.transport_encryption=auto")
    with subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *flags, *options], env=building.environment()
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
    build.add_argument(
        "--pyodide",
        type=Path,
        metavar="FOLDER",
        help=f"copy Pyodide {pyodide.VERSION} from here, so that the chapters run with no network",
    )
    serve = commands.add_parser("serve", help="serve the built site to this computer alone")
    serve.add_argument("--port", type=int, default=serving.PORT, help="default: %(default)s")
    lab = commands.add_parser(
        "lab",
        help="open the chapters in JupyterLab",
        epilog="Other options, such as --port=8899, go to JupyterLab.",
    )
    lab.add_argument("--no-launch", action="store_true", help="only write the notebooks")
    for command in (build, serve, lab):
        command.add_argument(
            "folder",
            nargs="?",
            type=Path,
            metavar="DIR",
            help="where the book is or is to go (default: here if it is here, or ./wecsat-book)",
        )
    chosen, others = parser.parse_known_args(arguments)
    if others and chosen.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    if others and chosen.folder and chosen.folder.name.isdigit():
        parser.error(
            f"{chosen.folder} would be taken as DIR; write JupyterLab's options as --name=value"
        )
    try:
        if chosen.command == "build":
            return _build(chosen.folder, chosen.pyodide)
        if chosen.command == "lab":
            return _lab(workspace.prepare(chosen.folder), not chosen.no_launch, others)
        serving.serve(workspace.locate(chosen.folder) / "_build/html", chosen.port)
        return 0
    except (ValueError, OSError) as error:
        parser.exit(1, f"wecsat: {error}\n")
