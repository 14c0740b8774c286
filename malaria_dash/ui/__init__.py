"""The page: a request in, what to show out. Each kind of tab has a folder."""
