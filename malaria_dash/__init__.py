"""What would it take to stop malaria transmission? This is the whole public interface."""

from malaria_dash.analysis.bifurcation import bifurcation
from malaria_dash.analysis.critical import critical_values
from malaria_dash.analysis.equilibria import equilibria
from malaria_dash.analysis.reproduction import reproduction_number
from malaria_dash.simulation.run import simulate
from malaria_dash.simulation.scenario import Scenario

__all__ = ["Scenario", "bifurcation", "critical_values", "equilibria", "reproduction_number", "simulate"]
