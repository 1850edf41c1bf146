"""A hash of what is built, by which tests outlive a revision that leaves their network alone."""

import hashlib
from functools import cache
from typing import Any

import msgspec
from msgspec.structs import replace

from apps.engine.inputs import Record
from apps.engine.inputs.field_types import FieldType, field_type
from apps.engine.study import Network, Segment, Study
from apps.engine.study.cases import facts_of
from apps.engine.study.joints import joints_of, usual_joints


def fingerprint(network: Network) -> str:
    """Equal for networks that are built alike.

    Fingerprints are stored, so the first three parts never change. A later field joins in by carrying `BUILT`, and
    counts only where it is given: a network without it keeps the fingerprint that it had.
    """
    segments = {
        each.to: (each.from_, each.length_m, each.rise_m, each.pipe, each.size, each.bore_mm, _fitted(each))
        for each in network.segments
    }
    appliances = sorted(_json((a.node, a.kind, a.flow_m3h, a.power_kw, a.flue_type)) for a in network.appliances)
    rows: list[tuple[str, Record]] = [("", network), *((each.to, each) for each in network.segments)]
    rows += [(each.node, each) for each in network.appliances]
    later = sorted(_json((node, *part)) for node, row in rows for part in _declared(row))
    parts = [network.supply_mbar, segments, appliances, *([later] if later else [])]
    return hashlib.sha256(_json(parts).encode()).hexdigest()


def with_usual_joints(study: Study, network: Network) -> Network:
    """Each segment with the joints that the installation facts give it, so that the fingerprint covers them."""
    facts = facts_of(study, network)

    def joined(segment: Segment) -> Segment:
        joints = joints_of(segment, usual_joints(facts, segment.pipe), study.catalogue)
        # What a material has in any case, such as PE its fused joints, says nothing new.
        implied = joints_of(replace(segment, joints=None), None, study.catalogue)
        return replace(segment, joints=None if joints == implied else joints)

    return replace(network, segments=tuple(map(joined, network.segments)))


def _declared(row: Record) -> list[tuple[str, Any]]:
    values = ((field, getattr(row, field.attribute)) for field in _built_fields(type(row)))
    return [(field.name, _comparable(value)) for field, value in values if value != field.default]


@cache
def _built_fields(record: type) -> tuple[FieldType, ...]:
    return tuple(field for field in field_type(record).fields if field.extra.get("built"))


def _comparable(value: Any) -> Any:
    """Neither the ids of a list's rows nor their order count."""
    if isinstance(value, Record):
        return {name: each for name, each in value.to_dict().items() if name != "id"}
    return sorted(_json(_comparable(each)) for each in value) if isinstance(value, tuple) else value


def _fitted(segment: Segment) -> dict[str, int]:
    return {fitting: count for fitting, count in segment.fittings.items() if count}


def _json(value: Any) -> str:
    return msgspec.json.encode(value, order="sorted").decode()
