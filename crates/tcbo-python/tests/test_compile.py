"""What `compile` refuses, and where its result works."""

import builtins
import math
import pickle
import random
import threading

import numpy as np
import pytest
import scipy.stats

import tcbo

BUFFER = np.zeros(3)


def rastrigin(x, shift=0.0):
    z = np.asarray(x) - shift
    return np.sum(z**2 + 10 * (1 - np.cos(2 * np.pi * z)))


def branches(x):
    if x[0] > 0:
        return x[1]
    return x[2]


def swallows(x):
    try:
        return math.exp(x[0])
    except Exception:  # noqa: BLE001
        return 1e10


def buffers(x):
    BUFFER[0] = x[0]
    return BUFFER.sum()


@pytest.mark.parametrize(
    "f, line, remedy",
    [
        (branches, "if x[0] > 0:", "np.where"),
        (swallows, "math.exp(x[0])", "np.sin for math.sin"),
        (buffers, "BUFFER[0] = x[0]", "np.zeros"),
        (lambda x: max(x[0], 0), "max(x[0], 0)", "np.maximum"),
        (lambda x: float(x.sum()), "float(x.sum())", "Leave out float()"),
        (lambda x: x[x > 0].sum(), "x[x > 0]", "np.where"),
        (lambda x: np.linalg.det(np.diag(x)), "det(", "`linalg.det` is not among"),
        (lambda x: x.argmax(), "x.argmax()", "`argmax`"),
        (lambda x: x.astype("f4").sum(), "astype", "float64"),
        (lambda x: abs(x[0] + 1j), "1j", "real numbers"),
        (lambda x: scipy.stats.t.logpdf(x, 3).sum(), "t.logpdf(x, 3)", "uncompiled"),
        (lambda x: np.random.default_rng(0).normal(x).sum(), "normal(x)", "real numbers"),
    ],
)
def test_what_cannot_be_recorded_is_refused_with_its_line(f, line, remedy):
    with pytest.raises(TypeError) as caught:
        tcbo.compile(f, 3)
    assert all(part in str(caught.value) for part in (line, remedy, f'"{__file__}", line'))


def test_state_and_random_numbers_are_caught():
    rng, calls = np.random.default_rng(0), []

    def counts(x):
        calls.append(None)
        return x @ x + 1e-9 * len(calls)

    def hides(x):
        np.square(x, out=BUFFER)
        return BUFFER.sum()

    for f in [
        counts,
        hides,
        lambda x: np.sum(x + 1e-9 * rng.normal(size=3)),
        lambda x: x[0] + (np.random.rand() < 1e-6),
        lambda x: x[0] + (random.random() < 1e-6),
        lambda x: x[0] + (type(x) is np.ndarray),
    ]:
        with pytest.raises(ValueError, match="cannot be compiled"):
            tcbo.compile(f, 3)
    with pytest.raises(ValueError, match="other rows"):
        tcbo.compile(lambda x: (x - x.mean(axis=0)).sum(axis=1), 3, vectorized=True)


def test_a_seeded_generator_is_a_constant():
    def f(x):
        return np.random.default_rng(0).normal(size=3) @ x

    assert tcbo.compile(f, 3)([1, 2, 3]) == pytest.approx(f(np.array([1, 2, 3])))


def test_a_large_graph_is_refused():
    with pytest.raises(ValueError, match="more than 2000000"):
        tcbo.compile(lambda x: np.outer(x, x).sum(), 2000)
    with pytest.raises(ValueError, match="2000000"):
        tcbo.compile(np.sum, 10**9)


def test_numpy_is_left_as_it_was_and_other_threads_see_no_change():
    seen, importer = [], builtins.__import__

    def f(x):
        thread = threading.Thread(target=lambda: seen.append(type(np.zeros(1))))
        thread.start()
        thread.join()
        return float(x[0])

    with pytest.raises(TypeError):
        tcbo.compile(f, 1)
    assert seen == [np.ndarray] * 2
    assert type(np) is type(math) and builtins.__import__ is importer


