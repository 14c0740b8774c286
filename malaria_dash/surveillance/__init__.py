"""Reads users' files. The modules here are shared by the three kinds of file, which each have a folder."""
