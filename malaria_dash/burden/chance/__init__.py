"""The same model in whole people, so that malaria can end, and come back, by chance.

Only infected people are counted. The rest of each cell is a mean, driven by the run's own infectious bites:
its immunity, and its share who are susceptible. Mosquitoes stay as equations.
"""
