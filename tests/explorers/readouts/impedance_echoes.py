"""What the explorers of impedance/echoes.md should read, in order, given their sliders."""

import numpy as np


def end(damper):
    """Solve the balance of forces for the speeds of the echo and of the rope's end."""
    return np.linalg.solve([[2, damper], [-1, 1]], [2, 1])


def pulse(damper):
    echo, speed = end(damper)
    absorbed = damper * speed**2 / 2  # the damper's own heat, over the pulse's energy
    return {"echo's height (%)": round(100 * echo), "energy absorbed (%)": round(100 * absorbed)}


def standing(damper):
    echo = abs(end(damper)[0])
    return {
        "greatest swing": round(1 + echo, 2),
        "least swing": round(1 - echo, 3),
        "standing wave ratio": max(damper / 2, 2 / damper) if damper else "infinite",
    }


def flume(motion, behind):
    """Count the work of the wave's push on the float, less what the float radiates."""
    speed = motion / 100
    most = 100 if behind == "wall" else 50
    return {"absorbed (%)": round(most * 4 * (speed - speed**2), 1)}


READOUTS = [pulse, standing, flume]
