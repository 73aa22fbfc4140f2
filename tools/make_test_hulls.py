"""Compute, with Capytaine 3, the hulls on which the tests try the checks of physics."""

from pathlib import Path

import capytaine as cpt
import numpy as np
import xarray as xr

FOLDER = Path(__file__).parents[1] / "tests" / "readers" / "data"


def rigid(name, mesh, centre, only=None):
    dofs = cpt.rigid_body_dofs(rotation_center=centre, only=only)
    return cpt.FloatingBody(mesh.immersed_part(), dofs, center_of_mass=centre, name=name)


def write(name, body, omega, headings=(0.0,), depth=np.inf):
    cases = {"omega": omega, "wave_direction": list(headings), "radiating_dof": list(body.dofs)}
    cases |= {"water_depth": depth, "rho": 1025.0}
    result = cpt.BEMSolver().fill_dataset(xr.Dataset(coords=cases), body)
    cpt.export_dataset(FOLDER / f"{name}.nc", result)


def sphere(radius, centre):
    return rigid(f"at{centre[0]}", cpt.mesh_sphere(radius=radius, center=centre), centre)


def flap(name, x):
    mesh = cpt.mesh_parallelepiped(size=(2, 16, 16), center=(x, 0, 0), resolution=(2, 12, 12))
    return rigid(name, mesh, (x, 0, -8), only=["Pitch"])


# Two floats of different sizes; a sphere under water; two flaps; a wide barge in shallow water.
omega = np.r_[0.1, 0.2, np.arange(0.3, 1.6, 0.15)]
write("floats", sphere(5, (0, 0, -1)) + sphere(3, (30, 0, 0)), omega, (0.0, np.pi / 2))
write("submerged", sphere(4, (0, 0, -7)), omega)
write("flaps", flap("bow", 0) + flap("aft", 25), omega)
barge = cpt.mesh_parallelepiped(size=(8, 50, 4), center=(0, 0, 0), resolution=(6, 24, 4))
write("barge", rigid("barge", barge, (0, 0, -1)), omega[2:], depth=5.0)
