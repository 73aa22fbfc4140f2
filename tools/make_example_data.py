"""Compute the example hulls' tables with Capytaine, which is not a dependency of wecsat.

    python -m venv /tmp/bem && /tmp/bem/bin/pip install "capytaine>=3"
    /tmp/bem/bin/python tools/make_example_data.py

A lid on each hull's waterplane removes the irregular frequencies.
"""

from itertools import pairwise
from pathlib import Path

import capytaine as cpt
import numpy as np
import xarray as xr

DATA = Path(__file__).parents[1] / "wecsat" / "data"
RHO, GRAVITY = 1025.0, 9.81
SECTORS = 96


def polyline(corners: list[tuple[float, float]], size: float) -> np.ndarray:
    """Return points of (radius, height) along the corners, at most `size` apart."""
    points = [np.array(corners[:1])]
    for start, end in pairwise(corners):
        parts = int(np.ceil(np.hypot(*np.subtract(end, start)) / size))
        points.append(np.linspace(start, end, parts + 1)[1:])
    return np.concatenate(points)


def revolve(profile: np.ndarray) -> cpt.RotationSymmetricMesh:
    points = np.column_stack([profile[:, 0], np.zeros(len(profile)), profile[:, 1]])
    return cpt.RotationSymmetricMesh.from_profile_points(points, n=SECTORS)


def write(name: str, title: str, profile: np.ndarray, omega: np.ndarray) -> None:
    """Solve heave for a hull of revolution, whose profile runs from the keel to the waterline."""
    radius = profile[-1, 0]
    lid = revolve(polyline([(0, 0), (radius, 0)], radius / 24))
    dofs = cpt.rigid_body_dofs(only=["Heave"])
    body = cpt.FloatingBody(mesh=revolve(profile), lid_mesh=lid, dofs=dofs)
    cases = {"omega": omega, "wave_direction": [0.0], "radiating_dof": ["Heave"], "rho": RHO}
    solver = cpt.BEMSolver(method="direct")
    result = solver.fill_dataset(xr.Dataset(coords=cases), body, hydrostatics=False).squeeze()
    force = np.conj(result.excitation_force.values)  # Capytaine's time goes as exp(−jωt)
    r, z = profile.T
    volume = np.pi / 3 * np.sum(np.diff(z) * (r[:-1] ** 2 + r[:-1] * r[1:] + r[1:] ** 2))
    columns = {
        "omega (rad/s)": omega,
        "added_mass (kg)": result.added_mass.values,
        "damping (N s/m)": result.radiation_damping.values,
        "excitation (N/m)": abs(force),
        "phase (rad)": np.unwrap(np.angle(force)),
        "mass (kg)": np.full(omega.shape, RHO * volume),
        "stiffness (N/m)": np.full(omega.shape, RHO * GRAVITY * np.pi * radius**2),
    }
    header = f"# {title}. Heave in deep sea water. Capytaine {cpt.__version__}.\n" + ",".join(
        columns
    )
    table = np.column_stack(list(columns.values()))
    np.savetxt(DATA / f"{name}.csv", table, fmt="%.6g", delimiter=",", header=header, comments="")


if __name__ == "__main__":
    wavebot = polyline([(0, -0.53), (0.35, -0.53), (0.88, -0.16), (0.88, 0)], 0.02)
    write("wavebot", "WaveBot hull", wavebot, np.arange(2, 101) / 10)
    angle = np.linspace(0, np.pi / 2, 49)
    hemisphere = np.round(5 * np.column_stack([np.sin(angle), -np.cos(angle)]), 12)
    write("buoy", "Hemisphere of radius 5 m", hemisphere, np.arange(2, 91) / 20)
