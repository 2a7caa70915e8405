"""Classic design problems. Each gives its cost, and then constraints that must be 0 or less."""

from collections.abc import Callable
from math import pi, sqrt
from typing import NamedTuple


def pressure_vessel(shell: float, head: float, radius: float, length: float) -> list[float]:
    """The variant whose thicknesses are real numbers."""
    cost = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    cost += 3.1661 * shell**2 * length + 19.84 * shell**2 * radius
    volume = pi * radius**2 * length + 4 / 3 * pi * radius**3
    return [cost, 0.0193 * radius - shell, 0.00954 * radius - head, 1_296_000 - volume]


def welded_beam(weld: float, seam: float, height: float, width: float) -> list[float]:
    load, length, young, rigidity = 6000, 14, 30e6, 12e6
    arm = sqrt(seam**2 / 4 + ((weld + height) / 2) ** 2)
    inertia = 2 * sqrt(2) * weld * seam * (seam**2 / 12 + ((weld + height) / 2) ** 2)
    direct, twist = load / (sqrt(2) * weld * seam), load * (length + seam / 2) * arm / inertia
    buckling = 4.013 * young * height * width**3 / 6 / length**2
    buckling *= 1 - height / (2 * length) * sqrt(young / (4 * rigidity))
    bar = 0.04811 * height * width * (length + seam)
    return [
        1.10471 * weld**2 * seam + bar,
        sqrt(direct**2 + direct * twist * seam / arm + twist**2) - 13_600,
        6 * load * length / (width * height**2) - 30_000,
        weld - width,
        0.10471 * weld**2 + bar - 5,
        0.125 - weld,
        4 * load * length**3 / (young * height**3 * width) - 0.25,
        load - buckling,
    ]


def spring(wire: float, coil: float, turns: float) -> list[float]:
    shear = (4 * coil**2 - wire * coil) / (12_566 * wire**3 * (coil - wire))
    return [
        (turns + 2) * coil * wire**2,
        1 - coil**3 * turns / (71_785 * wire**4),
        shear + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        (wire + coil) / 1.5 - 1,
    ]


class Design(NamedTuple):
    outputs: Callable[..., list[float]]
    bounds: list[tuple[float, float]]
    # The best design in the literature, to a few digits.
    solution: list[float]


DESIGNS = [
    Design(pressure_vessel, [(0, 99), (0, 99), (10, 200), (10, 200)], [0.7782, 0.3846, 40.32, 200]),
    Design(welded_beam, [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)], [0.2057, 3.47, 9.037, 0.2057]),
    Design(spring, [(0.05, 2), (0.25, 1.3), (2, 15)], [0.05169, 0.3567, 11.29]),
]
