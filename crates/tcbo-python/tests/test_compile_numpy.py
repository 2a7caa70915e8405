"""A compiled function has NumPy's values, however it is written."""

import functools
import math
import random

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.special
import scipy.stats
from numpy import array, asarray, zeros
from numpy.linalg import norm

import tcbo

D = 6
RNG = np.random.default_rng(1)
A, B, W = RNG.normal(size=(D, D)), RNG.normal(size=(50, D)), RNG.uniform(1, 2, D)
T = np.linspace(0, 5, 3000)
Y = 2 * np.exp(-T) + RNG.normal(0, 0.1, T.size)
FRAME = pd.DataFrame({"t": T[:50], "y": Y[:50]})
POINTS = RNG.normal(0, 2, (40, D))


def unpacked(x):
    a, b, *rest = x
    return (a - 1) ** 2 + b * sum(rest) + len(x) + x.shape[0] + x.size + x.ndim


def looped(x):
    total = 0
    for i in range(len(x) - 1):
        total += 100 * (x[i + 1] - x[i] ** 2) ** 2
    for i, xi in enumerate(x):
        total *= np.cos(xi / math.sqrt(i + 1))
    return total


def assigned(x):
    z, m = np.zeros(len(x)), np.eye(2)
    for i in range(len(x)):
        z[i] = x[i] * i
    z[1:] += x[:-1]
    m[0, 1] = x[0]
    e, o = np.empty_like(x), np.ones_like(W) * 2
    e[:3], e[3:], o[0] = x[3:], 1, x[1]
    return z @ e + (m @ m).sum() + o @ x


def in_place(x):
    first, view = x[0], x[1:]
    first += 1
    x -= W
    view *= 2
    r = W.copy()
    r /= 1 + x**2
    np.abs(x, out=x)
    x[x > 2] = 2
    return first + x @ r


def like_pycma(x, rot=0):
    x = [x] if np.isscalar(x[0]) else x
    values = [sum(1e3 ** (np.arange(len(x)) / (len(x) - 1.0)) * asarray(x) ** 2) for x in x]
    return values if len(values) > 1 else values[0]


def imports_inside(x):
    import numpy
    from numpy import sum as total

    return total([v**2 for v in numpy.array(x, dtype=float)])


def imports_outside():
    import numpy as xp

    return lambda x: xp.asarray(x, dtype=xp.float64).sum()


def euler(x):
    state, misfit = np.array([1.0, 0.0]), 0.0
    for observed in Y[:40]:
        state = state + 0.01 * np.array([state[1], -x[0] * state[0] - x[1] * state[1]])
        misfit += (state[0] - observed) ** 2
    return misfit


def lennard_jones(x):
    atoms = x.reshape(-1, 2)
    r = norm(atoms[:, None] - atoms[None], axis=-1)[np.triu_indices(len(atoms), 1)]
    return np.sum(r**-12 - 2 * r**-6)


class Model:
    def __call__(self, x):
        assert isinstance(x, np.ndarray) and isinstance(x[0], float)
        return self.apply(np.atleast_2d(x))[0]

    def apply(self, x):
        return np.linalg.norm(np.array(x, copy=True) - zeros(D), axis=-1)


