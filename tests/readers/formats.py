"""One invented two-body hull, written out as each program writes it."""

import warnings
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr

RHO, G, VOLUMES = 1025.0, 9.81, (200.0, 500.0)
OMEGA, HEADINGS = np.array([0.5, 0.8, 1.25, 2.0]), np.array([0.0, 90.0])
_rng = np.random.default_rng(0)
_root = _rng.uniform(1, 2, (2, OMEGA.size, 12, 12))
A, B = 1e3 * _root @ _root.mT
F = (
    1e5
    * _rng.uniform(1, 2, (OMEGA.size, 2, 12))
    * np.exp(1j * _rng.integers(-170, 170, (OMEGA.size, 2, 12)) * np.pi / 180)
)
K = np.diag(np.tile([0, 0, 7e5, 4e6, 5e6, 0], 2) * np.repeat([1, 0.5], 6))
# These numbers are random, so that a term in the wrong place shows. They obey no physics.
INVENTED = pytest.mark.filterwarnings("ignore:.*(break the Haskind|must tend to the stiffness)")


def line(*numbers):
    return " ".join(f"{x:.7E}" if isinstance(x, float) else str(x) for x in numbers) + "\n"


def own(matrix, body):
    return matrix[6 * body : 6 * body + 6, 6 * body : 6 * body + 6]


def bemio(folder, layout="today"):
    """`layout` is "today", "dimensional" (no flag) or "text" (a flag in words, and no rho)."""
    rho, gravity = (1, 1) if layout == "dimensional" else (RHO, G)
    per_damping = 1 if layout == "dimensional" else RHO * OMEGA[:, None, None]
    values = {"simulation_parameters/w": OMEGA[:, None], "simulation_parameters/wave_dir": HEADINGS}
    if layout != "text":
        values |= {"simulation_parameters/rho": RHO, "simulation_parameters/g": G}
    if layout != "dimensional":
        values["simulation_parameters/scaled"] = "false" if layout == "text" else [[0.0]]
    for body in (0, 1):
        rows, name = slice(6 * body, 6 * body + 6), f"body{body + 1}"
        force = F[:, :, rows].T / rho / gravity
        values |= {
            f"{name}/properties/name": ("float", "spar")[body],
            f"{name}/properties/disp_vol": VOLUMES[body],
            f"{name}/hydro_coeffs/linear_restoring_stiffness": own(K, body) / rho / gravity,
            f"{name}/hydro_coeffs/added_mass/all": np.moveaxis(A[:, rows] / rho, 0, -1),
            f"{name}/hydro_coeffs/radiation_damping/all": np.moveaxis(
                (B / per_damping)[:, rows], 0, -1
            ),
            f"{name}/hydro_coeffs/excitation/re": force.real,
            f"{name}/hydro_coeffs/excitation/im": force.imag,
        }
    with netCDF4.Dataset(folder / "hull.h5", "w") as file:
        for size in {1, 2, 6, 12, OMEGA.size}:
            file.createDimension(f"n{size}", size)
        for name, value in values.items():
            kind = str if isinstance(value, str) else "f8"
            file.createVariable(name, kind, [f"n{x}" for x in np.shape(value)])[...] = value
    return folder / "hull.h5"


def _wamit_scales(length):
    arm = np.tile(np.repeat([1, length], 3), 2)
    both = np.outer(arm, arm)
    added_mass = A / (RHO * length**3 * both)
    damping = B / (RHO * length**3 * both * OMEGA[:, None, None])
    return added_mass, damping, F / (RHO * G * length**2 * arm), K / (RHO * G * length**2 * both)


def wamit(folder, first=None, forces=".3", length=2.0):
    first = 2 * np.pi / OMEGA if first is None else first
    added_mass, damping, force, stiffness = _wamit_scales(length)
    (folder / "hull.1").write_text(
        "".join(
            line(first[k], i + 1, j + 1, added_mass[k, i, j], damping[k, i, j])
            for k, i, j in np.ndindex(A.shape)
        )
    )
    (folder / f"hull{forces}").write_text(
        "".join(
            line(first[k], HEADINGS[h], i + 1, abs(x), np.angle(x, deg=True), x.real, x.imag)
            for (k, h, i), x in np.ndenumerate(force)
        )
    )
    (folder / "hull.hst").write_text(
        "".join(line(i + 1, j + 1, x) for (i, j), x in np.ndenumerate(stiffness))
    )
    return folder / "hull.1"


def report(folder, kind="DIFFRACTION", length=2.0):
    added_mass, damping, force, stiffness = _wamit_scales(length)
    text = f" WAMIT Version 7\n Gravity: {G}   Length scale: {length}\n"
    for body in (0, 1):
        c = own(stiffness, body)
        text += f" Volumes (VOLX,VOLY,VOLZ): {line(*[VOLUMES[body]] * 3)}"
        text += f" C(3,3),C(3,4),C(3,5): {line(*c[2, 2:5])} C(4,4),C(4,5),C(4,6): {line(*c[3, 3:])}"
        text += f"        C(5,5),C(5,6): {line(*c[4, 4:])}"
    text += " Wave period = infinite\n ADDED-MASS COEFFICIENTS\n I J A(I,J)\n 1 1 1.0\n"
    for k, omega in enumerate(OMEGA):
        text += (
            f" ****\n Wave period (sec) =  {2 * np.pi / omega:E}  Wavenumber (kL) = 0.1\n ----\n"
        )
        text += " ADDED-MASS AND DAMPING COEFFICIENTS\n I J A(I,J) B(I,J)\n\n"
        text += "".join(
            line(i + 1, j + 1, x, damping[k, i, j]) for (i, j), x in np.ndenumerate(added_mass[k])
        )
        for block in (f"{kind} EXCITING FORCES AND MOMENTS", "RESPONSE AMPLITUDE OPERATORS"):
            text += f" {block}\n"
            for h, heading in enumerate(HEADINGS):
                text += f" Wave Heading (deg) : {heading:g}\n I Mod[Xh(I)] Pha[Xh(I)]\n"
                values = force[k, h] * ("EXCITING" in block)
                text += "".join(
                    line(i + 1, abs(x), round(np.angle(x, deg=True))) for i, x in enumerate(values)
                )
    (folder / "hull.out").write_text(text)
    return folder / "hull.out"


