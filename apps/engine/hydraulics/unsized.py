"""What the calculation of a network knows before its pipes have sizes. Sizing works it out once for all its trials."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from apps.engine.study import Network, Study
from apps.engine.study.tree import Positions
from apps.engine.study.zones import Zone, zoning_of

from .conditions import Limits, Media, Medium, limits_of, medium_of
from .drops import Drops, FittingCounts, pressure_drops, resistances, zeta_sums
from .flows import Flows, peak_flows
from .friction import Floats


@dataclass(frozen=True, slots=True)
class ZoneResult:
    zone: Zone
    limits: Limits
    medium: Medium
    fed: int
    """How many appliances it feeds, through later zones too."""
    pipe_volume_m3: float = 0.0
    """Zero until the pipes have sizes."""

    @property
    def supply_mbar(self) -> float:
        return self.zone.supply_mbar


class Unsized:
    """Each array has a value for each segment."""

    def __init__(self, study: Study, network: Network) -> None:
        segments = network.segments
        self.flows = peak_flows(study, network)
        self.zones = tuple(_zones(study, network, self.flows))
        self.length_m = np.array([each.length_m for each in segments], dtype=float)
        self.fittings, self.devices = FittingCounts(segments), resistances(segments)
        self._rise_m = np.array([each.rise_m for each in segments], dtype=float)
        self._resistance = np.zeros(len(segments))
        self._resistance[list(self.devices)] = list(self.devices.values())
        self._medium = _media(self.zones, zoning_of(network).of_segment)
        # Σζ depends on the size only through the meter's connection, which is small or large.
        self._small_up_to = bound = study.rules_in_force["zeta.meter-connection-large-above"]
        self._small_zeta, self._large_zeta = zeta_sums(study, segments, np.array([[bound], [bound + 1]]), self.fittings)

    def zeta(self, nominal: Floats) -> Floats:
        zeta: Floats = np.where(nominal > self._small_up_to, self._large_zeta, self._small_zeta)
        return zeta

    def drops(self, bore_mm: Floats, roughness_mm: Floats, zeta: Floats) -> Drops:
        """The arguments may have several rows, each with a pipe for every segment."""
        return pressure_drops(
            self._medium,
            flow_m3h=self.flows.peak,
            bore_mm=bore_mm,
            roughness_mm=roughness_mm,
            length_m=self.length_m,
            rise_m=self._rise_m,
            zeta=zeta,
            resistance=self._resistance,
        )


def _zones(study: Study, network: Network, flows: Flows) -> Iterator[ZoneResult]:
    zoning = zoning_of(network)
    counts = [len(network.appliances), *(int(flows.served[inlet]) for inlet in zoning.inlets)]
    for zone, fed in zip(zoning.zones, counts, strict=True):
        limits = limits_of(study, network, zone.supply_mbar, fed)
        yield ZoneResult(zone, limits, medium_of(study, network, limits, zone.supply_mbar), fed)


def _media(zones: tuple[ZoneResult, ...], numbers: Positions) -> Medium | Media:
    """The gas in the zones of these numbers."""
    first = zones[0].medium
    if len(zones) == 1:
        return first
    compression, rise = np.array([(each.medium.compression, each.medium.rise_mbar_m) for each in zones]).T
    return Media(first.density_kg_m3, first.viscosity_m2_s, compression[numbers], rise[numbers])