OF_A_POINT = [
    *(unpacked, looped, assigned, in_place, like_pycma, imports_inside, imports_outside()),
    *(euler, lennard_jones, Model(), Model().__call__, np.sum, norm, scipy.optimize.rosen),
    functools.partial(like_pycma, rot=1),
    lambda x: 3.0,
    lambda x: x[-1],
    lambda x: np.sum((Y - x[0] * np.exp(-abs(x[1]) * T) - x[2]) ** 2),
    lambda x: np.mean((FRAME.y - x[0] * FRAME["t"]) ** 2) + (FRAME.t.values * x[1]).max(),
    lambda x: np.sum(np.logaddexp(0, B @ x) - (Y[:50] > 2) * B.dot(x)),
    lambda x: Y[:50] @ np.log(scipy.special.expit(B @ x)) + scipy.special.logsumexp(B @ x),
    lambda x: np.sum(scipy.special.gammaln(1 + x**2) + scipy.special.erf(x)),
    lambda x: scipy.stats.norm.logpdf(Y, x[0], scale=x[1]).sum() + scipy.stats.norm.cdf(x).sum(),
    lambda x: np.piecewise(x, [x < 0, x < -1], [np.sin, 2, np.cos]) @ scipy.special.softmax(x),
    lambda x: np.linalg.multi_dot([x, A, np.divide(1, x, out=np.zeros(D), where=x > 0)]),
    lambda x: np.sum(A.dot(x) > 0) + A.dot(x).max() + x.dot(A.dot(x)) + norm(A.dot(x)),
    lambda x: x.T @ A @ x + np.dot(x, x) + np.inner(W, x) + np.vdot(x, W) + x.dot(A).dot(W),
    lambda x: np.einsum("i,ij,j", x, A, x) + np.einsum("ii", np.outer(x, W)) + np.trace(A * x),
    lambda x: x @ np.linalg.solve(A, x) + np.cross(x[:3], x[3:]).prod(),
    lambda x: np.tensordot(x.reshape(2, 3), A[:2, :3]) + np.subtract.outer(x, x).std(ddof=1),
    lambda x: np.sum([x[0] ** 2, 1, x[1]]) + np.max([x[0], 0]) + norm([x[0], x[1]]),
    lambda x: np.prod(array([[x[0], 1], [2, x[1]]])) + np.exp([x[0], x[1]]).sum(),
    lambda x: math.prod(x.tolist()) + sum(a * b for a, b in zip(x[::2], x[1::2], strict=True)),
    lambda x: np.sum(np.roll(x, 1) * x[::-1] * np.flip(x)[[0, 0, 1, 2, 5, 4]]) + x[W > 1.5].sum(),
    lambda x: np.sum(np.cumsum(x) ** 2) + x.cumprod()[-2] + np.diff(x, 2, prepend=0).var(),
    lambda x: np.concatenate([[0], x, [x[0]]]) @ np.r_[1, x, 2] + np.append(x, 1).mean(),
    lambda x: np.stack([x, W]).prod(0) @ np.pad(x[1:], (1, 0)) + np.tile(x, 2)[7],
    lambda x: norm(x, 1) + norm(x, np.inf) + norm(x, 3) + norm(x, 0) + norm(np.diag(x)),
    lambda x: np.sum(np.where((x > 0) & ~(x > 1) | (x < -2), x, -(x**2))) + np.sum(x > 0) / 4,
    lambda x: np.clip(x, -1, W).sum() + x.clip(min=0).sum() + np.any(x > 3) * 1.0 + (x > -3).all(),
    lambda x: np.sum((x > 0) + (x > 1)) + (x * 3).astype(int).sum() + round(x[0]) + x.round(1)[1],
    lambda x: np.select([x < 0, x < 1], [x, 2 * x], 7).sum() + np.count_nonzero(x > 1),
    lambda x: np.polyval(x, T[:40]).sum() + np.polyval([1, 2, 3], x[0]) + np.sinc(x).sum(),
    lambda x: np.sort(x) @ W + np.median(x) + np.ptp(x) + np.average(x, weights=W),
    lambda x: np.trapezoid(x**2, W) + np.interp(x, [-1, 0, 2], [3, 1, 2]).sum(),
    lambda x: np.nansum(np.log(x)) + np.nan_to_num(np.sqrt(x)).sum() + np.add.reduce(x),
    lambda x: np.full(3, x[0]) @ np.linspace(x[1], x[2], 3) + np.maximum.accumulate(x).sum(),
    lambda x: np.logaddexp.reduce(x) + np.sum(x, where=x > 0) + np.max(x, initial=1),
]
OF_ROWS = [
    lambda x: np.sum(x**2 - 10 * np.cos(2 * np.pi * x), axis=-1) + 10 * x.shape[-1],
    lambda x: (1 - x[..., 0]) ** 2 + 100 * (x[:, 1] - x[:, 0] ** 2) ** 2,
    lambda x: ((x - x.mean(axis=1, keepdims=True)) ** 2).sum(1, keepdims=True),
    lambda x: np.einsum("...i,...i->...", x @ A.T, x) + np.einsum("ni,ij,nj->n", x, A, x),
    lambda x: np.sum((A @ x.T) ** 2, axis=0) + scipy.optimize.rosen(x.T),
    lambda x: ((Y - x[:, 0, None] * np.exp(-(x[:, [1]] ** 2) * T[None, :])) ** 2).mean(-1),
    lambda x: np.abs(x[:, :, None] - x[:, None, :]).sum(axis=(1, 2)) + np.zeros(len(x)),
    lambda x: np.array([looped(row) for row in x]) + np.apply_along_axis(unpacked, 1, x),
    lambda x: np.column_stack([x[:, 0], np.ones(len(x))]) @ W[:2] + np.c_[x, x].max(1),
    lambda x: np.matmul(x.reshape(-1, 2, 3), x.reshape(-1, 3, 2)).min(axis=(-1, -2)),
]


