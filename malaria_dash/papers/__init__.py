"""Each paper's figures as links, and its printed results beside ours."""

from malaria_dash.papers import adamu, chiyaka, kobe, marijani, nyabadza

SOURCES = (nyabadza.SOURCE, adamu.SOURCE, kobe.SOURCE, marijani.SOURCE, chiyaka.SOURCE)
