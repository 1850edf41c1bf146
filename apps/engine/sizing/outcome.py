"""What `size` gives. Money is unrounded; money and weight count every copy of a network."""

import copy
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any

from msgspec.structs import replace

from apps.engine.calculation import calculate
from apps.engine.catalogue import EXISTING
from apps.engine.findings import Finding
from apps.engine.hydraulics.checks import broken_limits
from apps.engine.hydraulics.network import Hydraulics, solve_network
from apps.engine.hydraulics.unsized import Unsized
from apps.engine.prices import PriceList
from apps.engine.study import Network, Segment, Study
from apps.engine.study.equipment import WITH_LOSS
from apps.engine.text import Language, Text

from .choices import is_locked
from .options import Options
from .wording import DEVICE_RESIZED


@dataclass(frozen=True)
class Design:
    """A network with one set of sizes. A figure is None where a segment lacks the size or the price for it."""

    study: Study
    network: Network
    prices: PriceList
    unsized: Unsized | None = field(default=None, compare=False, repr=False)
    """Where it is known already."""

    @cached_property
    def is_sized(self) -> bool:
        return all(segment.size or segment.pipe == EXISTING for segment in self.network.segments)

    @cached_property
    def hydraulics(self) -> Hydraulics | None:
        return solve_network(self.study, self.network, self.unsized) if self.is_sized else None

    @cached_property
    def cost(self) -> Decimal | None:
        """A locked segment with no price counts as nothing: it is the same in every sizing."""
        segments = self.network.segments
        cost = self.prices.cost_of([each for each in segments if not is_locked(each)])
        locked = sum(self.cost_of(each) or 0 for each in segments if is_locked(each))
        return None if cost is None else cost * self.network.copies + locked

    def cost_of(self, segment: Segment) -> Decimal | None:
        cost = self.prices.segment_cost(segment)
        return Decimal(0) if cost is None and is_locked(segment) else cost and cost * self.network.copies

    @cached_property
    def weight_kg(self) -> float | None:
        if not self.is_sized:
            return None
        sizes = self.study.catalogue.sizes
        weights = (each.length_m * sizes[each.pipe][each.size].kg_m for each in self.network.segments if each.size)
        return self.network.copies * math.fsum(weights)

    def to_dict(self) -> dict[str, Any]:
        figures: dict[str, Any] = {"hydraulics_ok": None, "worst_dp_mbar": None, "worst_path": []}
        if hydraulics := self.hydraulics:
            figures["hydraulics_ok"] = not any(broken_limits(self.network, hydraulics))
        if hydraulics and (worst := hydraulics.worst_end) is not None:
            # The drop counts from the start of its zone, so the path does too.
            path = hydraulics.zoning.tree.path_to(int(hydraulics.zoning.end_segment[worst]))
            nodes = [self.network.segments[index].to for index in path]
            figures["worst_dp_mbar"] = float(hydraulics.at_ends.total[worst])
            figures["worst_path"] = [hydraulics.zone_at(worst).zone.node, *nodes]
        return {"cost": _number(self.cost), "weight_kg": self.weight_kg, **figures}


