"""Fitting a model to a series: the likelihood, the fit and its diagnostics."""
