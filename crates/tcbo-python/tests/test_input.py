"""Bad input is a clear ValueError or TypeError."""

import contextlib
import itertools

import numpy as np
import pytest

import tcbo
from tcbo import Swarm, diagnostics, minimize, sample, sweep, trials

BOX = [(-5, 5)] * 2


@pytest.mark.parametrize(
    "call, kind, words",
    [
        (lambda: minimize("sphere", BOX, maxfev=5), TypeError, "did you mean max_evals"),
        (lambda: minimize("sphere", BOX, max_evals=0), ValueError, "max_evals is 0"),
        (lambda: minimize("sphere", [1.0, 2.0]), ValueError, "a start as x0="),
        (lambda: minimize("sphere", [1.0, 2.0, 3.0]), ValueError, "a start as x0="),
        (lambda: minimize("sphere", BOX, [1, 2, 3]), ValueError, "bounds has 2 coordinates"),
        (lambda: minimize("sphere", BOX, log=[2]), ValueError, "from 0 to 1"),
        (lambda: minimize("sphere", BOX, log=[True]), TypeError, "must be a number"),
        (lambda: minimize("sphere", BOX, sigma=1), ValueError, "needs paper=True"),
        (lambda: minimize("sphere", BOX, alpha=1, ess=0.5), ValueError, "not both"),
        (lambda: minimize("sphere", ([0, 0], [5, 5])), ValueError, "lows, highs"),
        (lambda: minimize("sphere", ([0, 1], [5, 6])), ValueError, "lows, highs"),
        (lambda: minimize("sphere", ((0, 0), (5, 5))), ValueError, "lows, highs"),
        (lambda: minimize("sphere", BOX, integer=[1, 1]), ValueError, "mask"),
        (lambda: minimize("sphere", BOX, integrality=[2, 0]), ValueError, "integer="),
        (lambda: minimize("sphere", BOX, maximize="no"), TypeError, "True or False"),
        (lambda: minimize("sphere", BOX, seed=-1), ValueError, "seed is -1"),
        (lambda: minimize("sphere", BOX, args=(1,)), TypeError, "go with a callable"),
        (lambda: minimize("akley", BOX), ValueError, "one of ackley"),
        (lambda: minimize("sqr(x1)", BOX), ValueError, "sqrt"),
        (lambda: minimize(3, BOX), TypeError, "must be a callable"),
        (lambda: Swarm("sphere"), TypeError, "give dim="),
        (lambda: Swarm("sphere", 2, lamda=1), TypeError, "did you mean lambda_"),
        (lambda: Swarm("sphere", 2, lambda_=-1), ValueError, "lambda_ is -1"),
        (lambda: Swarm("sphere", 2, steps=1), TypeError, "no keyword 'steps'"),
        (lambda: Swarm("sphere", 2, truncation=None), TypeError, "must be a number"),
        (lambda: Swarm("sphere", 2, init_box=(0, 1), init_std=2), ValueError, "init_box is"),
        (lambda: Swarm("sphere", 3, positions=np.eye(2)), ValueError, "dim is 3"),
        (lambda: Swarm("sphere", 10**6, particles=10**6), ValueError, "pass the limit"),
        (lambda: trials("ackley", M=5), TypeError, "runs or truncation"),
        (lambda: trials("ackley", sigma=[1, 2]), TypeError, "must be a number"),
        (lambda: trials("ackley", sigma=-1), ValueError, "^sigma is -1"),
        (lambda: trials("x1^2"), TypeError, "give minimizer="),
        (lambda: trials(sum), TypeError, "give minimizer="),
        (lambda: trials(), TypeError, "objective= or expr="),
        (lambda: sweep("ackley", sigma=[]), ValueError, "is empty"),
        (lambda: sweep(sum, minimizer=0, out="unused"), TypeError, "store cannot tell"),
        (lambda: sweep(study="absent.toml"), FileNotFoundError, "absent.toml"),
        (lambda: tcbo.load("absent"), ValueError, "has no store"),
        (lambda: sample("sphere", 2, particles=1), ValueError, "at least 2"),
        (lambda: diagnostics.mean([[1, np.nan]] * 2), ValueError, "must be finite"),
        (lambda: diagnostics.mean(np.zeros((2, 2, 2))), ValueError, "a row for each point"),
    ],
)
def test_the_message_names_the_fault(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


ODD = [None, True, -1, 0, 0.5, np.nan, -np.inf, 10**400, "", "\0\x7f", "\ud800", 1j, [], {}, [[1]]]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    "call, base, keywords",
    [
        (minimize, {"fun": "sphere", "dim": 2, "max_evals": 30}, tcbo._settings.ROWS),
        (minimize, {"fun": "sphere", "dim": 2, "max_evals": 30}, ["fun", "bounds", "x0", "seed"]),
        (Swarm, {"objective": "x1", "dim": 2}, [*tcbo._swarm.ROWS, "dim", "positions"]),
        (sweep, {"objective": "sphere", "dim": 1, "runs": 1, "steps": 2}, tcbo._study.KEYS),
        (sample, {"objective": "sphere", "dim": 1, "steps": 2}, ["dim", "particles", "start"]),
    ],
)
def test_no_value_of_any_keyword_is_a_panic(call, base, keywords):
    for keyword, value in itertools.product(keywords, ODD):
        with contextlib.suppress(ValueError, TypeError):
            call(**base | {keyword: value})
