"""Several coupled degrees of freedom, with one PTO between them."""

import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _checks as check
from .._arrays import Bool, Complex, ComplexLike, Kind, Real, RealLike, frozen
from .port import Port, reduced

#: A negative stiffness below this share of the greatest is a zero, as a program rounds it.
ROUNDING = 1e-5

_NOTABLE = 0.03  # a mend that passes this share of a matrix's size is reported
_EVERYWHERE = np.array([1e-9, 1e9])  # the table that stands for constant coefficients


@dataclass(frozen=True, init=False, kw_only=True, eq=False, repr=False)
class Structure:
    """Several coupled degrees of freedom, with one PTO. Use it in a `Device`, as a `Body` is used.

    Matrices are made symmetric, and the damping's negative eigenvalues are set to zero. A warning
    tells of a mend of over 3 %. Unlike a body's, these parameters hold one case only.

    Parameters
    ----------
    mass, stiffness
        n × n matrices, or lists for diagonal ones, in the units of a `Body`.
    added_mass, damping, excitation
        With `omega`, arrays of shape (frequencies, n, n) and (frequencies, n). Without it, one
        matrix or diagonal each, and one list.
    port
        The PTO's travel for a unit of each motion. Between two heaving bodies it is [1, -1].
    omega
        The angular frequencies of the tables, in rad/s.
    drag
        c = ½ρC_dA for each degree of freedom, or one for all. It acts on that one's own velocity.
    rotations
        Which degrees of freedom turn.
    floored
        As in `Body`: the rows whose damping was mostly negative.
    """

    mass: Real
    stiffness: Real
    added_mass: Real
    damping: Real
    excitation: Complex
    port: Real
    omega: Real | None
    drag: Real
    rotations: Bool
    floored: Bool | None

    def __init__(
        self,
        *,
        mass: RealLike,
        stiffness: RealLike,
        added_mass: RealLike,
        damping: RealLike,
        excitation: ComplexLike,
        port: RealLike,
        omega: RealLike | None = None,
        drag: RealLike = 0.0,
        rotations: ArrayLike = False,
        floored: ArrayLike | None = None,
    ) -> None:
        along = check.real("port", port)
        if along.ndim != 1 or not along.any():
            raise ValueError(f"port must be a list of numbers, not all zero; got {port}")
        size = along.size
        rows = None if omega is None else check.positive("omega", omega)
        if rows is not None and (rows.ndim != 1 or not 0 < rows.size == np.unique(rows).size):
            raise ValueError("omega must be a list of frequencies, free of repeats")
        lead = () if rows is None else rows.shape
        given = {
            "mass": _matrix("mass", mass, (), size),
            "stiffness": _matrix("stiffness", stiffness, (), size),
            "added_mass": _matrix("added_mass", added_mass, lead, size),
            "damping": _matrix("damping", damping, lead, size),
        }
        diagonal = np.diagonal(given["mass"])
        check.require(diagonal > 0, "mass", diagonal, "positive")
        # Scaled by their inertias, translations and rotations can be compared.
        added = np.median(abs(given["added_mass"]).reshape(-1, size, size), axis=0)
        inertia = diagonal + np.diagonal(added)
        scale = np.sqrt(np.outer(inertia, inertia))
        mended = {name: (x + x.swapaxes(-1, -2)) / 2 for name, x in given.items()}
        _require_rest(mended, scale, constant=rows is None)
        mended["stiffness"], _ = _semidefinite(mended["stiffness"], scale)
        mended["damping"], values = _semidefinite(mended["damping"], scale)
        negative = -values[..., 0] > np.maximum(values[..., -1], 0)
        if rows is None and negative:
            raise ValueError(f"damping must be passive, with no negative eigenvalue; got {damping}")
        for name, matrix in given.items():
            moved = abs((mended[name] - matrix) / scale).max()
            if moved > _NOTABLE * (most := abs(matrix / scale).max()):
                warnings.warn(
                    f"{name} is not symmetric{' and passive' * (name == 'damping')}; mending it "
                    f"moved an entry by {100 * moved / most:.0f} % of the largest",
                    stacklevel=2,
                )

        force = _shaped("excitation", check.phasor("excitation", excitation), (*lead, size))
        fields: dict[str, np.ndarray] = {
            **mended,
            "excitation": force,
            "port": along,
            "drag": _shaped("drag", check.nonnegative("drag", drag), (size,), spread=True),
            "rotations": _shaped("rotations", np.asarray(rotations, bool), (size,), spread=True),
        }
        if rows is not None:
            marked = np.asarray(False if floored is None else floored, bool)
            fields |= {"omega": rows, "floored": negative | _shaped("floored", marked, lead, True)}
            for name in ("omega", "floored", "added_mass", "damping", "excitation"):
                fields[name] = fields[name][np.argsort(rows)]
        vars(self).update(omega=None, floored=None)
        vars(self).update({name: frozen(x, x.shape) for name, x in fields.items()})

    @property
    def rotation(self) -> bool:
        """Whether the port turns, so that results show rad and N m."""
        return bool(self.rotations[self.port != 0].all())

    @cached_property
    def _port(self) -> Port:
        omega = _EVERYWHERE if self.omega is None else self.omega
        size, slack = self.port.size, 1e-12 * self.mass  # a free motion has no stiffness to invert
        return Port(
            omega=omega,
            added_mass=np.broadcast_to(self.added_mass, (omega.size, size, size)),
            damping=np.broadcast_to(self.damping, (omega.size, size, size)),
            excitation=np.broadcast_to(self.excitation, (omega.size, size)),
            floored=np.zeros(omega.size, bool) if self.floored is None else self.floored,
            mass=self.mass,
            stiffness=self.stiffness,
            port=self.port,
            drag=self.drag,
            own_mass=reduced(self.mass, self.port),
            own_stiffness=np.maximum(reduced(self.stiffness + slack, self.port), 0),
            extra=tuple(np.zeros(size)),
        )

    def __repr__(self) -> str:
        parts = [f"{self.port.size} degrees of freedom", f"port={self.port.tolist()}"]
        parts += [f"drag={self.drag.tolist()}"] * bool(self.drag.any())
        if self.omega is not None:
            low, high = self.omega[0], self.omega[-1]
            parts.append(f"{self.omega.size} frequencies from {low:.4g} to {high:.4g} rad/s")
        return f"Structure({', '.join(parts)})"


