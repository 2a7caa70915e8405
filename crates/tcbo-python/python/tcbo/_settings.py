"""The keywords of a search, as the plain data that the extension module and pickles take."""

from collections.abc import Mapping
from typing import Any

from . import _arrays, _constraints, _core, _habits, _table
from ._table import Row

MAX_DIM = 100_000

# The options of `tcbo minimize` that are no parameters of the step.
OWN = _table.table(
    [
        Row("dim", "Count", "The dimension, if neither bounds nor x0 show it."),
        Row("start", "Point", "The command line's name for x0."),
        Row(
            "scale",
            "Point",
            "The spread of the first swarm. By default it is a quarter of each side, "
            "or the size of x0.",
        ),
        Row(
            "log",
            "Count",
            "The coordinates, counted from 0 or as a mask, to search on a log scale.",
        ),
        Row(
            "integer",
            "Count",
            "The coordinates, counted from 0 or as a mask, that take whole numbers.",
        ),
        Row("integrality", "Point", "SciPy's name for integer, which is always a mask."),
        *(Row(*row) for row in _core.search_settings()),
        Row(
            "constraints",
            "Count",
            'A formula such as "x1 + x2 <= 1", a dict or class of SciPy, or a list of these. '
            "Their functions get one point at a time. A number K says that the objective gives K "
            "numbers after its value, each of which must be 0 or less.",
        ),
        Row(
            "paper",
            "Switch",
            "Step with the paper's scheme, in units of scale and about x0. It takes the keywords "
            "of Swarm from dt to center, batch, batch_update and kernel_width. The keywords "
            "noise, alpha, alpha_growth and ess work without it too.",
        ),
    ]
)
ROWS = OWN | _table.STEP


def settings(
    bounds: Any, x0: Any, seed: _table.Seed, given: Mapping[str, Any]
) -> tuple[dict[str, Any], _constraints.Constraints]:
    """Check the shapes. The engine checks the values."""
    options = {key: value for key, value in given.items() if value is not None or key not in OWN}
    if x0 is not None and "start" in options:
        raise TypeError("x0 and start are the same thing: give one of them")
    if options.get("constraint") is not None:
        raise TypeError("constraint= is for swarms; a search takes constraints=")
    x0 = options.pop("start", x0)
    start = None if x0 is None else _arrays.point("x0", x0)
    sides, is_for_all = (None, True) if bounds is None else _habits.sides(bounds, start)

    lengths = [len(start or ()), 0 if is_for_all else len(sides or ())]
    if "dim" not in options and max(lengths) == 0:
        raise ValueError(
            "the dimension is not known: give bounds=[(low, high), ...] with a pair for each "
            "coordinate, or a start as x0=, or dim="
        )
    dim = _table.count("dim", options.pop("dim", max(lengths)), 1, MAX_DIM)
    for what, length in zip(("x0", "bounds"), lengths, strict=True):
        if length > 1 and length != dim:
            raise ValueError(f"{what} has {length} coordinates, but the dimension is {dim}")
    if "integrality" in options:
        if "integer" in options:
            raise TypeError("integer and integrality are the same thing: give one of them")
        options["integer"] = _habits.mask(options.pop("integrality"), dim)
    constraints = _constraints.read(
        options.pop("constraints", None), options.pop("equalities", 0), dim
    )
    plain: dict[str, Any] = {
        "dim": dim,
        "formulas": constraints.formulas,
        "bounds": sides and sides * (dim // len(sides)),
        "start": start,
        "seed": _table.seed(seed),
        "log": _habits.coordinates("log", options.pop("log", None), dim),
        "integer": _habits.coordinates("integer", options.pop("integer", None), dim),
        "maximize": _table.switch("maximize", options.pop("maximize", False)),
        "paper": _table.switch("paper", options.pop("paper", False)),
        "typed": _table.typed(ROWS, options),
    }
    if constraints.functions:
        # The first points do not depend on how many constraints there are.
        first = _core.Optimizer(_with_counts(plain, 1, 0), None, 0).ask()
        assert first is not None
        constraints = constraints.counted(first)
    inequalities = constraints.computed + constraints.inequalities
    return _with_counts(plain, inequalities, constraints.equalities), constraints


def _with_counts(plain: dict[str, Any], inequalities: int, equalities: int) -> dict[str, Any]:
    counts = {"constraints": inequalities, "equalities": equalities}
    return plain | {"typed": plain["typed"] + [(name, str(k)) for name, k in counts.items() if k]}