@pytest.mark.parametrize("f", OF_A_POINT)
def test_a_function_of_one_point(f):
    with np.errstate(all="ignore"):
        expected = [f(x.copy()) for x in POINTS]
    np.testing.assert_allclose(tcbo.compile(f, D)(POINTS), expected, rtol=1e-10)


@pytest.mark.parametrize("f", OF_ROWS)
def test_a_function_of_rows(f):
    found = tcbo.compile(f, D, vectorized=True)(POINTS)
    np.testing.assert_allclose(found, np.ravel(f(POINTS)), rtol=1e-10)


SIZES = [0, 1e-300, 1e-17, 1e-5, 0.1, 0.3, 0.5, 0.5001, 1, 1.5, 2, 2.5, 8, 40, 710, 1000, 1e300]
SPECIAL = np.array([*SIZES, np.inf, np.nan]) * [[1], [-1]]
OF_SCIPY = ["erf", "erfc", "expit", "log_expit", "logit", "ndtr", "xlogy"]
UFUNCS = [getattr(np, name, None) for name in tcbo._trace.elementwise.UFUNCS]
UFUNCS = [*filter(None, UFUNCS), *(getattr(scipy.special, name) for name in OF_SCIPY)]


@pytest.mark.parametrize("ufunc", UFUNCS, ids=lambda ufunc: ufunc.__name__)
def test_a_ufunc_at_zeros_infinities_nan_and_every_size(ufunc):
    pairs = np.stack(np.meshgrid(SPECIAL, SPECIAL), -1).reshape(-1, 2)
    points = np.concatenate([pairs, RNG.normal(0, 3, (500, 2))])
    with np.errstate(all="ignore"):
        expected = ufunc(*points.T[: ufunc.nin]).astype(float)
    found = tcbo.compile(lambda x: ufunc(*x[: ufunc.nin]), 2)(points)
    np.testing.assert_allclose(found, expected, rtol=1e-13, atol=1e-307)
    if ufunc in (np.log2, np.log10):
        powers = (2.0 if ufunc is np.log2 else 10.0) ** np.arange(23)[:, None]
        assert tcbo.compile(lambda x: ufunc(x[0]), 1)(powers).tolist() == list(range(23))


# Each takes arrays with the same length of the last axis, and gives one.
FORMS = """
{0} + {1}; {0} - {1}; {0} * {1}; {0} / (1 + {1} ** 2); -{0}; abs({0}) ** 1.5; {0} ** 3
np.sin({0}); np.tanh({0}); np.exp(-abs({0})); np.log({0}); np.sqrt({0}); np.log1p({0} ** 2)
np.maximum({0}, {1}); np.fmin({0}, {1}); np.clip({0}, -1, w); np.where({0} > 0.37, {1}, {2})
({0} <= 0.37) * {1}; np.roll({0}, 1, -1); {0}[..., ::-1]; np.cumsum({0}, -1); {0} @ m; {0} * w
{0} - np.mean({1}, axis=-1, keepdims=True); {0} + np.max({1}, -1)[..., None]; {0} * {1}[..., 2:3]
{0} / np.linalg.norm({1} + w, axis=-1, keepdims=True); np.diff({0}, append=1); np.asarray({0})
{0} + np.prod(np.cos({1}), -1, keepdims=True); ({0}[..., None] * m).sum(-2)
np.concatenate([{0}[..., 2:], {1}[..., :2]], -1); np.sort({0})
""".strip().replace("\n", "; ").split("; ")  # fmt: skip


def expression(rng, depth):
    if depth == 0 or rng.random() < 0.1:
        return "x"
    form = rng.choice(FORMS)
    return "(" + form.format(*(expression(rng, depth - 1) for _ in range(3))) + ")"


@pytest.mark.parametrize("seed", range(10))
def test_random_expressions(seed):
    rng, numbers = random.Random(seed), np.random.default_rng(seed)
    for _ in range(15):
        dim, vectorized = rng.choice([3, 7, 40]), rng.random() < 0.5
        names = {"np": np, "w": numbers.uniform(1, 2, dim), "m": numbers.normal(0, 0.3, (dim, dim))}
        text = f"lambda x: np.{rng.choice(['sum', 'min', 'nansum'])}({expression(rng, 4)}, axis=-1)"
        f = eval(text, names)
        points = numbers.normal(0.5, 1, (20, dim))
        points[:10] = abs(points[:10])
        with np.errstate(all="ignore"):
            expected = f(points)
        found = tcbo.compile(f, dim, vectorized=vectorized)(points)
        np.testing.assert_allclose(found, expected, rtol=1e-8, atol=1e-10, err_msg=text)
