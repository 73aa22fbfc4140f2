"""WecOptTool's side of the benchmark. It runs in WecOptTool's environment, from benchmark.py.

It reads a problem as JSON on standard input, and prints each case's power and time as JSON.
The drivetrain is folded into the body, so the PTO's force is the generator's, as in wecsat.
"""

import json
import sys
import time

import jax.numpy as jnp
import numpy as np
import wecopttool as wot
import xarray as xr

HARMONICS, SUBSTEPS = 15, 8


def solve(device: dict, amplitude: float, period: float, max_force: float) -> tuple[float, float]:
    """Return the mean electrical power, and the seconds spent in WEC.solve alone."""
    frequency = wot.frequency(1 / period, HARMONICS, False)
    omega = 2 * np.pi * frequency
    intrinsic = device["damping"] + 1j * (omega * device["mass"] - device["stiffness"] / omega)
    dofs = {"radiating_dof": ["Heave"], "influenced_dof": ["Heave"]}
    impedance = xr.DataArray(intrinsic[:, None, None], coords={"omega": omega, **dofs})
    excitation = xr.DataArray(
        np.full((HARMONICS, 1, 1), complex(device["excitation"])),
        coords={"omega": omega, "wave_direction": [0.0], "influenced_dof": ["Heave"]},
    )
    pto = wot.pto.PTO(1, np.eye(1), wot.controllers.unstructured_controller())

    def slack(wec, x_wec, x_opt, wave):
        force = pto.force_on_wec(wec, x_wec, x_opt, wave, SUBSTEPS).ravel() / max_force
        return jnp.concatenate([1 - force, 1 + force])

    def consumed(wec, x_wec, x_opt, wave):
        current = pto.force(wec, x_wec, x_opt, wave, SUBSTEPS) / device["coupling"]
        mechanical = pto.mechanical_average_power(wec, x_wec, x_opt, wave, SUBSTEPS)
        return mechanical + device["resistance"] * jnp.mean(current**2)

    wec = wot.WEC.from_impedance(
        frequency,
        impedance,
        excitation,
        np.array([[device["stiffness"]]]),
        f_add={"PTO": pto.force_on_wec},
        constraints=[{"type": "ineq", "fun": slack}],
    )
    wave = wot.waves.regular_wave(1 / period, HARMONICS, 1 / period, amplitude, phase=0)
    start = time.perf_counter()
    (result,) = wec.solve(
        wave,
        consumed,
        2 * HARMONICS,
        x_wec_0=np.zeros(2 * HARMONICS),
        x_opt_0=np.zeros(2 * HARMONICS),
        scale_x_wec=10.0,
        scale_x_opt=1 / max_force,
        scale_obj=0.1,
        optim_options={"disp": False, "maxiter": 300},
        callback=lambda *_: None,  # the default formats a log line in every iteration
    )
    return -float(result.fun), time.perf_counter() - start


if __name__ == "__main__":
    problem = json.load(sys.stdin)
    solve(problem["device"], *problem["cases"][0])  # warm-up
    results = [solve(problem["device"], *case) for case in problem["cases"]]
    print(json.dumps({"version": wot.__version__, "results": results}))
