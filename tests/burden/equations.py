"""The model with age and immunity, as differential equations that SciPy integrates.

It is a second transcription, with its own constants, that shares nothing with the package but the ages at
which classes begin. People and mosquitoes see each other only after ten days or more, so within a step of the
method of steps each is an ordinary system of its own.
"""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import expit, i0

YEAR, MEAN_AGE = 365, 7663
TALLIES = ("prevalence", "child_prevalence", "cases", "child_cases", "severe", "child_severe", "dalys")
S, T, D, A, U, P = range(6)
REFRACTORY = np.array([7.2, 6.06, 9.44512, 11.4321])[:, None, None]
LIFE = np.array([3650, 10950, 3650, 10950])[:, None, None]
MOVES = np.zeros((6, 6))  # to, from
for source, target, days in ((T, P, 5), (D, A, 5), (A, U, 195), (U, S, 110), (P, S, 5.8)):
    MOVES[[source, target], source] = -1 / days, 1 / days
# Killing, repelling and the insecticide's years, at the one resistance that this transcription knows.
RESISTANCE = 0.65
NETS = {
    "pyrethroid": np.mean([(0.281, 0.682, 3.17), (0.269, 0.69, 2.99)], axis=0),
    "pbo": np.mean([(0.43, 0.561, 3.1), (0.417, 0.572, 2.89)], axis=0),
    "pyrrole": np.mean([(0.501, 0.495, 3.36), (0.493, 0.503, 3.21)], axis=0),
}
VACCINE_AGES = (240, 300, 365, 480, 604, 605, 730, 1095, 1460, 1825, 2555, 3650, 5475)
VACCINES = {
    "r21": (0.812, 0.777, 0.740, 0.692, 0.660, 0.781, 0.736, 0.659, 0.584, 0.503, 0.354, 0.196, 0.072),
    "rtss": (0.730, 0.611, 0.491, 0.364, 0.302, 0.558, 0.403, 0.278, 0.218, 0.170, 0.104, 0.050, 0.016),
}
YEARS_LEFT = (
    (0, 1, 5, 10, 20, 30, 40, 50, 60, 70, 80),
    (60.3, 62.5, 60.0, 56.0, 47.1, 38.7, 30.5, 22.8, 15.7, 10.0, 5.8),
)


