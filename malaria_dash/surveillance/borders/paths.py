"""Outlines as short SVG paths. A point is kept or dropped in every shape at once, so no gaps open."""

import numpy as np

SIZE, MOST_CHARACTERS = 1000, 400_000
_TOLERANCES = (0.3, 0.45, 0.7, 1, 1.5, 2.2, 3.3, 5, 8)  # in the map's units
_FINE = 1000  # points that agree to this part of a unit are the same point


def drawn(shapes: list[list[np.ndarray]]) -> list[str]:
    """Each shape's rings, in the map's units, as one path."""
    rings = [_closed(np.rint(ring * _FINE).astype(np.int64)) for shape in shapes for ring in shape]
    fine = np.concatenate(rings)
    ends = np.cumsum([len(ring) for ring in rings])
    ids = np.unique(fine[:, 0] * (SIZE * _FINE + 1) + fine[:, 1], return_inverse=True)[1]
    points = fine / _FINE
    weights = _weights(points, ids, _junctions(ids, ends))
    firsts = np.cumsum([0, *map(len, shapes)])
    spans = [slice(end - len(ring), end) for ring, end in zip(rings, ends, strict=True)]
    by_shape = [spans[first : first + len(shape)] for first, shape in zip(firsts, shapes, strict=False)]
    for own in by_shape:
        largest = max(own, key=lambda span: np.ptp(points[span], axis=0).sum())
        weights[ids[largest][_corners(points[largest])]] = np.inf
    whole, weights = np.rint(points).astype(int), weights[ids]
    for tolerance in _TOLERANCES:
        kept = weights > tolerance
        paths = [
            "".join(_ring_path(whole[span][kept[span]]) for span in own) or _speck(whole[own[0].start])
            for own in by_shape
        ]
        if sum(map(len, paths)) <= MOST_CHARACTERS:
            break
    return paths


def _closed(ring: np.ndarray) -> np.ndarray:
    ring = np.vstack([ring, ring[:1]])
    return ring[np.r_[True, (ring[1:] != ring[:-1]).any(axis=1)]]


def _junctions(ids: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """For each distinct point, whether borders meet there or a ring starts."""
    count = ids.max() + 1
    edges = np.delete(np.c_[ids[:-1], ids[1:]], ends[:-1] - 1, axis=0)
    distinct = np.unique(edges.min(axis=1) * count + edges.max(axis=1))
    junctions = np.bincount(np.r_[distinct // count, distinct % count], minlength=count) != 2
    junctions[ids[ends - 1]] = True
    return junctions


def _weights(points: np.ndarray, ids: np.ndarray, junctions: np.ndarray) -> np.ndarray:
    """For each distinct point, the tolerance at which Douglas and Peucker's method drops it.

    Every stretch between kept points is split in the same pass, so the work is a few passes over arrays.
    """
    weights = np.where(junctions[ids], np.inf, 0.0)
    place = points[:, 0] + 1j * points[:, 1]
    undecided = np.flatnonzero(weights == 0)
    while undecided.size:
        kept = np.flatnonzero(weights)
        stretch = np.searchsorted(kept, undecided)
        before, after = kept[stretch - 1], kept[stretch]
        chord, offset = place[after] - place[before], place[undecided] - place[before]
        along = np.clip((offset * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-12), 0, 1)
        distance = np.abs(offset - along * chord)
        starts = np.flatnonzero(np.diff(stretch, prepend=-1))
        sizes = np.diff(starts, append=len(stretch))
        farthest = np.repeat(np.maximum.reduceat(distance, starts), sizes)
        splits = farthest > _TOLERANCES[0]
        # Ties split together: the same from either side of a border, and quick on a staircase.
        chosen = splits & (distance >= farthest - 1e-9)
        weights[undecided[chosen]] = np.minimum(distance, np.minimum(weights[before], weights[after]))[chosen]
        undecided = undecided[splits & ~chosen]
    shared = np.zeros(len(junctions))
    np.maximum.at(shared, ids, weights)
    return shared


def _corners(ring: np.ndarray) -> list[int]:
    """Points that leave the ring an area, however much else is dropped."""
    offsets = ring - ring[0]
    far = int(np.argmax(np.hypot(*offsets.T)))
    side = offsets[:, 0] * offsets[far, 1] - offsets[:, 1] * offsets[far, 0]
    return [far, int(np.argmax(np.abs(side)))]


def _ring_path(ring: np.ndarray) -> str:
    """Empty if it has shrunk to nothing."""
    if len(ring) < 4:
        return ""
    steps = np.diff(ring, axis=0)
    steps = steps[steps.any(axis=1)]
    if not (steps[1:, 0] * steps[:-1, 1] - steps[1:, 1] * steps[:-1, 0]).any():
        return ""
    return f"M{ring[0, 0]} {ring[0, 1]}l{' '.join(map(str, steps[:-1].ravel().tolist()))}z".replace(" -", "-")


def _speck(point: np.ndarray) -> str:
    """For a district smaller than the map's unit."""
    x, y = np.maximum(point - 2, 0)
    return f"M{x} {y}l2 0 0 2-2 0z"
