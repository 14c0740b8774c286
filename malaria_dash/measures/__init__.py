"""The control measures, each declared once, as data, in a file of its own.

`catalogue.py` finds those files. The types that they are written in are in `declaration.py`, `assumption.py`,
`eligibility.py`, `delivery.py` and `effects.py`.
"""