class People:
    """Arrays are by age class, then exposure group. States are shares of the whole population."""

    def __init__(self, first_years):
        self.edges = YEAR * np.array([*first_years, np.inf])
        alive = np.exp(-self.edges / MEAN_AGE)
        self.class_size = -np.diff(alive)
        z, weights = np.polynomial.hermite_e.hermegauss(5)
        self.groups = weights / weights.sum()
        self.size = np.outer(self.class_size, self.groups)
        self.ageing = (alive[1:] / MEAN_AGE / self.class_size)[:, None]
        self.leaving = self.ageing + 1 / MEAN_AGE
        self.child = self.edges[1:, None] <= 5 * YEAR
        self.eligible = self.child & (self.edges[:-1, None] >= YEAR / 4)
        self.turning_twenty = list(first_years).index(20) - 1

        age = np.arange(0.125, 250 * YEAR, 0.25)
        self.exposure = self.mean(age, 1 - 0.85 * np.exp(-age / 2920)) * np.exp(1.2923 * z - 0.835)
        self.f_d = self.mean(age, 1 - 0.992945 / (1 + (age / 7993.5) ** 4.8183))
        self.f_v = self.mean(age, 1 - 0.858805 / (1 + (age / 2493.41) ** 2.91282))
        self.m_c = self.mean(age, 0.774368 * np.exp(-age / 67.6952))
        self.m_v = self.mean(age, 0.195768 * np.exp(-age / 76.8365))
        self.years_left = self.mean(age, np.interp(age / YEAR, *YEARS_LEFT))

    def mean(self, age, values):
        """Over each class, for evenly spaced ages. Values at any other age are zero."""
        people = np.exp(-age / MEAN_AGE) * (age[1] - age[0]) / MEAN_AGE
        totals = np.bincount(np.searchsorted(self.edges, age) - 1, people * values, len(self.class_size))
        return (totals / self.class_size)[:, None]

    def chances(self, leavers):
        own = leavers / 2
        own[:, 1:] += leavers[:, :-1] / 2
        own[:, -1] = leavers[:, -1]
        (i_b, i_c, i_d, i_v), mother = own, leavers[:, self.turning_twenty]
        i_c, i_v = i_c + self.m_c * mother[1], i_v + self.m_v * mother[3]
        return (
            0.59 * (0.5 + 0.5 / (1 + (i_b / 43.9) ** 2.16)),
            0.792 * (0.00074 + 0.99926 / (1 + (i_c / 18.02366) ** 2.36949)),
            0.160527 + 0.839473 / (1 + self.f_d * (i_d / 1.577533) ** 0.476614),
            0.0749886 * (0.0001191 + 0.9998809 / (1 + self.f_v * (i_v / 1.09629) ** 2.00048)),
        )

    def split(self, y):
        cells = y[: 10 * self.size.size].reshape(10, *self.size.shape)
        return cells[:6], cells[6:]

    def rates(self, y, eir, risk, treatment, cured):
        """Of the states, the immunities and the running totals of TALLIES."""
        x, immunity = self.split(y)
        b, phi, q, theta = self.chances(immunity)
        bites = eir * self.exposure
        force = bites * b * risk
        infections = force * (x[S] + x[A] + x[U])
        cases = phi * infections

        dx = (MOVES @ x.reshape(6, -1)).reshape(x.shape) - self.leaving * x
        dx[:, 1:] += (self.ageing * x)[:, :-1]
        dx[S, 0] += self.groups / MEAN_AGE
        dx[[S, A, U]] -= force * x[[S, A, U]]
        dx[A] += infections - cases
        dx[T] += cured * cases
        dx[D] += (1 - cured) * cases

        challenge = np.array([bites, force, force, force])
        di = challenge / (challenge * REFRACTORY + 1) - immunity / LIFE - self.leaving * immunity
        di[:, 1:] += self.leaving[1:] * immunity[:, :-1]

        seen = (x[T] + x[D] + q * x[A]) / YEAR
        severe = theta * infections * (1 - 0.42 * treatment) / 0.958
        dalys = (0.215 * self.years_left + 0.00638) * severe
        dalys += 0.01375 * cases * np.where(self.child, 0.051, 0.006)
        children = self.child / -np.expm1(-5 * YEAR / MEAN_AGE)
        totals = [seen, seen * children, cases, cases * self.child, severe, severe * self.child, dalys]
        return np.concatenate([dx.ravel(), di.ravel(), np.sum(totals, axis=(1, 2))])

    def infectivity(self, y):
        x, immunity = self.split(y)
        q = self.chances(immunity)[2]
        infects = 0.068 * (0.05094 * x[T] + x[D]) + (0.0062 + 0.0618 * q**1.82425) * x[A] + 0.0062 * x[U]
        return (self.exposure * infects).sum() / (self.exposure * self.size).sum()

    def steady(self, eir, cured):
        """Relaxes each immunity towards its balance, and then solves the states class by class."""
        y = np.zeros(10 * self.size.size + len(TALLIES))
        x, immunity = self.split(y)
        for _ in range(2 * len(self.size) + 2):
            immunity += self.split(self.rates(y, eir, 1, 0, cured))[1] / (1 / LIFE + self.leaving)
        b, phi, _, _ = self.chances(immunity)
        for age, group in np.ndindex(self.size.shape):
            force, ill = eir * self.exposure[age, group] * b[age, group], phi[age, group]
            rates = MOVES - self.leaving[age] * np.eye(6)
            for state in (S, A, U):
                rates[state, state] -= force
                rates[[T, D, A], state] += force * np.array([ill * cured, ill * (1 - cured), 1 - ill])
            born = np.eye(6)[S] * self.groups[group] / MEAN_AGE
            entering = self.ageing[age - 1] * x[:, age - 1, group] if age else born
            x[:, age, group] = np.linalg.solve(-rates, entering)
        return y


