"""Dormand and Prince's 5(4) method in Numba: one build serves every model with delays, and one all the rest.

`integrate` holds the loop. It steps a `problem` with the `stepper`, under `step_control`, and reads between
steps by `interpolation`. Delays look back through the `history`.
"""
