"""The first firm's catalogue: the made-up models of the typical jobs, at made-up prices."""

from typing import Any

from apps.accounts.models import User
from apps.editor.listings import APPLIANCES, DEVICES, REGULATORS, Listing, add_entry
from apps.engine.typical_jobs import job_example

_JOBS = ("flat", "boiler-room", "restaurant", "hotel")


def add_catalogue(owner: User) -> None:
    for network in (each for job in _JOBS for each in job_example(job)["networks"]):
        for appliance in network["appliances"]:
            _list(owner, APPLIANCES, appliance, 200 + 40 * appliance["power_kw"])
        for device in (each for segment in network["segments"] for each in segment.get("devices", ())):
            _list(owner, DEVICES, device, 60 + 3 * device.get("kv", 30))
        for regulator in network.get("regulators", ()):
            _list(owner, REGULATORS, regulator, 320)


def _list(owner: User, listing: Listing, row: dict[str, Any], price: float) -> None:
    if "name" in row:
        add_entry(owner, listing, {key: row.get(key) for key in ("name", *listing.model.FIGURES)} | {"price": price})
