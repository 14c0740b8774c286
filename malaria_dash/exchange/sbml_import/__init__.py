"""SBML of levels 2 and 3, converted into typed text, so that every model is read by one parser."""
