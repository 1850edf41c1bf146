"""The pressure drop of a segment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from apps.engine.constants import PA_PER_MBAR
from apps.engine.study import Segment, Study
from apps.engine.study.equipment import WITH_LOSS

from .conditions import Media, Medium
from .friction import Floats, friction_factor


@dataclass(frozen=True, slots=True)
class Drops:
    velocity_ms: Floats
    reynolds: Floats
    friction_factor: Floats
    gradient_mbar_m: Floats
    friction_mbar: Floats
    fittings_mbar: Floats
    rise_mbar: Floats
    total_mbar: Floats
    devices_mbar: Floats = field(default_factory=lambda: np.zeros(()))


def pressure_drops(
    medium: Medium | Media,
    *,
    flow_m3h: ArrayLike,
    bore_mm: ArrayLike,
    roughness_mm: ArrayLike,
    length_m: ArrayLike,
    rise_m: ArrayLike,
    zeta: ArrayLike,
    resistance: ArrayLike = 0.0,
) -> Drops:
    """Δp = (λ L / d + Σζ) ρ u² / (2 s) + Δp_H + k ρ Q² / s, for arrays that broadcast together.

    k is the sum of `Device.resistance` over the segment's devices.
    """
    bore = np.divide(bore_mm, 1000)
    velocity = np.divide(flow_m3h, 3600) / (math.pi / 4 * bore * bore)
    reynolds = velocity * bore / medium.viscosity_m2_s
    factor = friction_factor(reynolds, np.divide(roughness_mm, bore_mm))
    dynamic_mbar = medium.density_kg_m3 * velocity * velocity / (2 * medium.compression * PA_PER_MBAR)
    gradient = factor / bore * dynamic_mbar
    friction, fittings = np.multiply(gradient, length_m), np.multiply(zeta, dynamic_mbar)
    rise = np.multiply(medium.rise_mbar_m, rise_m) + 0.0  # Adding zero turns −0.0 into 0.0.
    devices = device_drop(medium, flow_m3h, resistance)
    total = friction + fittings + rise + devices
    return Drops(velocity / medium.compression, reynolds, factor, gradient, friction, fittings, rise, total, devices)


def device_drop(medium: Medium | Media, flow_m3h: ArrayLike, resistance: ArrayLike) -> Floats:
    drop: Floats = np.multiply(np.square(flow_m3h), resistance) * (medium.density_kg_m3 / medium.compression)
    return drop


def zeta_of(resistance: float, bore_mm: float) -> float:
    """The ζ of a fitting that loses as much as a device of this resistance, in this bore."""
    return resistance * 2 * PA_PER_MBAR * (3600 * math.pi / 4 * (bore_mm / 1000) ** 2) ** 2


def device_drops(medium: Medium, segment: Segment, flow_m3h: float) -> list[float | None]:
    """The loss of each of a segment's devices; None where it has one that is not known."""
    return [
        None
        if device.resistance is None and device.kind in WITH_LOSS
        else float(device_drop(medium, flow_m3h, device.resistance or 0.0))
        for device in segment.devices
    ]


def resistances(segments: Sequence[Segment]) -> dict[int, float]:
    """k of each segment that has devices."""
    fitted = [(index, segment.devices) for index, segment in enumerate(segments) if segment.devices]
    return {index: math.fsum(each.resistance or 0.0 for each in devices) for index, devices in fitted}


def fitting_zeta(study: Study, fitting: str, nominal: float) -> float:
    rules = study.rules_in_force
    large = fitting == "meter-connection" and nominal > rules["zeta.meter-connection-large-above"]
    listed = rules["zeta.meter-connection-large" if large else f"zeta.{fitting}"]
    return study.fitting_zeta.get(fitting, listed)


class FittingCounts:
    """The fittings of some segments as one flat list, so that a sum over them is a few array operations."""

    def __init__(self, segments: Sequence[Segment]) -> None:
        fittings = [segment.fittings for segment in segments]
        self.names = sorted(set().union(*fittings))
        numbers = {name: number for number, name in enumerate(self.names)}
        self._kinds = np.fromiter(map(numbers.__getitem__, chain.from_iterable(fittings)), np.intp)
        self._counts = np.fromiter(chain.from_iterable(map(dict.values, fittings)), float)
        self._segments, self._size = np.arange(len(fittings)).repeat(list(map(len, fittings))), len(fittings)

    def sums(self, each: list[float]) -> Floats:
        """For each segment, from a value for each of `names`."""
        return np.bincount(self._segments, self._counts * np.array(each)[self._kinds], self._size).astype(float)

    def table(self) -> Floats:
        """A row for each segment, and a column for each of `names`."""
        table = np.zeros((self._size, len(self.names)))
        table[self._segments, self._kinds] = self._counts
        return table


def zeta_sums(
    study: Study, segments: Sequence[Segment], nominals: Floats, fittings: FittingCounts | None = None
) -> Floats:
    """Σζ of each segment at its nominal size. `nominals` may have several rows, each with a size for every segment."""
    fittings, bound = fittings or FittingCounts(segments), study.rules_in_force["zeta.meter-connection-large-above"]
    small, large = (
        fittings.sums([fitting_zeta(study, name, dn) for name in fittings.names]) for dn in (bound, bound + 1)
    )
    further = np.array([segment.zeta for segment in segments])
    # Rounding takes out the noise that would make the sum depend on the order of the fittings.
    sums: Floats = (np.where(nominals > bound, large, small) + further).round(10)
    return sums