def aqwa(folder, mass=None, general="1 1000.0 1025.0 9.81 0 0"):
    """The second body's centre is 10 m along x, and its phases are taken there."""

    def block(label, matrix):
        return label + "".join(line(*row) for row in matrix)

    text = f"* A run\n*\n{line(2, 2, OMEGA.size, *HEADINGS)}{line(*OMEGA)}GENERAL\n{general}\n"
    text += f"COG\n1 0.0 0.0 -1.0\n2 10.0 0.0 -1.0\nDISPLACEMENT\n1 {VOLUMES[0]}\n2 {VOLUMES[1]}\n"
    text += "MASS\n" + "".join(
        block(f"{n + 1} ", np.eye(6) * (mass or RHO * VOLUMES[n])) for n in (0, 1)
    )
    text += "HYDSTIFFNESS\n" + "".join(block(f"{n + 1} ", own(K, n)) for n in (0, 1))
    for name, table in (("ADDEDMASS", A), ("DAMPING", B)):
        text += f"{name}\n" + "".join(
            block(f"{m + 1} {n + 1} {k + 1} ", table[k, 6 * m : 6 * m + 6, 6 * n : 6 * n + 6])
            for m, n, k in np.ndindex(2, 2, OMEGA.size)
        )
    text += "FORCERAO\n"
    for n, h, k in np.ndindex(2, 2, OMEGA.size):
        travel = OMEGA[k] ** 2 / G * 10 * n * np.cos(np.radians(HEADINGS[h]))
        force = F[k, h, 6 * n : 6 * n + 6] * np.exp(1j * travel)
        text += block(f"{n + 1} {h + 1} {k + 1} ", [abs(force), -np.angle(force, deg=True)])
    (folder / "hull.AH1").write_text(text)
    return folder / "hull.AH1"


def nemoh(folder, version=3):
    """Version 2 has its folders in lower case here, and version 3 its results in hertz."""
    mesh, results = (folder / (x if version == 3 else x.lower()) for x in ("Mesh", "Results"))
    mesh.mkdir(), results.mkdir()
    modes = "6 ! modes\n" + "".join(
        line(1 + n // 3, *np.eye(3)[n % 3], 0.0, 0.0, -2.0 * (n > 2)) for n in range(6)
    )
    body = f"--- Body ---\nmesh/hull.dat ! Name\n40 10 ! Points\n{modes}{modes}0 ! More lines\n"
    (folder / "Nemoh.cal").write_text(
        f"--- Environment ---\n{RHO} ! RHO\n{G} ! G\n0. ! DEPTH\n0. 0. ! XEFF\n--- Bodies ---\n"
        f"2 ! Number\n{body * 2}"
    )
    for n in (0, 1):
        np.savetxt(mesh / f"KH_{n}.dat", own(K, n))
        (mesh / f"Hydrostatics_{n}.dat").write_text(
            f" XF = 0.0 - XG = 0.000\n YF = 0.0 - YG = 0.000\n ZF = -1.0 - ZG = -2.000\n"
            f" Displacement = {VOLUMES[n]}\n"
        )
    head, first = (
        ('VARIABLES="f (Hz)"\n', OMEGA / 2 / np.pi)
        if version == 3
        else ('VARIABLES="w (rad/s)"\n', OMEGA)
    )

    def zone(title, one, other):
        rows = np.column_stack([first, np.stack([one, other], axis=-1).reshape(OMEGA.size, -1)])
        return f'Zone t="{title}",I= {OMEGA.size},F=POINT\n' + "".join(line(*row) for row in rows)

    (results / "RadiationCoefficients.tec").write_text(
        head
        + "".join(zone(f"Motion of body in DoF {j}", A[:, :, j], B[:, :, j]) for j in range(12))
    )
    (results / "ExcitationForce.tec").write_text(
        head
        + "".join(
            zone(f"Diffraction force - beta = {x:.3f} deg", abs(F[:, h]), -np.angle(F[:, h]))
            for h, x in enumerate(HEADINGS)
        )
    )
    return folder


def computed(name):
    """Open one of the hulls that tools/make_test_hulls.py computed with Capytaine."""
    return xr.load_dataset(Path(__file__).parent / f"data/{name}.nc", decode_timedelta=False)


def use_floats(monkeypatch, **change):
    """Have the writers write two true floats, with these changes to their A, B, F or K."""
    hull = computed("floats")
    pair = "influenced_dof", "radiating_dof"
    force = hull.excitation_force.transpose("complex", "omega", "wave_direction", ...).values
    values = {
        "OMEGA": hull.omega.values,
        "A": hull.added_mass.transpose("omega", *pair).values,
        "B": hull.radiation_damping.transpose("omega", *pair).values,
        "F": force[0] - 1j * force[1],
        "K": hull.hydrostatic_stiffness.transpose(*pair).values,
        "VOLUMES": tuple(np.diag(hull.inertia_matrix)[[2, 8]] / RHO),
    }
    for name, value in values.items():
        monkeypatch.setattr(f"formats.{name}", change.get(name, lambda x: x)(value))


def heard(read, *arguments, **options):
    """Return what a reader returns, and its warnings as one text."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = read(*arguments, **options)
    return found, " ".join(str(x.message) for x in caught)