def test_it_has_the_bits_of_the_same_formula_everywhere():
    g, text = tcbo.compile(rastrigin, 3, args=1.0), "sum((x-1)^2 + 10*(1 - cos(2*pi*(x-1))))"
    assert tcbo.minimize(g, [(-5, 5)] * 3, threads=2).x.tolist() == (
        tcbo.minimize(text, [(-5, 5)] * 3).x.tolist()
    )
    swarms = [tcbo.Swarm(objective, 3, alpha=1) for objective in (g, text)]
    for swarm in swarms:
        swarm.run(20)
    assert (swarms[0].positions == swarms[1].positions).all()
    assert (g(swarms[0].positions) == swarms[0].values).all()
    bowl = tcbo.compile(lambda x: x @ x / 2, 2)
    assert (tcbo.sample(bowl, 2) == tcbo.sample("sum(x^2)/2", 2)).all()


def test_another_dimension_or_more_arguments_are_refused():
    g = tcbo.compile(rastrigin, 3)
    assert tcbo.Swarm(g).dim == len(tcbo.minimize(g, (-1, 1), max_evals=9).x) == 3
    for call in (
        lambda: g([1, 2]),
        lambda: tcbo.Swarm(g, 2),
        lambda: tcbo.minimize(g, [(0, 1)] * 2),
        lambda: tcbo.trials(g, minimizer=0, dim=2),
    ):
        with pytest.raises(ValueError, match="compiled for|the dimension is 3"):
            call()
    with pytest.raises(TypeError, match="args"):
        tcbo.Swarm(g, 3, args=(1,))


def test_a_store_knows_it_by_its_steps_and_constants(tmp_path, program):
    first, other = (tcbo.compile(rastrigin, 2, args=shift) for shift in (0.0, 0.01))
    grid = {"minimizer": 0, "particles": 30, "sigma": [0.3, 1], "runs": 10, "out": tmp_path}
    rows = tcbo.sweep([first, other], **grid)
    assert [row["expr"] for row in rows] == [first.name] * 2 + [other.name] * 2
    assert rows[0]["median_error"] != rows[2]["median_error"] and tcbo.load(tmp_path) == rows
    program("report", tmp_path)

    logs = sum(file.stat().st_size for file in tmp_path.rglob("*.runs"))
    assert tcbo.sweep(tcbo.compile(rastrigin, 2, args=0.0), threads=1, **grid) == rows[:2]
    assert 0 < logs == sum(file.stat().st_size for file in tmp_path.rglob("*.runs"))
    with pytest.raises(ValueError, match="give it to Python's tcbo.sweep"):
        tcbo.trials(first.name, minimizer=0, dim=2)


def test_a_long_study_of_a_callable_mentions_it_once(monkeypatch, capsys):
    monkeypatch.setattr(tcbo._compile, "LONG_STUDY_SECONDS", 0)
    monkeypatch.setattr(tcbo._compile, "_has_suggested", threading.Event())
    for progress, count in [(False, 0), (True, 1), (True, 0)]:
        tcbo.trials(rastrigin, minimizer=[0, 0], particles=20, runs=1, progress=progress)
        assert capsys.readouterr().err.count("tcbo.compile") == count


def test_threads_change_no_bit_of_a_large_swarm():
    g, size = tcbo.compile(rastrigin, 15), {"particles": 40_000, "alpha": 1}
    swarms = [tcbo.Swarm(g, threads=threads, **size) for threads in (1, 3)]
    swarms[0].run(2)
    swarms[1].step()
    swarms[1].step()
    assert (swarms[0].positions == swarms[1].positions).all()
    one, three = (tcbo.trials(g, minimizer=0, runs=1, steps=2, threads=k, **size) for k in (1, 3))
    assert one == three


def test_the_manuals_example(root):
    manual = (root / "docs/formulas.md").read_text()
    exec(manual.split("```python")[1].split("```")[0], {})


def test_a_pickle_keeps_it(root):
    g = tcbo.compile(rastrigin, 3, args=1.0)
    stored = (root / "crates/tcbo-python/tests/fixtures/compiled-1.pickle").read_bytes()
    for copy in (pickle.loads(pickle.dumps(g)), pickle.loads(stored)):
        assert (copy.name, copy([0.1, 2, 3])) == (g.name, g([0.1, 2, 3]))