def port_of(structure: Structure) -> Port:
    return structure._port


def _shaped(
    name: str, values: NDArray[Kind], shape: tuple[int, ...], spread: bool = False
) -> NDArray[Kind]:
    if values.shape != shape and not (spread and values.ndim == 0):
        raise ValueError(
            f"{name} must have shape {shape}, to suit port and omega; got shape {values.shape}"
        )
    return np.broadcast_to(values, shape)


def _matrix(name: str, given: RealLike, lead: tuple[int, ...], size: int) -> Real:
    """Return matrices, which may be given by their diagonals."""
    values = check.real(name, given)
    if values.shape == (*lead, size):
        return values[..., None] * np.eye(size)
    return _shaped(name, values, (*lead, size, size))


def _semidefinite(matrix: Real, scale: Real) -> tuple[Real, Real]:
    """Return a matrix with its negative eigenvalues set to zero, and the eigenvalues it had."""
    values, vectors = np.linalg.eigh(matrix / scale)
    lacking = (vectors * np.minimum(values, 0)[..., None, :]) @ vectors.swapaxes(-1, -2)
    return matrix - lacking * scale, values.astype(float)


def _require_rest(matrices: dict[str, Real], scale: Real, *, constant: bool) -> None:
    def eigenvalues(matrix: Real) -> Real:
        return np.linalg.eigvalsh(matrix / scale).astype(float)

    if eigenvalues(matrices["mass"])[0] <= 0:
        raise ValueError("mass must be positive definite, or some motion has no inertia")
    if constant and eigenvalues(matrices["mass"] + matrices["added_mass"])[0] <= 0:
        raise ValueError("added_mass must leave the total mass positive definite")
    springs = eigenvalues(matrices["stiffness"])
    if springs[0] < -ROUNDING * abs(springs).max():
        raise ValueError(
            "stiffness must have no negative eigenvalue, or the structure has no rest position; "
            f"got {matrices['stiffness'].tolist()}"
        )
