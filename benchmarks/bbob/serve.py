"""A bbob problem as a program for `tcbo minimize`: serve.py FUNCTION DIM INSTANCE."""

import sys

import cocoex

problem = cocoex.BareProblem("bbob", *map(int, sys.argv[1:]))
for line in sys.stdin:
    print(problem([float(word) for word in line.split()]), flush=True)
