"""A maker's figures hold for one model, and must not pass to another that takes its place."""

from typing import Any

from apps.engine.text import lookalike


def is_another_model(planned: str | None, now: str | None) -> bool:
    """Whatever the case, accents and spaces. An appliance that had no name may be any model."""
    return bool(planned) and lookalike(now or "").replace(" ", "") != lookalike(planned or "").replace(" ", "")


def forget_flue_limit(appliance: dict[str, Any]) -> None:
    """Of a draft's row, which may hold anything."""
    placement = appliance.get("placement")
    if isinstance(placement, dict) and isinstance(flue := placement.get("flue"), dict):
        flue.pop("max_length_m", None)
