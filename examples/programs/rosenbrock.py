"""Rosenbrock's function as a program for `tcbo minimize`. Its minimum is 0, at (1, …, 1).

tcbo minimize --dim 3 --bounds=-5:5 -- python3 examples/programs/rosenbrock.py
"""

import sys
from itertools import pairwise


def objective(x: list[float]) -> float:
    return sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in pairwise(x))


for line in sys.stdin:
    # Without the flush, the answer would wait in a buffer while tcbo waits for the answer.
    print(objective([float(word) for word in line.split()]), flush=True)