def net(kind):
    def repels_and_kills(t):
        kills, repels, years = NETS[kind]
        left = np.exp(-t / YEAR / years)
        return np.exp(-t / YEAR / 2.1) * np.array([0.24 + (repels - 0.24) * left, kills * left])

    return repels_and_kills


def spray(t):
    """1 − c and 1 − s, which are zero for an unsprayed home."""
    k, g, o = expit(2.025 - 0.009 * t), 0.699 * expit(-2.222 + 0.008 * t), expit(-1.232 - 0.009 * t)
    j, v = (1 - k - g) * (1 - o) + o, g * (1 - o) / 0.699
    rho = (1 - v) * j / (k * (1 - o) + j)
    return np.array([rho, 1 - (1 - rho) * v])


def drugs(t):
    return np.exp(-((t / 38.1) ** 4.3))


def mean_effect(rounds, days, none):
    """On days between two rounds."""
    mean = none
    for day, coverage, curve in rounds:
        if day <= days[0]:
            mean = coverage * curve(days - day) + (1 - coverage) * mean
    return mean


def biting_and_death(on_people, in_bed, r=0, d=0, c=1, s=1):
    indoors = min(1, in_bed + 0.05)
    w = 1 - indoors + s * (in_bed * (1 - r - d) + indoors - in_bed)
    succeeds, repelled = 1 - on_people + on_people * w, on_people * (in_bed * c * r + indoors * (1 - c))
    feeds, p = 1 / (0.69 / (1 - repelled) + 2.31), np.exp(-0.132 * 0.69)
    death = -feeds * np.log(p * succeeds / (1 - repelled * p) * np.exp(-0.132 * 2.31))
    return feeds * (1 - (1 - on_people) / succeeds), death


def steady_mosquitoes(eir, infectivity, alpha, mu):
    """E, L, Y, all adults, the susceptible and the infectious; and K₀."""
    infectious = eir / alpha
    susceptible = mu * infectious * np.exp(10 * mu) / (alpha * infectivity)
    adults = susceptible * (mu + alpha * infectivity) / mu
    pupae = 2 * 0.643 * mu * adults
    late = 3.72 * pupae * (1 / 0.643 + 0.249)

    def early(crowding):
        return 6.64 * late * (1 / 3.72 + 0.0348 * (1 + 13.25 * crowding))

    crowding = brentq(lambda x: 21.2 * adults - early(x) * (1 / 6.64 + 0.0338 * (1 + x)), 0, 1e4)
    return [early(crowding), late, pupae, adults, susceptible, infectious], (
        early(crowding) + late
    ) / crowding


