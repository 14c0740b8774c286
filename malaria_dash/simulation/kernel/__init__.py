"""Dormand and Prince's 5(4) method with delays, compiled once by Numba for every model.

`integrate` holds the loop. It steps a `problem` with the `stepper`, under `step_control`, and reads between
steps by `interpolation`. Delays look back through the `history`.
"""
