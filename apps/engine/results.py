"""What `calculate` gives. Figures are unrounded, and keep the order of the study."""

from dataclasses import dataclass
from typing import Any

import msgspec

from .catalogue import Catalogue
from .findings import Finding, Verdict, verdict_of
from .hydraulics.checks import hydraulic_standings
from .hydraulics.network import ApplianceResult, Hydraulics, RegulatorResult, SegmentResult
from .hydraulics.unsized import ZoneResult
from .inputs import Path
from .installation import Inspection
from .installation.flues import chimneys_of
from .rules import BASELINE_VERSION, STANDINGS, regulation_of
from .study import Network, Study
from .text import Language

RESULT_FORMAT = "aerio-result/1"


@dataclass(frozen=True, slots=True)
class NetworkResult:
    network: Network
    hydraulics: Hydraulics
    hydraulics_ok: bool
    findings: tuple[Finding, ...]
    inspection: Inspection

    @property
    def name(self) -> str:
        return self.network.name

    @property
    def catalogue(self) -> Catalogue:
        return self.inspection.of_network.rules.catalogue

    @property
    def segments(self) -> tuple[SegmentResult, ...]:
        return self.hydraulics.segments

    @property
    def appliances(self) -> tuple[ApplianceResult, ...]:
        return self.hydraulics.appliances

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.findings)

    @property
    def ok(self) -> bool:
        return self.verdict != "fail"

    @property
    def meter_size(self) -> str | None:
        return self.inspection.meter_size

    @property
    def regulators(self) -> tuple[RegulatorResult, ...]:
        return self.hydraulics.regulators

    @property
    def zones(self) -> tuple[ZoneResult, ...]:
        return self.hydraulics.zones

    @property
    def worst_zone(self) -> ZoneResult:
        """That of the end, an appliance or a regulator, which uses the greatest share of its limit."""
        worst = self.hydraulics.worst_end
        return self.zones[0] if worst is None else self.hydraulics.zone_at(worst)

    @property
    def limit_mbar(self) -> float:
        return self.worst_zone.limits.total_mbar

    @property
    def known_limit_mbar(self) -> float | None:
        """None where the rule set leaves it open."""
        return self.worst_zone.limits.of("drop-total")

    @property
    def worst_node(self) -> str | None:
        worst = self.hydraulics.worst_end
        return None if worst is None else self.hydraulics.zoning.ends[worst].node

    @property
    def worst_dp_mbar(self) -> float:
        worst = self.hydraulics.worst_end
        return 0.0 if worst is None else float(self.hydraulics.at_ends.total[worst])

    @property
    def worst_path(self) -> list[int]:
        """Positions of the segments from the meter to the worst end."""
        worst = self.hydraulics.worst_end
        return [] if worst is None else self.hydraulics.path_to_end(worst)

    def path_to(self, place: Path) -> list[int]:
        """The segments that lead, within its zone, to an end such as ("regulators", 0)."""
        zoning = self.hydraulics.zoning
        end = int(place[1]) + (len(self.network.appliances) if place[0] == "regulators" else 0)
        return zoning.tree.path_to(int(zoning.end_segment[end]))

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "id": self.network.id,
            "name": self.name,
            "ok": self.ok,
            "verdict": self.verdict,
            "hydraulics_ok": self.hydraulics_ok,
            "budget": "split" if self.worst_zone.limits.split else "total",
            "limit_mbar": self.known_limit_mbar,
            "worst_node": self.worst_node,
            "worst_dp_mbar": self.worst_dp_mbar,
            "pipe_volume_m3": self.hydraulics.pipe_volume_m3,
            "peak_flow_m3h": self.inspection.peak_m3h,
            "meter_size": self.meter_size,
            "segments": msgspec.to_builtins(list(self.segments)),
            "appliances": msgspec.to_builtins(list(self.appliances)),
            "regulators": msgspec.to_builtins(list(self.regulators)),
            "rooms": [room.to_dict() for room in self.inspection.of_rooms],
            "chimneys": chimneys_of(self.network),
            "findings": [finding.to_dict(language) for finding in self.findings],
        }


@dataclass(frozen=True, slots=True)
class Result:
    study: Study
    networks: tuple[NetworkResult, ...]

    @property
    def verdict(self) -> Verdict:
        return verdict_of(finding for network in self.networks for finding in network.findings)

    @property
    def ok(self) -> bool:
        return self.verdict != "fail"

    @property
    def hydraulics_ok(self) -> bool:
        return all(network.hydraulics_ok for network in self.networks)

    @property
    def standings(self) -> list[str]:
        """Of the values and rules on which the result rests, from the firmest."""
        used: set[str] = set()
        for each in self.networks:
            used |= hydraulic_standings(self.study, each.network, each.hydraulics) | each.inspection.standings
        return [standing for standing in STANDINGS if standing in used]

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "format": RESULT_FORMAT,
            "ok": self.ok,
            "verdict": self.verdict,
            "rules": self.study.rules,
            "regulation": regulation_of(self.study.rules_in_force)[language],
            "baseline": BASELINE_VERSION,
            "standings": self.standings,
            "networks": [network.to_dict(language) for network in self.networks],
        }
