"""The typed language. Text becomes SymPy objects node by node, and never passes through Python's parser."""
