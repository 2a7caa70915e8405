import numpy as np
import pandas as pd
import pytest

import tcbo

SMALL = {"dim": 2, "particles": 8, "steps": 20, "runs": 4}


def test_rows_hold_python_values():
    rows = tcbo.sweep(
        ["ackley", "sphere"],
        batch=[None, 4],
        memory=True,
        init_mean=[[1, 2]],
        center=np.arange(2),
        domain=("box", -3, 3),
        **SMALL,
    )
    first = {"objective": "ackley", "batch": None, "memory": True, "init-mean": (1, 2)}
    assert rows[0].items() >= (first | {"center": 0, "domain": "box:-3:3"}).items()
    frame = pd.DataFrame(rows)
    assert len(frame) == 8 and frame["rate"].dtype == float and frame["runs"].dtype == int


def test_shards_fill_one_store(tmp_path):
    grid = {"objective": "ackley", "sigma": (0.1, 0.2, 0.3), "title": 'σ "😀"', **SMALL}
    partial = tcbo.sweep(out=tmp_path, shard=(0, 2), **grid)
    assert ("missing", None) in [(row["status"], row["rate"]) for row in partial]
    assert tcbo.sweep(out=str(tmp_path), shard="1/2", **grid) == tcbo.sweep(**grid)


def test_a_callable_is_judged_as_a_formula_is():
    rules = ["mean-distance", "consensus-value", "consensus-distance", "consensus-max"]
    rules += ["nearest-consensus", "best-distance", "best-value"]
    grid = {"minimizer": [0.25, -0.5], "kernel_width": 1, "alpha": 3, "success": rules, **SMALL}
    # Without chance, the two agree although a callable's runs have other seeds.
    grid |= {"init_mean": [[3, 1]], "init_std": 0, "sigma": 0, "radius": 1}
    f, formula = lambda x: abs(x[0] - 0.25) + 2 * abs(x[1] + 0.5), "abs(x1-0.25) + 2*abs(x2+0.5)"
    ours, theirs = (pd.DataFrame(tcbo.sweep(one, **grid)) for one in (f, formula))
    assert ours.drop(columns="objective").equals(theirs.drop(columns="expr"))
    assert ours["median_error"].nunique() > 2


def test_a_callable_leads_the_swarm_to_its_own_minimum():
    def bowl(x):
        return (x[0] - 1) ** 2 + (x[1] + 0.5) ** 2

    swarm = {"particles": 40, "steps": 100, "dt": 0.1, "runs": 5, "tolerance": 0.3}
    assert tcbo.trials(bowl, minimizer=[1, -0.5], **swarm).successes == 5


def test_a_callable_needs_a_dimension():
    with pytest.raises(TypeError, match="give dim="):
        tcbo.trials(lambda x: abs(x).max(), minimizer=0)
    assert tcbo.trials(lambda x: abs(x).max(), minimizer=[0], steps=1, runs=1).runs == 1


def test_a_callables_value_is_measured_from_its_minimum():
    still = {"init_mean": 3, "init_std": 0, "success": "consensus-value", "runs": 2}
    outcome = tcbo.trials(
        lambda x, a: x[0] ** 2 + a, args=(5,), minimizer=[0], particles=4, **still
    )
    assert (outcome.median_error, outcome.successes) == (9, 0)


def test_a_callables_diverged_runs_are_counted():
    outcome = tcbo.trials(lambda x: np.nan if x.any() else 0, minimizer=0, **SMALL)
    assert (outcome.diverged, outcome.median_error) == (4, np.inf)


@pytest.mark.parametrize("call", [tcbo.trials, tcbo.sweep])
def test_a_caveat_is_a_warning_at_the_callers_line(call):
    with pytest.warns(RuntimeWarning, match="not in the domain") as caught:
        call("ackley", domain="sphere:1", **SMALL)
    assert caught[0].filename == __file__


def test_a_swarm_that_has_not_settled_gives_no_silent_samples():
    with pytest.warns(RuntimeWarning, match="not settled"):
        assert tcbo.sample("(x1/1e6)^2", 1, steps=8).shape == (1000, 1)
    with pytest.raises(RuntimeError, match="not settled|diverged"):
        tcbo.sample("x1^2", 2)
