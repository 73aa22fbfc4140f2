"""The one place where a NetCDF or HDF5 file is opened and measured."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from . import text

if TYPE_CHECKING:
    import netCDF4
    import xarray

MAX_BYTES = 1_000_000_000

_EXTRA = ", which are wecsat's `netcdf` extra: pip install xarray netCDF4"
_IN_BROWSER = (
    ", which the browser fetches when a cell says `import xarray, netCDF4`. If one has, this file "
    "cannot be read in the browser here. Download the notebook and run it on your own computer, "
    "after pip install xarray netCDF4. Or bring a text file: the output of WAMIT, Nemoh or AQWA, "
    "or a CSV table"
)


def has_groups(path: Path) -> bool:
    """Tell whether this is HDF5, which NetCDF 4 is too."""
    return text.start(path).startswith(b"\x89HDF")


def recognises(path: Path) -> bool:
    return has_groups(path) or text.start(path).startswith((b"CDF\x01", b"CDF\x02"))


def _too_large() -> str:
    return f"larger than the limit of {MAX_BYTES // 10**6:,} MB for NetCDF"


@contextmanager
def _guarded(path: Path, *errors: type[Exception]) -> Iterator[None]:
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"the file is {_too_large()}")
    damage: tuple[type[Exception], ...] = (OSError, RuntimeError, *errors)
    try:
        yield
    except ImportError:
        advice = _IN_BROWSER if sys.platform == "emscripten" else _EXTRA
        raise ImportError(f"reading NetCDF or HDF5 needs xarray and netCDF4{advice}") from None
    except damage as error:
        raise ValueError(f"the file is truncated or damaged ({error})") from None


def _unpacked(group: "netCDF4.Dataset") -> int:
    own = 8 * sum(int(variable.size) for variable in group.variables.values())
    return own + sum(map(_unpacked, group.groups.values()))


@contextmanager
def opened(path: Path) -> Iterator["netCDF4.Dataset"]:
    """Open an HDF5 file with its groups."""
    with _guarded(path):
        import netCDF4

        with netCDF4.Dataset(path) as file:
            if _unpacked(file) > MAX_BYTES:
                raise ValueError(f"the file unpacks to {_too_large()}")
            file.set_auto_mask(False)
            yield file


def dataset(path: Path) -> "xarray.Dataset":
    """Load a NetCDF file whole."""
    if has_groups(path):
        with opened(path):
            pass
    with _guarded(path, ValueError, TypeError, IndexError, KeyError, MemoryError):
        import xarray

        if has_groups(path):
            return xarray.load_dataset(path, engine="netcdf4", decode_timedelta=False)
        # The C library would read a truncated version 3 file as zeros. scipy refuses it.
        return xarray.load_dataset(path, engine="scipy", mmap=False, decode_timedelta=False)
