"""Which step of a connection may come now, and what each one asks for."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Role, User
from apps.web.language import Words

from .models import Connection, Stage, Step

Kind = Step.Kind
State = Connection.State

STAFF = (Role.REVIEWER, Role.ADMIN)


@dataclass(frozen=True)
class Rule:
    stage: Stage | None
    """It is switched off with this."""
    state: State | None
    """Where it leaves the connection."""
    needs: tuple[str, ...] = ()
    """Fields of the connection, or the step's `note`."""
    takes: tuple[str, ...] = ()
    """Further fields that it may set."""


_METER = ("meter_serial", "meter_size", "meter_mbar")
RULES = {
    Kind.ENQUIRY: Rule(Stage.ENQUIRY, State.ASKED),
    Kind.ANSWER: Rule(Stage.ENQUIRY, State.ANSWERED, ("main_is_live",)),
    Kind.APPLICATION: Rule(Stage.APPLICATION, State.APPLIED, ("consumer", "use"), ("unit", "phone", "email")),
    Kind.CONTRACT: Rule(Stage.CONTRACT, State.CONTRACTED, ("code", "fee", "meter_place")),
    Kind.METER: Rule(Stage.METER, State.METERED, _METER),
    Kind.METER_CHANGE: Rule(Stage.METER, None, (*_METER, "note")),
    Kind.TEMPORARY: Rule(Stage.TEMPORARY, State.TEMPORARY),
    Kind.SUPPLY: Rule(Stage.SUPPLY, State.ON),
    Kind.CUT_OFF: Rule(None, State.OFF, ("note",)),
    Kind.RESTORE: Rule(Stage.SUPPLY, State.ON, ("note",)),
    Kind.CLOSE: Rule(None, State.CLOSED, ("note",)),
}
FIELDS = tuple(dict.fromkeys(name for rule in RULES.values() for name in rule.needs + rule.takes if name != "note"))
PAPERWORK = (Kind.APPLICATION, Kind.CONTRACT, Kind.METER)
"""In their order. Each waits for those before it that the utility keeps here."""
LETS_GAS_IN = (Kind.TEMPORARY, Kind.SUPPLY, Kind.RESTORE)

SWITCHED_OFF = _("The utility does not keep this step in Aerio.")
_DONE = _("That has been done already.")


def done_kinds(connection: Connection) -> set[str]:
    """An imported installation had its contract, meter and gas before Aerio."""
    before = {*PAPERWORK, Kind.SUPPLY} if connection.is_imported else set()
    return {step.kind for step in connection.history} | before


def may_take(user: User | None, kind: Kind) -> bool:
    """No user is the consumer, by their link."""
    if user and user.in_utility:
        return user.has_role(*STAFF)
    return kind in (Kind.ENQUIRY, Kind.APPLICATION) and (not user or user.has_role(Role.ENGINEER, Role.INSTALLER))


def obstacle(connection: Connection, kind: Kind, stages: list[Stage]) -> Words | None:
    """Why this step is out of turn. The documents that gas needs are judged in `grounds`."""
    done, stage = done_kinds(connection), RULES[kind].stage
    if connection.state == State.CLOSED:
        return _("This connection is closed.")
    if stage and stage not in stages:
        return SWITCHED_OFF
    if kind in (Kind.ENQUIRY, Kind.ANSWER):
        return _enquiry_obstacle(connection, kind, done)
    if kind in PAPERWORK:
        return _paperwork_obstacle(connection, kind, done, stages)
    if kind in LETS_GAS_IN:
        return _gas_obstacle(connection, kind, done, stages)
    if kind == Kind.METER_CHANGE:
        return None if Kind.METER in done else _first(Kind.METER)
    if kind == Kind.CUT_OFF:
        return None if connection.has_gas else _("No gas is being supplied, so there is nothing to cut off.")
    return _first(Kind.CUT_OFF) if connection.has_gas else None


def next_steps(user: User | None, connection: Connection, stages: list[Stage]) -> list[Kind]:
    return [kind for kind in Kind if may_take(user, kind) and not obstacle(connection, kind, stages)]


def _enquiry_obstacle(connection: Connection, kind: Kind, done: set[str]) -> Words | None:
    if kind == Kind.ENQUIRY:
        return _("An enquiry can only be the first step.") if done else None
    if Kind.ENQUIRY not in done:
        return _first(Kind.ENQUIRY)
    # A main that was not live may become so, and is then answered for again.
    return _DONE if connection.main_is_live or done - {Kind.ENQUIRY, Kind.ANSWER} else None


def _paperwork_obstacle(connection: Connection, kind: Kind, done: set[str], stages: list[Stage]) -> Words | None:
    if kind in done:
        return _DONE
    if Kind.ENQUIRY in done and Stage.ENQUIRY in stages and not connection.main_is_live:
        unanswered = connection.main_is_live is None
        return _first(Kind.ANSWER) if unanswered else _("The utility answered that the street's main is not live.")
    return _lacking(PAPERWORK[: PAPERWORK.index(kind)], done, stages)


def _gas_obstacle(connection: Connection, kind: Kind, done: set[str], stages: list[Stage]) -> Words | None:
    if connection.state == State.ON or (kind == Kind.TEMPORARY and connection.has_gas):
        return _("Gas is being supplied already.")
    if kind == Kind.RESTORE:
        return None if Kind.SUPPLY in done else _("Only a final supply that was cut off can be restored.")
    if kind == Kind.SUPPLY and Kind.SUPPLY in done:
        return _("This connection has had its final supply. Restore it instead.")
    return _lacking(PAPERWORK, done, stages)


def _lacking(earlier: tuple[Kind, ...], done: set[str], stages: list[Stage]) -> Words | None:
    return next((_first(kind) for kind in earlier if kind not in done and RULES[kind].stage in stages), None)


def _first(kind: Kind) -> str:
    return _("This step must come first: %(step)s.") % {"step": kind.label}
