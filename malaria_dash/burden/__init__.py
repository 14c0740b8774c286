"""Illness and deaths, from the deterministic form of Imperial College's model of P. falciparum.

The model is that of Griffin et al. 2010 (PLoS Med 7:e1000324), 2014 (Nat Commun 5:3136) and 2016 (Lancet
Infect Dis 16:465). Unless a file says otherwise, its constants are the defaults of malariasimulation 3.0.0,
and were read there rather than in the papers. Nothing is fitted here. Time is in days.
"""
