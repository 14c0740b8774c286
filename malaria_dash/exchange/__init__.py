"""Work as it leaves and enters: links, scenario files, tables, SBML and Python."""
