"""Count the false alarms and the misses of the checks that every hull is read with.

It draws hulls at random, computes each with Capytaine 3, and keeps it in the folder that is named,
so only the first run needs Capytaine and takes a quarter of an hour. The checks were shaped on the
seeds below 300.
"""

import sys
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import xarray as xr

import wecsat

KINDS = ["box", "barge", "flap", "spar", "sphere", "sunk", "plate", "bristol"]
FORCES = ["excitation_force", "Froude_Krylov_force", "diffraction_force"]
FAULTS = {
    "force 6 times too large": ("excitation_force", 6),
    "force twice too large": ("excitation_force", 2),
    "force half of the truth": ("excitation_force", 0.5),
    "damping in kN s/m": ("radiation_damping", 1e-3),
}


def part(rng, kind, name, x, size):
    """Return a body of this kind, and its draught."""
    import capytaine as cpt

    def box(length, width, height, panels, z=0.0):
        sides = length, width, height
        return cpt.mesh_parallelepiped(size=sides, center=(x, 0, z), resolution=panels)

    def cylinder(length, radius, panels, z=0.0):
        return cpt.mesh_vertical_cylinder(
            length=length, radius=radius, center=(x, 0, z), resolution=panels
        )

    def draw(low, high):
        return size * rng.uniform(low, high)

    if kind == "box":
        mesh = box(draw(1, 4), draw(1, 4), 2 * draw(0.3, 1.5), (8, 8, 8))
    elif kind == "barge":
        long, across = draw(6, 12), rng.random() < 0.4
        sides, panels = ((size, long), (4, 22, 4)) if across else ((long, size), (22, 4, 4))
        mesh = box(*sides, 0.8 * size, panels)
    elif kind == "flap":
        mesh = box(0.4 * size, draw(2, 6), 4 * size, (2, 12, 14))
    elif kind == "spar":
        mesh = cylinder(2 * draw(2, 6), size / 2, (3, 12, 24))
    elif kind == "plate":
        mesh = cylinder(0.4 * size, 2 * size, (5, 16, 2), -draw(0.6, 2))
    elif kind == "bristol":
        mesh = box(1.6 * size, 8 * size, 1.6 * size, (4, 12, 4), -draw(1.2, 2))
    else:
        z, panels = (draw(1.3, 3), (12, 14)) if kind == "sunk" else (draw(-0.3, 0.8), (16, 16))
        mesh = cpt.mesh_sphere(radius=size, center=(x, 0, -z), resolution=panels)
    draught = -mesh.vertices[:, 2].min()
    centre = x, 0, -0.7 * draught
    dofs = cpt.rigid_body_dofs(rotation_center=centre)
    return cpt.FloatingBody(mesh.immersed_part(), dofs, center_of_mass=centre, name=name), draught


def compute(seed, path):
    import capytaine as cpt

    rng = np.random.default_rng(seed)
    size = 10 ** rng.uniform(-0.7, 0.8)
    kinds = [KINDS[seed % 8]] + ([rng.choice(KINDS)] if seed % 3 == 0 else [])
    first = rng.choice([0, 1]) * rng.uniform(-15, 15) * size
    parts = [
        part(rng, kind, f"b{i}", first + i * size * rng.uniform(13, 18), size)
        for i, kind in enumerate(kinds)
    ]
    body = parts[0][0] if len(parts) == 1 else parts[0][0] + parts[1][0]
    draught = max(x for _, x in parts)
    depth = rng.choice([np.inf, draught * rng.uniform(1.1, 1.5), draught * rng.uniform(2, 6)])
    omega = np.linspace(rng.choice([0.04, 0.1, 0.25]), rng.uniform(1, 2.2), rng.integers(10, 26))
    cases = {
        "omega": omega * np.sqrt(9.81 / size),
        "wave_direction": [0.0] if seed % 2 else [0.0, np.pi / 4, np.pi / 2],
        "radiating_dof": list(body.dofs),
        "water_depth": [depth],
        "rho": 1025.0,
    }
    cpt.export_dataset(path, cpt.BEMSolver().fill_dataset(xr.Dataset(coords=cases), body))


def heard(read, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = read(*arguments, **options)
    return found, " ".join(str(x.message) for x in caught)


def alarms(hull, dof):
    own = hull.hydrostatic_stiffness.sel(radiating_dof=dof, influenced_dof=dof)
    given = {"stiffness": 0} if own < 0 else {}  # an unstable rotation is refused
    said = heard(wecsat.read_body, hull, dof=dof, heading=0, **given)[1]
    return any(words in said for words in ("Haskind", "in long waves", "below zero"))


def sign(hull, dofs):
    """Tell how a structure is read when its forces have WecOptTool's sign of time."""
    given = {"dofs": dofs, "port": np.ones(len(dofs)), "heading": 0}
    given["stiffness"] = np.zeros(len(dofs))
    true = heard(wecsat.read_structure, hull, time_convention="minus", **given)[0]
    turn = xr.where(hull.complex == "im", -1, 1)
    turned = hull.assign({name: hull[name] * turn for name in FORCES if name in hull})
    found, said = heard(wecsat.read_structure, turned, **given)
    if np.array_equal(found.excitation, true.excitation):
        return "right"
    if "time_convention" in said:
        return "asked"
    waves = wecsat.RegularWave(amplitude=1, period=2 * np.pi / true.omega[~true.floored])
    devices = (wecsat.Device(x, wecsat.examples.rm3().pto) for x in (found, true))
    one, other = (x.thevenin(waves).matched_power for x in devices)
    return "of no account" if abs(one - other).max() < 0.005 * other.max() else "wrong"


if __name__ == "__main__":
    counts = Counter()
    for seed in range(300, 420):
        if not (path := Path(sys.argv[1]) / f"{seed}.nc").exists():
            compute(seed, path)
        hull = xr.load_dataset(path, decode_timedelta=False)
        names = hull.radiating_dof.values.tolist()
        for dof in names:
            counts["false alarm", alarms(hull, dof)] += 1
            counts["false alarm, depth unknown", alarms(hull.drop_vars("water_depth"), dof)] += 1
        for dof in (x for x in names if "Heave" in x):
            for fault, (name, factor) in FAULTS.items():
                counts[fault, alarms(hull.assign({name: factor * hull[name]}), dof)] += 1
        moves = [x for x in names if "Surge" in x or "Heave" in x]
        counts["sign of time", sign(hull, moves)] += 1
        counts["sign of time, from the total force", sign(hull.drop_vars(FORCES[1:]), moves)] += 1
        for motion in ("Surge", "Heave", "Pitch") * (len(names) > 6):
            two = [x for x in names if motion in x]
            alone = hull.sel(radiating_dof=two, influenced_dof=two)
            counts["sign of time, one motion of each of two bodies", sign(alone, two)] += 1
    for (what, outcome), count in sorted(counts.items(), key=str):
        print(f"{what}: {outcome} {count}")
