"""Parameters that mean the same in several models, and the biology of the `district` presets."""

from typing import Any

from malaria_dash.numerals import POSITIVE, SHARE

CONTROLS = "Controls"
TRANSMISSION = "Transmission"
RECOVERY = "Recovery and immunity"
POPULATIONS = "Populations"

A_SHARE: dict[str, Any] = dict(unit="share", valid=SHARE, slider=(0, 1))
FIELD_ESTIMATE = "Table 2 of doi:10.1186/s12936-016-1182-0"
CALIBRATED = "Chosen to give a prevalence near 25%"

DISTRICT_NOTE = "Illustrative: 100,000 people near 25% prevalence, with no control in place."
DISTRICT_BITES = dict(biting_rate=0.25, human_infection_chance=0.022, mosquito_infection_chance=0.36)
DISTRICT_LIVES = dict(
    human_births=4.5, human_death=4.5e-5, disease_death=1.8e-5, mosquito_death=0.1, recovery=1 / 180
)

GLOSSARY: dict[str, dict[str, Any]] = {
    "biting_rate": dict(
        label="Biting rate",
        help="Bites on people by one mosquito.",
        group=TRANSMISSION,
        slider=(0, 1),
        wait="a bite every {}",
        source=FIELD_ESTIMATE,
    ),
    "human_infection_chance": dict(
        A_SHARE,
        label="Chance a bite infects a person",
        help="For a bite by an infectious mosquito on a susceptible person.",
        group=TRANSMISSION,
        slider=(0, 0.1),
        source=FIELD_ESTIMATE,
    ),
    "mosquito_infection_chance": dict(
        A_SHARE,
        label="Chance a bite infects a mosquito",
        help="For a bite by a susceptible mosquito on an infectious person.",
        group=TRANSMISSION,
        source=FIELD_ESTIMATE,
    ),
    "human_infection_rate": dict(
        label="Transmission to people",
        help="Bites times the chance that a bite infects a person.",
        group=TRANSMISSION,
        slider=(0, 0.02),
    ),
    "mosquito_infection_rate": dict(
        label="Transmission to mosquitoes",
        help="Bites times the chance that a bite infects a mosquito.",
        group=TRANSMISSION,
        slider=(0, 0.3),
    ),
    "recovery": dict(
        label="Recovery rate",
        help="How fast an infection ends.",
        group=RECOVERY,
        slider=(0, 0.03),
        wait="recovery after about {}",
        source=FIELD_ESTIMATE,
    ),
    "clearance": dict(
        label="Clearance rate",
        help="Recovery that leaves no immunity.",
        group=RECOVERY,
        slider=(0, 0.03),
        wait="cleared after about {}",
    ),
    "immunity_waning": dict(
        label="Loss of immunity",
        help="How fast immune people become susceptible again.",
        group=RECOVERY,
        slider=(0, 0.02),
        wait="immune for about {}",
        source=FIELD_ESTIMATE,
    ),
    "disease_death": dict(
        label="Malaria death rate",
        help="Extra deaths among infectious people.",
        group=RECOVERY,
        slider=(0, 0.001),
    ),
    "vaccination_rate": dict(
        label="Vaccination rate",
        help="How fast susceptible people are vaccinated.",
        group=CONTROLS,
        slider=(0, 0.02),
        wait="vaccinated after about {}",
        action="Vaccinating {percent} of susceptible people a day",
    ),
    "protection_waning": dict(
        label="Loss of protection",
        help="How fast protected people become susceptible again.",
        group=CONTROLS,
        slider=(0, 0.01),
        wait="protected for about {}",
    ),
    "human_births": dict(
        label="Births",
        help="People added to the population.",
        unit="people per day",
        group=POPULATIONS,
        valid=POSITIVE,
        slider=(0.1, 20),
        source="Chosen to sustain 100,000 people",
    ),
    "human_death": dict(
        label="Natural death rate",
        help="Deaths of people from every other cause.",
        group=POPULATIONS,
        valid=POSITIVE,
        slider=(2e-5, 2e-4),
        wait="a life of about {}",
    ),
    "mosquito_births": dict(
        label="Mosquito emergence",
        help="New adult female mosquitoes. Larval control lowers it.",
        unit="mosquitoes per day",
        group=POPULATIONS,
        valid=POSITIVE,
        slider=(1000, 150_000),
        source=CALIBRATED,
    ),
    "mosquitoes_per_human": dict(
        label="Mosquitoes per person",
        help="Adult female mosquitoes for each person.",
        unit="",
        group=POPULATIONS,
        slider=(0, 12),
        source=CALIBRATED,
    ),
    "mosquito_death": dict(
        label="Mosquito death rate",
        help="Insecticides raise it.",
        group=POPULATIONS,
        valid=POSITIVE,
        slider=(0.02, 0.4),
        wait="a life of about {}",
    ),
}
