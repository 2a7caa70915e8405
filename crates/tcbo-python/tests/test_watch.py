"""Animations."""

import io

import numpy as np
import pytest
from PIL import Image, ImageSequence

import tcbo


def frames(animation):
    gif = Image.open(io.BytesIO(bytes(animation)))
    return [np.array(frame.convert("RGB")) for frame in ImageSequence.Iterator(gif)]


def test_a_variant_is_filmed_and_a_notebook_shows_it(tmp_path):
    def shift(swarm):
        swarm.positions = swarm.positions + 1

    swarm = tcbo.Swarm(lambda x: x[0] ** 2, positions=[[-3.0], [-4.0]])
    animation = tcbo.watch(swarm, 2, minimizer=0, step=shift)
    assert swarm.positions.tolist() == [[-1], [-2]]
    # The swarm's colour, in the left half.
    blue = [(f[:, : f.shape[1] // 2] == (0, 114, 178)).all(axis=2) for f in frames(animation)]
    columns = [np.nonzero(pixels)[1].mean() for pixels in blue]
    assert len(columns) == 3 and columns[0] < columns[1] < columns[2]
    assert animation._repr_html_().startswith("<img")
    animation.save(tmp_path / "a.gif")
    assert (tmp_path / "a.gif").read_bytes() == bytes(animation)


def test_a_film_ends_with_a_swarm_that_diverges():
    swarm = tcbo.Swarm("x1^2", 1, particles=2, lambda_=1e200, alpha=0)
    assert len(frames(tcbo.watch(swarm, 50))) < 5


@pytest.mark.parametrize(
    "swarms, keywords, words",
    [
        ("ackley", {}, "must be tcbo.Swarm"),
        ([], {}, "1 to 5 swarms"),
        ([tcbo.Swarm("sphere", 1), tcbo.Swarm("sphere", 2)], {}, "dimension"),
        (tcbo.Swarm("sphere", 3), {"minimizer": [0, 0]}, "1 or 3"),
    ],
)
def test_what_cannot_be_filmed(swarms, keywords, words):
    with pytest.raises((TypeError, ValueError), match=words):
        tcbo.watch(swarms, **keywords)
