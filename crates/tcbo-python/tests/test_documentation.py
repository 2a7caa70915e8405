"""The types, docstrings, manual and examples say what the package does."""

import ast
import doctest
import re
import runpy
from pathlib import Path

import pytest

import tcbo
from tcbo import _core, _keywords, _settings, _swarm, _table


@pytest.mark.parametrize(
    "types, keywords",
    [
        (_keywords.StepKeywords, _table.STEP),
        (_keywords.SwarmKeywords, _swarm.ROWS),
        (_keywords.CellKeywords, _table.CELL.keys() - {"objective"}),
        (_keywords.SearchKeywords, _settings.ROWS),
    ],
)
def test_the_types_have_every_row_of_the_tables(types, keywords):
    assert set(types.__annotations__) == set(keywords)


@pytest.mark.parametrize(
    "documented, keywords",
    [
        (tcbo.Swarm, {*_swarm.ROWS, "dim", "objective"}),
        (tcbo.trials, _table.CELL),
        (tcbo.sweep, _table.CELL),
        (tcbo.minimize, _settings.OWN),
        (tcbo.Optimizer, _settings.OWN),
    ],
)
def test_the_docstrings_have_every_row_of_the_tables(documented, keywords):
    assert set(keywords) <= set(
        re.findall(r"^(\w+)(?: : .*)?\n    \S", documented.__doc__, re.MULTILINE)
    )


def test_the_stub_matches_the_extension_module():
    def names(body):
        return {node.target.id if isinstance(node, ast.AnnAssign) else node.name for node in body}

    def public(names):
        return {name for name in names if not name.startswith("_")}

    stub = ast.parse(Path(tcbo.__file__).with_name("_core.pyi").read_text()).body
    declared = [n for n in stub if isinstance(n, ast.AnnAssign | ast.ClassDef | ast.FunctionDef)]
    assert public(names(declared)) == public(vars(_core))
    for node in (node for node in stub if isinstance(node, ast.ClassDef)):
        methods = [item for item in node.body if isinstance(item, ast.FunctionDef)]
        assert public(names(methods)) == public(vars(getattr(_core, node.name)))


def test_the_docstrings_examples():
    runner = doctest.DocTestRunner()
    public = [getattr(tcbo, name) for name in tcbo.__all__ if name != "NUMERICS_VERSION"]
    for documented in (tcbo, *public):
        for test in doctest.DocTestFinder(recurse=False).find(documented):
            runner.run(test)
    assert runner.failures == 0 and runner.tries > 15


def test_the_manuals_examples(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    assert len(blocks) > 5
    exec("\n".join(blocks), {})


def test_the_readmes_example(root):
    (block,) = re.findall(r"```python\n(.*?)```", (root / "README.md").read_text(), re.DOTALL)
    names = {}
    exec(block, names)
    assert names["best"].x == pytest.approx([3, 0], abs=1e-6)


def test_the_fit_finds_the_model(root):
    fit = runpy.run_path(root / "examples/python/fit_model.py")["fit"]
    assert fit.x == pytest.approx([2, 0.3, 7], rel=0.05)


def test_the_study_is_plotted(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    runpy.run_path(root / "examples/python/plot_study.py")
    assert (tmp_path / "study/truncation.png").read_bytes().startswith(b"\x89PNG")
