"""Random numbers for compiled code. `random` is the generator's state, four unsigned 64-bit words."""

import math

import numpy as np

from malaria_dash.simulation.jit import inlined, rarely, subroutine

U64 = np.uint64
SMALL_MEAN = 10.0  # Hörmann's rejection methods hold from here; below it, the chances are added up in turn
LAYERS, TAIL, LAYER_AREA = 256, 7.69711747013104972, 3.949659822581572e-3  # Marsaglia and Tsang's ziggurat


def _ziggurat_edges() -> np.ndarray:
    """The widths of layers of equal area under exp(−x), from the base upwards."""
    edges = [LAYER_AREA * math.exp(TAIL), TAIL]
    while len(edges) < LAYERS:
        edges.append(-math.log(LAYER_AREA / edges[-1] + math.exp(-edges[-1])))
    return np.array([*edges, 0.0])


EDGES = _ziggurat_edges()
HEIGHTS = np.exp(-EDGES)


def starting_states(seed: int, runs: int) -> np.ndarray:
    """A generator for each run. A run's own does not depend on how many there are."""
    return np.random.PCG64(seed).random_raw((runs, 4))


@inlined
def _bits(random: np.ndarray) -> np.uint64:
    """Blackman and Vigna's xoshiro256++."""
    a, b, c, d = random[0], random[1], random[2], random[3]
    result = (((a + d) << U64(23)) | ((a + d) >> U64(41))) + a
    c, d = c ^ a, d ^ b
    random[0], random[1] = a ^ d, b ^ c
    random[2], random[3] = c ^ (b << U64(17)), (d << U64(45)) | (d >> U64(19))
    return result


@inlined
def _fraction(bits: np.uint64) -> float:
    return np.int64(bits >> U64(11)) * 2.0**-53


@inlined
def uniform(random: np.ndarray) -> float:
    """From 0, and below 1."""
    return _fraction(_bits(random))


@inlined
def exponential(random: np.ndarray) -> float:
    """With a mean of 1."""
    passed = 0.0
    while True:
        bits = _bits(random)
        layer = bits & U64(LAYERS - 1)
        above = layer + U64(1)
        x = _fraction(bits) * EDGES[layer]
        if not rarely(x >= EDGES[above]):
            return passed + x
        if layer == 0:
            passed += TAIL  # the tail has the shape of the whole
        elif HEIGHTS[layer] + uniform(random) * (HEIGHTS[above] - HEIGHTS[layer]) < math.exp(-x):
            return passed + x


@subroutine
def _log_poisson(count: float, mean: float) -> float:
    """By Stirling's series, arranged so that nothing cancels when the mean is in the billions."""
    if count < SMALL_MEAN:
        return count * math.log(mean) - mean - math.lgamma(count + 1)
    excess = count - mean
    correction = (1 / 12 - 1 / (360 * count * count)) / count
    return excess - count * math.log1p(excess / mean) - 0.5 * math.log(2 * math.pi * count) - correction


@subroutine
def poisson(random: np.ndarray, mean: float) -> float:
    """Large means by Hörmann, The transformed rejection method for generating Poisson random variables."""
    if mean < SMALL_MEAN:
        count, chance = 0.0, math.exp(-mean)
        left = uniform(random) - chance
        while left >= 0 and chance > 0:
            count += 1
            chance *= mean / count
            left -= chance
        return count
    b = 0.931 + 2.53 * math.sqrt(mean)
    a = -0.059 + 0.02483 * b
    while True:
        u, v = uniform(random) - 0.5, uniform(random)
        margin = 0.5 - abs(u)
        count = np.floor((2 * a / margin + b) * u + mean + 0.43)
        if margin >= 0.07 and v <= 0.9277 - 3.6224 / (b - 2):
            return count
        if count >= 0 and (margin >= 0.013 or v <= margin):
            hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b)
            if math.log(v * hat) <= _log_poisson(count, mean):
                return count


@subroutine
def binomial(random: np.ndarray, trials: float, chance: float) -> float:
    rarer = min(chance, 1 - chance)
    if trials * rarer < SMALL_MEAN:
        count = _small_binomial(random, trials, rarer)
    else:
        count = _large_binomial(random, trials, rarer)
    return count if chance <= 0.5 else trials - count


@inlined
def _small_binomial(random: np.ndarray, trials: float, chance: float) -> float:
    count, left = 0.0, uniform(random)
    if left < 1 - trials * chance:  # the chance of none is at least this, so no logarithm is needed
        return count
    term, odds = math.exp(trials * math.log1p(-chance)), chance / (1 - chance)
    left -= term
    while left >= 0 and term > 0 and count < trials:
        count += 1
        term *= odds * (trials - count + 1) / count
        left -= term
    return count


@inlined
def _large_binomial(random: np.ndarray, trials: float, chance: float) -> float:
    """Hörmann, The generation of binomial random variates."""
    mean = trials * chance
    spread = math.sqrt(mean * (1 - chance))
    b = 1.15 + 2.53 * spread
    a = -0.0873 + 0.0248 * b + 0.01 * chance
    while True:
        u, v = uniform(random) - 0.5, uniform(random)
        margin = 0.5 - abs(u)
        count = np.floor((2 * a / margin + b) * u + mean + 0.5)
        if margin >= 0.07 and v <= 0.92 - 4.2 / b:
            return count
        if 0 <= count <= trials:
            # A binomial chance is in proportion to two Poisson ones, of the successes and of the failures.
            mode = np.floor(mean + chance)
            successes = _log_poisson(count, mean) - _log_poisson(mode, mean)
            failures = _log_poisson(trials - count, trials - mean) - _log_poisson(
                trials - mode, trials - mean
            )
            if math.log(v * (2.83 + 5.1 / b) * spread / (a / (margin * margin) + b)) <= successes + failures:
                return count
