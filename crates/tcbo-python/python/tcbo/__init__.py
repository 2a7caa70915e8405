"""Consensus-based optimization (CBO) with truncated noise, arXiv:2310.16610.

>>> import tcbo
>>> best = tcbo.minimize(lambda x: (x[0] - 3) ** 2 + abs(x[1]), bounds=[(-5, 5), (-5, 5)])
>>> round(float(best.x[0]), 6)
3.0

`minimize`, `scipy_method` and `Optimizer` look for a minimum with nothing to tune. `Swarm` is the
method itself, step by step, and `watch` films it.
`trials` and `sweep` measure its success rate, and `study` does so
for runs of your own. `sample` draws from exp(-f), and `diagnostics` has estimators for an
array of points.
"""

from . import diagnostics
from ._compile import Compiled, compile
from ._core import NUMERICS_VERSION, VERSION, Diverged
from ._minimize import minimize
from ._optimizer import Optimizer
from ._own_study import study
from ._result import Result
from ._sample import sample
from ._scipy import scipy_method
from ._study import Trials, load, sweep, trials
from ._swarm import Basin, Best, Swarm
from ._watch import Animation, watch

__version__ = VERSION
__all__ = [
    "NUMERICS_VERSION",
    "Animation",
    "Basin",
    "Best",
    "Compiled",
    "Diverged",
    "Optimizer",
    "Result",
    "Swarm",
    "Trials",
    "compile",
    "diagnostics",
    "load",
    "minimize",
    "sample",
    "scipy_method",
    "study",
    "sweep",
    "trials",
    "watch",
]
del VERSION

# Pickles then name the public place, which will not move.
for _public in (Animation, Basin, Best, Compiled, Optimizer, Result, Swarm, Trials):
    _public.__module__ = __name__
