"""Importing a utility's existing installations from a sheet."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Annotated
from uuid import UUID

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.engine.inputs import Fault, Record, described
from apps.engine.inputs.faults import at_most, excerpt
from apps.engine.text import Text, fold
from apps.projects.rules import current_rules
from apps.sheets import Dialogue, read_records
from apps.web.refusals import Refused

from .acts import NOT_A_NUMBER
from .imported_checks import new_check
from .models import Connection, ImportedCheck, key_of

MAX_INSTALLATIONS = 100_000
_BATCH = 900

NOT_A_DAY = Text("“{value}” is not a date. Write day/month/year, such as 31/12/2024.")
NO_SUCH_DAY = Text("A past check cannot be in the future, or before 1950.")
TWICE = Text("“{value}” is in row {row} too.")
CODE_ELSEWHERE = Text("The code “{value}” is in use at {address}.")
METER_ELSEWHERE = Text("The meter “{value}” is set at {address}.")
ROUNDED = Text("Excel has rounded “{value}”. Format the column as text, and export it again.")

_ISO = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)([ T][\d:.]+)?")
_DAY_FIRST = re.compile(r"(?P<day>\d\d?)[/.-](?P<month>\d\d?)[/.-](?P<year>\d{4}|\d\d)( [\d:]+)?")
_EXPONENT = re.compile(r"\d[.,]\d+[eE]\+\d+")


class Installation(Record, frozen=True, kw_only=True):
    connection_code: Annotated[str, described(Text("Connection code"), min_length=1, max_length=60)]
    address: Annotated[str, described(Text("Address"), min_length=1, max_length=200)]
    postcode: Annotated[str, described(Text("Postcode"), max_length=20)] = ""
    city: Annotated[str, described(Text("City"), max_length=200)] = ""
    unit: Annotated[str, described(Text("Floor or flat"), max_length=200)] = ""
    consumer: Annotated[str, described(Text("Consumer"), max_length=200)] = ""
    phone: Annotated[str, described(Text("Telephone"), max_length=40)] = ""
    meter_serial: Annotated[str, described(Text("Meter's serial number"), max_length=60)] = ""
    last_maintenance: Annotated[str, described(Text("Last maintenance"), max_length=40)] = ""
    last_retest: Annotated[str, described(Text("Last tightness test"), max_length=40)] = ""


_DAYS = tuple(f"last_{kind}" for kind in ImportedCheck.Kind.values)


@dataclass(frozen=True)
class Plan:
    new: list[Installation]
    known: int
    """Those whose code the utility has already, at the same address. They stay as they are."""
    notes: tuple[Text, ...]


def plan_import(utility: Organisation, content: bytes, dialogue: Dialogue) -> Plan:
    """Changes nothing. Raises InputError with every fault of the file."""
    read = read_records(Installation, content, most_rows=MAX_INSTALLATIONS, dialogue=dialogue, dates=_DAYS)
    rows, known = read.records, set[int]()
    numbers = [line.number for line in read.lines]
    faults = at_most(each for found in (_own_faults(rows, numbers), _clashes(utility, rows, known)) for each in found)
    if faults:
        raise read.locate(each for each in faults if each.path)
    return Plan([row for at, row in enumerate(rows) if at not in known], len(known), read.notes)


def add_installations(
    utility: Organisation, rows: Sequence[Installation], job_id: UUID, progress: Callable[[float], None]
) -> None:
    """Each batch commits by itself, so that the site goes on meanwhile. A run that is cut short can be repeated."""
    rules, today = current_rules(utility.pk), timezone.localdate()
    intervals = {kind: months for kind in ImportedCheck.Kind.values if (months := int(rules[f"{kind}_months"]))}
    for start in range(0, len(rows), _BATCH):
        progress(start / len(rows))
        batch = rows[start : start + _BATCH]
        connections = [_connection(utility, row, job_id) for row in batch]
        checks = [
            new_check(connection, kind, months, _day(getattr(row, f"last_{kind}"), today), today)
            for connection, row in zip(connections, batch, strict=True)
            for kind, months in intervals.items()
        ]
        try:
            with transaction.atomic():
                Connection.objects.bulk_create(connections)
                ImportedCheck.objects.bulk_create(checks)
        except IntegrityError:
            wording = _("A code or a meter of the file came into use during the import. Import it again for the rest.")
            raise Refused(wording, "stale") from None


def _connection(utility: Organisation, row: Installation, job_id: UUID) -> Connection:
    same = ("address", "postcode", "city", "unit", "consumer", "phone", "meter_serial")
    connection = Connection(
        utility_id=utility.pk,
        code=row.connection_code,
        state=Connection.State.ON,
        import_job=job_id,
        **{name: getattr(row, name) for name in same},
    )
    connection.set_keys()
    return connection


def _day(typed: str, today: date) -> date | None:
    if found := _ISO.fullmatch(typed) or _DAY_FIRST.fullmatch(typed):
        year = int(found["year"])
        if len(found["year"]) == 2:
            year += 2000 if year <= today.year % 100 else 1900
        with suppress(ValueError):
            return date(year, int(found["month"]), int(found["day"]))
    return None


def _own_faults(rows: Sequence[Installation], numbers: Sequence[int]) -> Iterator[Fault]:
    today, seen = timezone.localdate(), dict[tuple[str, str], int]()
    for at, row in enumerate(rows):
        for name in _DAYS:
            if (typed := getattr(row, name)) and typed not in ("-", "–", "—"):
                if (day := _day(typed, today)) is None:
                    yield Fault("date", (at, name), NOT_A_DAY.format(value=excerpt(typed)))
                elif not date(1950, 1, 1) <= day <= today:
                    yield Fault("out-of-range", (at, name), NO_SUCH_DAY)
        for name in ("connection_code", "meter_serial"):
            typed = getattr(row, name)
            if not (key := key_of(typed)):
                if name == "connection_code":
                    yield Fault("invalid", (at, name), NOT_A_NUMBER)
            elif _EXPONENT.fullmatch(typed):
                yield Fault("rounded", (at, name), ROUNDED.format(value=typed))
            elif (first := seen.setdefault((name, key), at)) != at:
                yield Fault("repeated", (at, name), TWICE.format(value=typed, row=str(numbers[first])))


def _clashes(utility: Organisation, rows: Sequence[Installation], known: set[int]) -> Iterator[Fault]:
    """With what the utility has. Adds to `known` the positions of the rows that it has already."""
    own = Connection.objects.filter(utility=utility).order_by()
    for start in range(0, len(rows), _BATCH):
        batch = rows[start : start + _BATCH]
        codes, meters = [key_of(row.connection_code) for row in batch], [key_of(row.meter_serial) for row in batch]
        by_code = dict(own.exclude(code_key="").filter(code_key__in=codes).values_list("code_key", "address"))
        by_meter = dict(own.exclude(meter_key="").filter(meter_key__in=meters).values_list("meter_key", "address"))
        for at, (row, code, meter) in enumerate(zip(batch, codes, meters, strict=True), start):
            if code in by_code and fold(by_code[code]) == fold(row.address):
                known.add(at)
            elif code in by_code:
                cause = CODE_ELSEWHERE.format(value=row.connection_code, address=by_code[code])
                yield Fault("code-in-use", (at, "connection_code"), cause)
            elif meter in by_meter:
                cause = METER_ELSEWHERE.format(value=row.meter_serial, address=by_meter[meter])
                yield Fault("meter-in-use", (at, "meter_serial"), cause)
