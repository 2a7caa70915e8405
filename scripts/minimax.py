"""Print the minimax coefficients used in crates/tcbo-sde/src/vector/. Needs mpmath."""

from collections.abc import Callable

import mpmath as mp

mp.mp.dps = 50
Function = Callable[[mp.mpf], mp.mpf]
GRID = 1500


def remez(f: Function, weight: Function, low: float, high: float, degree: int) -> list[mp.mpf]:
    """The polynomial p, constant term first, with the least max |weight (p - f)| on [low, high]."""
    grid = [low + (high - low) * mp.sinpi((i + 0.5) / (2 * GRID)) ** 2 for i in range(GRID)]
    nodes = [grid[i * (GRID - 1) // (degree + 1)] for i in range(degree + 2)]
    for _ in range(8):
        rows = [
            [x**j for j in range(degree + 1)] + [(-1) ** i / weight(x)] for i, x in enumerate(nodes)
        ]
        p = list(mp.lu_solve(mp.matrix(rows), mp.matrix([f(x) for x in nodes])))[:-1]
        peaks: list[tuple[mp.mpf, mp.mpf]] = []
        for x in grid:
            error = weight(x) * (mp.polyval(p[::-1], x) - f(x))
            if not peaks or error * peaks[-1][1] < 0:
                peaks.append((x, error))
            elif abs(error) > abs(peaks[-1][1]):
                peaks[-1] = (x, error)
        nodes = [x for x, _ in peaks]
    print("// error", mp.nstr(max(abs(error) for _, error in peaks), 2))
    return p


def show(name: str, coefficients: list[mp.mpf], digits: int) -> None:
    """Print one table, rounded to `digits` significant digits."""
    print(name, [float(mp.nstr(c, digits)) for c in coefficients])


def sine(u: mp.mpf) -> mp.mpf:
    """sin(pi t) / t as a function of u = t^2."""
    return mp.sinpi(mp.sqrt(u)) / mp.sqrt(u)


def log(t: mp.mpf) -> mp.mpf:
    """-2^23 log2(1 - t/2) / t."""
    return -(2**23) * mp.log(1 - t / 2, 2) / t


def tail(f: Function, head: list[mp.mpf]) -> Function:
    """What the first terms of its Taylor series leave of f(t), over the next power of t."""
    return lambda t: (f(t) - mp.polyval(head[::-1], t)) / t ** len(head)


def formula_functions() -> None:
    """Fit the tables of functions/. Each range has a margin for the rounding of its reduction."""
    one = mp.mpf(1)
    sin = tail(lambda z: mp.sinc(mp.sqrt(z)), [one])
    show("SINE", remez(sin, lambda _: 1, 0, 0.618, 5), 20)
    cos = tail(lambda z: mp.cos(mp.sqrt(z)), [one, -one / 2])
    show("COSINE", remez(cos, lambda _: 1, 0, 0.618, 5), 20)
    show("EXP", remez(tail(mp.exp, [one, one]), lambda _: 1, -0.347, 0.347, 10), 20)
    atanh = tail(lambda z: 2 * mp.atanh(mp.sqrt(z)) / mp.sqrt(z), [2 * one, 2 * one / 3])
    show("ATANH", remez(atanh, lambda _: 1, 0, 0.0295, 7), 20)


def main() -> None:
    """Fit every table."""
    formula_functions()
    show("CHORD", remez(lambda u: mp.sqrt(2) * sine(u), lambda u: 1 / sine(u), 0, 0.25, 7), 20)
    show("EXP2", [1, *remez(lambda t: (2**t - 1) / t, lambda _: 1, -0.5, 0.5, 10)], 20)
    # Lifted by its own error: at t = 1 a value too low would give a negative squared radius.
    show("LOG", [c * (1 + 1.1e-6) for c in remez(log, lambda t: 1 / log(t), 0, 1, 6)], 9)
    unit = mp.sqrt(2 * mp.log(2) / 2**23)
    sin = remez(sine, lambda u: 1 / sine(u), 0, 0.25, 3)
    cos = remez(lambda u: mp.cospi(mp.sqrt(u)), lambda _: 1, 0, 0.25, 4)
    show("SIN", [unit * c for c in sin], 9)
    show("COS", [unit * c for c in cos], 9)


if __name__ == "__main__":
    main()
