"""Devices are stored in their segments. The editor shows them as one table, with the segment as a cell."""

from apps.engine.inputs import refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.text import Text, lookalike

from .rows import GONE, ID_TAKEN, Conflict, Row, insert, refuse_too_many, rows_of, segment_name, words

NO_SEGMENT = Text("A device belongs to a segment. Add the segment first.")
UNKNOWN_SEGMENT = Text("There is no segment “{name}”. Type it as “2-3”, or type the node at which it ends.")


def devices_of(network: Row) -> list[tuple[Row, Row]]:
    """Each with its segment."""
    return [(segment, device) for segment in rows_of(network, "segments") for device in rows_of(segment, "devices")]


def segment_of(network: Row, device_id: str) -> Row:
    for segment, device in devices_of(network):
        if device.get("id") == device_id:
            return segment
    raise Conflict(GONE)


def named_segment(network: Row, typed: str) -> Row:
    """By its name or its end node. With nothing typed: the segment of the last device, or else the first."""
    segments = rows_of(network, "segments")
    if not segments:
        raise refusal("no-segment", NO_SEGMENT)
    if not typed.strip():
        return next((each for each in reversed(segments) if each.get("devices")), segments[0])
    for spelling in (str.strip, lambda name: lookalike(name).replace(" ", "").replace("–", "-")):
        sought = spelling(typed)
        fitting = [each for each in segments if sought in (spelling(segment_name(each)), spelling(words(each, "to")))]
        if len(fitting) == 1:
            return fitting[0]
    raise refusal("unknown-segment", UNKNOWN_SEGMENT.format(name=excerpt(typed)))


def add_device(network: Row, segment: Row, device_id: str) -> Row:
    if any(device.get("id") == device_id for _, device in devices_of(network)):
        raise refusal("not-unique", ID_TAKEN.format(id=excerpt(device_id)))
    device = insert(segment, "devices", {"id": device_id})
    refuse_too_many(network)
    return device


def move_device(network: Row, device: Row, typed: str) -> None:
    if typed.strip() and (segment := named_segment(network, typed)) is not segment_of(network, device["id"]):
        remove_devices(network, {device["id"]})
        insert(segment, "devices", device)


def remove_devices(network: Row, ids: set[str]) -> None:
    for segment in [segment for segment, device in devices_of(network) if device.get("id") in ids]:
        segment["devices"] = [device for device in rows_of(segment, "devices") if device.get("id") not in ids]
        if not segment["devices"]:
            del segment["devices"]