@dataclass(frozen=True)
class NetworkSizing:
    position: int
    """In the study's list of networks."""
    before: Design
    after: Design
    """The same as `before` when no sizing passes."""
    limit_mbar: float
    """Of the zone in which the worst end lies."""
    obstacles: tuple[Finding, ...] = ()
    remedies: tuple[Text, ...] = ()
    limit_is_known: bool = True

    @property
    def name(self) -> str:
        return self.before.network.name

    @property
    def ok(self) -> bool:
        return not self.obstacles

    @cached_property
    def changes(self) -> list[tuple[int, Segment, Segment]]:
        """The position of each segment whose size changes, with the segment before and after."""
        pairs = enumerate(zip(self.before.network.segments, self.after.network.segments, strict=True))
        return [(index, old, new) for index, (old, new) in pairs if old.size != new.size]

    @cached_property
    def cautions(self) -> list[Finding]:
        """What sizing does not answer for: a broken rule, an unconfirmed value under the drops, or a device's size."""
        if not self.ok:
            return []
        findings = calculate(replace(self.after.study, networks=(self.after.network,))).networks[0].findings
        broken = [each for each in findings if each.severity == "error" or each.rule == "unconfirmed"]
        return [*broken, *self._resized_devices()]

    def _resized_devices(self) -> Iterator[Finding]:
        for index, _, segment in self.changes:
            if any(device.kind in WITH_LOSS for device in segment.devices):
                yield Finding("device-resized", "warning", DEVICE_RESIZED, segment.name, ("segments", index))

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        network = self.before.network
        return {
            "position": self.position,
            "id": network.id,
            "name": self.name,
            "copies": network.copies,
            "ok": self.ok,
            "limit_mbar": self.limit_mbar if self.limit_is_known else None,
            "zones": len(network.regulators) + 1,
            "before": self.before.to_dict(),
            "after": self.after.to_dict(),
            "changes": [
                {
                    "position": index,
                    "id": old.id,
                    "from": old.from_,
                    "to": old.to,
                    "length_m": old.length_m,
                    "size_before": old.size,
                    "size": new.size,
                    "cost_before": _number(self.before.cost_of(old)),
                    "cost": _number(self.after.cost_of(new)),
                }
                for index, old, new in self.changes
            ],
            "unpriced": [each.name for each in network.segments if each.locked and self._is_unpriced(each)],
            "cautions": [caution.to_dict(language) for caution in self.cautions],
            "obstacles": [obstacle.to_dict(language) for obstacle in self.obstacles],
            "remedies": [remedy[language] for remedy in self.remedies],
        }

    def _is_unpriced(self, segment: Segment) -> bool:
        return self.before.prices.segment_cost(segment) is None


@dataclass(frozen=True)
class Sizing:
    """Its totals cover the networks for which a sizing passes."""

    study: Study
    options: Options
    networks: tuple[NetworkSizing, ...]

    @property
    def ok(self) -> bool:
        return all(network.ok for network in self.networks)

    @property
    def sized(self) -> list[NetworkSizing]:
        return [network for network in self.networks if network.ok]

    @property
    def cost(self) -> Decimal:
        return _total(network.after.cost for network in self.sized) or Decimal(0)

    @property
    def savings(self) -> Decimal | None:
        """Negative if the pipes had to grow; None if the study had a segment with no size or no price."""
        before = _total(network.before.cost for network in self.sized)
        return None if before is None else before - self.cost

    @property
    def weight_kg(self) -> float:
        return math.fsum(network.after.weight_kg or 0 for network in self.sized)

    @property
    def savings_kg(self) -> float | None:
        if not all(network.before.is_sized for network in self.sized):
            return None
        return math.fsum(network.before.weight_kg or 0 for network in self.sized) - self.weight_kg

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "ok": self.ok,
            "margin_percent": self.options.margin_percent,
            "min_dn": self.options.min_dn,
            "cost": float(self.cost),
            "savings": _number(self.savings),
            "weight_kg": self.weight_kg,
            "savings_kg": self.savings_kg,
            "networks": [network.to_dict(language) for network in self.networks],
        }

    def applied_to(self, document: dict[str, Any]) -> dict[str, Any]:
        """The document that the study was read from, with the new sizes and all else as its author wrote it."""
        changed = copy.deepcopy(document)
        for network in self.networks:
            for index, _, segment in network.changes:
                changed["networks"][network.position]["segments"][index]["size"] = segment.size
        return changed


def _total(amounts: Iterable[Decimal | None]) -> Decimal | None:
    total = Decimal(0)
    for amount in amounts:
        if amount is None:
            return None
        total += amount
    return total


def _number(amount: Decimal | None) -> float | None:
    return None if amount is None else float(amount)
