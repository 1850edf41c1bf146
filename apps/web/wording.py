"""Messages that are stored as a key of the catalogue with its values, and worded when they are shown."""

from collections.abc import Mapping
from typing import Any

from apps.engine.text import Language, Text


class Message(Text):
    """A Text that remembers the message and the values that it was made of."""

    __slots__ = ("values", "wording")
    wording: Text
    values: Mapping[str, Any]

    def __init__(self, wording: Text, values: Mapping[str, Any]) -> None:
        def filled(language: Language) -> str:
            words = {name: value[language] if isinstance(value, Text) else value for name, value in values.items()}
            return wording[language] % words if words else wording[language]

        super().__init__(filled("en"), filled("el"))
        object.__setattr__(self, "wording", wording)
        object.__setattr__(self, "values", values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self.en, self.el) == (other.en, other.el)

    __hash__ = Text.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.wording, self.values)


def stored_form(text: Text) -> dict[str, Any] | None:
    """As JSON. None if its key and values would not give the same words, as with a message that has a context."""
    if not isinstance(text, Message):
        return None
    stored = {"key": text.wording.en, "values": {name: _stored_value(value) for name, value in text.values.items()}}
    return stored if text == worded_now(stored) else None


def worded_now(stored: Mapping[str, Any]) -> Text | None:
    """In today's words. None if the catalogue no longer has the message, or it takes other values now."""
    wording = Text(stored["key"])
    values = {name: _value(value) for name, value in stored["values"].items()}
    if wording.el == wording.en:
        return None
    try:
        return Message(wording, values)
    except (KeyError, TypeError, ValueError):
        return None


def _stored_value(value: Any) -> Any:
    if isinstance(value, Text):
        return {"en": value.en, "el": value.el, **(stored_form(value) or {})}
    return value if isinstance(value, int) else str(value)


def _value(stored: Any) -> Any:
    if not isinstance(stored, dict):
        return stored
    return ("key" in stored and worded_now(stored)) or Text(stored["en"], stored["el"])
