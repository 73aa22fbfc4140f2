"""The converter in dimensionless form: equations (7) and (8).

A `wecsat.Thevenin` gives a real device's values of these groups, under the same names.

=====================  ======  ====================================================
`resistance_ratio`     𝓡       R B_h/(K_t G)²: winding loss against radiation
`damping_share`        𝓓       B_h/(B_h + G² B_d): radiation's share of the damping
`inductance_ratio`     𝓛       ωL/R
`mechanical_alpha`     α_m     Im Z_m / Re Z_m: zero at resonance
=====================  ======  ====================================================
"""

from . import _checks as check
from ._checks import Numbers
from .waves import RegularWave

__all__ = ["alpha", "efficiency", "matched_power"]

_GAIN = {"heave": 1, "surge": 2, "pitch": 2}  # G_0


def _groups(
    resistance_ratio: Numbers, damping_share: Numbers, mechanical_alpha: Numbers, **others: Numbers
) -> tuple[Numbers, Numbers, Numbers]:
    """Return 𝓡 (1 + α_m²), 𝓓 and α_m."""
    ratio = check.nonnegative("resistance_ratio", resistance_ratio)
    share = check.fraction("damping_share", check.positive("damping_share", damping_share))
    tuning = check.real("mechanical_alpha", mechanical_alpha)
    check.common_shape(
        resistance_ratio=ratio, damping_share=share, mechanical_alpha=tuning, **others
    )
    return ratio * (1 + tuning**2), share, tuning


def efficiency(
    *, resistance_ratio: Numbers, damping_share: Numbers, mechanical_alpha: Numbers
) -> Numbers:
    """Return matched electrical power over the most the hull can absorb: the fraction in (7)."""
    winding, share, _ = _groups(resistance_ratio, damping_share, mechanical_alpha)
    return share**2 / (share + winding)


def alpha(
    *,
    resistance_ratio: Numbers,
    damping_share: Numbers,
    mechanical_alpha: Numbers,
    inductance_ratio: Numbers = 0.0,
) -> Numbers:
    """Return α = Im Z_th / Re Z_th: eq. (8)."""
    inductive = check.nonnegative("inductance_ratio", inductance_ratio)
    winding, share, tuning = _groups(
        resistance_ratio, damping_share, mechanical_alpha, inductance_ratio=inductive
    )
    return (inductive * winding - share * tuning) / (winding + share)


def matched_power(
    wave: RegularWave,
    *,
    resistance_ratio: Numbers,
    damping_share: Numbers,
    mechanical_alpha: Numbers,
    mode: str = "heave",
    depth: Numbers = None,
    rho: Numbers = 1025.0,
    gravity: Numbers = 9.81,
) -> Numbers:
    """Return an axisymmetric body's matched power, in W, through the Haskind relation: eq. (7).

    Parameters
    ----------
    mode
        "heave" (G_0 = 1), or "surge" or "pitch" (G_0 = 2).
    depth, rho, gravity
        As in `wecsat.RegularWave.energy_flux`.
    """
    check.instance("wave", wave, RegularWave)
    gain = _GAIN[check.choice("mode", mode, _GAIN)]
    flux = wave.energy_flux(depth=depth, rho=rho, gravity=gravity)
    _groups(resistance_ratio, damping_share, mechanical_alpha, wave=flux)
    share = efficiency(
        resistance_ratio=resistance_ratio,
        damping_share=damping_share,
        mechanical_alpha=mechanical_alpha,
    )
    return gain * flux / wave.wavenumber(depth=depth, gravity=gravity) * share