class Simulation:
    """For a season of one peak. `programme` has the measures of each year, with nets only in a campaign's."""

    def __init__(self, first_years, eir, programme, *, strength, peak_month, habits, cure_chance):
        self.people, self.habits, self.cure_chance = People(first_years), habits, cure_chance
        self.programme = [defaultdict(float, year) for year in programme]
        self.strength, self.peak = strength, (peak_month - 0.5) * YEAR / 12
        self.nets, self.sprays, self.drugs = [], [], []
        for number, year in enumerate(self.programme):
            if year["nets"]:
                self.nets.append((number * YEAR, year["nets"], net(year["net_type"])))
            self.sprays.append((number * YEAR + max(self.peak - 60, 0), year["spraying"], spray))
            for day in sorted((self.peak + np.array([-30, 0, 30, 60])) % YEAR):
                self.drugs.append((number * YEAR + day, 0.9 * year["chemoprevention"], drugs))

        self.y = self.people.steady(eir / YEAR, self.programme[0]["treatment"] * cure_chance)
        infectivity, (alpha, mu) = self.people.infectivity(self.y), biting_and_death(*habits)
        self.m, self.capacity = steady_mosquitoes(eir / YEAR, infectivity, alpha, mu)
        # Rows of the day, the EIR, people's infectivity and mosquitoes infected, as far back as any delay.
        self.past = np.array([[0, eir / YEAR, infectivity, alpha * infectivity * self.m[4]]]).T

    def monthly(self):
        """Each of TALLIES in each month, for one person, so that twelve add up to the year's."""
        end = YEAR * len(self.programme)
        months = np.arange(12 * len(self.programme) + 1) * YEAR / 12
        rounds = [day for day, coverage, _ in self.sprays + self.drugs if coverage]
        stops, totals = np.unique([*months, *rounds, end]), [np.zeros(len(TALLIES))]
        for first, last in pairwise(stops):
            for day, coverage, _ in self.drugs:
                if day == first:
                    self._clear(coverage)
            for span in pairwise(np.linspace(first, last, int((last - first) / 10) + 2)):
                self._step(np.linspace(*span, 13))
            if last in months:
                totals.append(self.y[-len(TALLIES) :])
        return dict(zip(TALLIES, np.diff(totals, axis=0).T, strict=True))

    def _clear(self, share):
        x = self.people.split(self.y)[0]
        cleared = share * self.people.eligible * x[[D, A, U]]
        x[[D, A, U]] -= cleared
        x[S] += cleared.sum(axis=0)

    def _vaccine_risk(self, day):
        age = np.arange(240.5, VACCINE_AGES[-1])
        year_of_first_dose = (day - (age - 150)) // YEAR
        prevented = np.zeros(len(age))
        for number, year in enumerate(self.programme):
            if year["vaccination"]:
                cohort = year_of_first_dose == number
                efficacy = np.interp(age[cohort], VACCINE_AGES, VACCINES[year["vaccine"]])
                prevented[cohort] = year["vaccination"] * efficacy
        return 1 - self.people.mean(age, prevented)

    def _step(self, days):
        year, people, (then, *past) = self.programme[int(days.mean() // YEAR)], self.people, self.past
        none = np.zeros((2, len(days)))
        r, d = mean_effect(self.nets, days, none)
        c, s = 1 - mean_effect(self.sprays, days, none)
        alphas, mus = biting_and_death(*self.habits, r, d, c, s)
        protected = mean_effect(self.drugs, days, none[0])
        first_risk, last_risk = self._vaccine_risk(days[0]), self._vaccine_risk(days[-1])

        def of_people(t, y):
            risk = first_risk + (last_risk - first_risk) * (t - days[0]) / (days[-1] - days[0])
            risk = risk * (1 - np.interp(t, days, protected) * people.eligible)
            eir, treatment = np.interp(t - 12, then, past[0]), year["treatment"]
            return people.rates(y, eir, risk, treatment, treatment * self.cure_chance)

        usual_capacity = self.capacity * (1 - year["larval"]) / i0(self.strength)

        def of_mosquitoes(t, m):
            early, late, pupae, adults, susceptible, infectious = m.tolist()
            alpha, mu = np.interp(t, days, alphas), np.interp(t, days, mus)
            capacity = usual_capacity * np.exp(self.strength * np.cos(2 * np.pi * (t - self.peak) / YEAR))
            crowding, emerging = (early + late) / capacity, pupae / (2 * 0.643)
            return (
                21.2 * adults - early / 6.64 - 0.0338 * (1 + crowding) * early,
                early / 6.64 - late / 3.72 - 0.0348 * (1 + 13.25 * crowding) * late,
                late / 3.72 - pupae / 0.643 - 0.249 * pupae,
                emerging - mu * adults,
                emerging - (mu + alpha * np.interp(t - 12.5, then, past[1])) * susceptible,
                np.interp(t - 10, then, past[2]) * np.exp(-10 * mu) - mu * infectious,
            )

        span, accuracy = days[[0, -1]], dict(t_eval=days, rtol=1e-4, atol=1e-9)
        y = solve_ivp(of_people, span, self.y, "RK45", **accuracy).y.T
        m = solve_ivp(of_mosquitoes, span, self.m, "LSODA", **accuracy).y
        infected = alphas * np.interp(days - 12.5, then, past[1]) * m[4]
        new = [days, alphas * m[5], [people.infectivity(each) for each in y], infected]
        self.y, self.m = y[-1].copy(), m[:, -1]
        self.past = np.hstack([self.past[:, then > days[0] - 15], new])
