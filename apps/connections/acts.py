"""Opening a connection, and taking its steps."""

from collections.abc import Collection
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import mail, notify, record
from apps.accounts.members import stored_address
from apps.accounts.models import Admission, Organisation, Role, User
from apps.certificates.building import require_building
from apps.certificates.testing import day_since
from apps.engine.inputs import Fault, InputError, refusal
from apps.engine.inputs.reader import MISSING
from apps.engine.text import Text
from apps.events.feed import set_subject
from apps.permits.danger import DANGER, in_danger
from apps.projects.drafts import index_for_search, lock, require_writer
from apps.projects.models import Property
from apps.reviews.models import approved_submission
from apps.web.language import Words, as_language, current_language, in_both
from apps.web.refusals import Refused

from .grounds import grounds_for
from .links import connection_by_link, link_path
from .models import Connection, Practice, Stage, Step, key_of, stages_of
from .order import LETS_GAS_IN, PAPERWORK, RULES, STAFF, Kind, State, may_take, obstacle

NOT_OF_THIS_STEP = Text("This step does not take this field.")
NOT_A_NUMBER = Text("It must hold letters or digits.")
TOO_SHORT = Text("Give the reason in a few words.")
NO_SUCH_CONNECTION = Text("This utility has no such connection.")


@transaction.atomic
def enquire(utility: Organisation, note: str = "", **details: Any) -> Connection:
    """Anyone may. It always opens a new connection, so that it tells nothing of those that exist."""
    connection = _open(utility, language=current_language(), **details)
    take_step(None, connection, Kind.ENQUIRY, note=note)
    return connection


@transaction.atomic
def open_connection(user: User, **details: Any) -> Connection:
    """At the utility's counter, where the consumer needs no enquiry."""
    user.require_role(*STAFF)
    connection = _open(user.organisation, **details)
    _tell(user, connection, "opened", _("Opened the connection %(reference)s."))
    return connection


@transaction.atomic
def connect_property(user: User, row: Property, existing: str = "") -> Connection:
    """Ties a property to the connection that it has, or opens one for it.

    A firm names the existing one by the consumer's link, since a code can be guessed. The utility may use its code.
    """
    project = row.project
    lock(project)
    utility = _utility_of(user, row)
    if Connection.objects.filter(property=row).exclude(state=State.CLOSED).exists():
        raise Refused(_("This property has a connection already."), "exists")
    Connection.objects.filter(property=row).update(property=None)
    if existing.strip():
        connection = _existing(user, utility, existing)
        if user.in_firm and connection.firm_id not in (None, project.firm_id):
            connection.link_serial += 1  # The firm before has seen the link.
        connection.property, connection.firm = row, project.firm
        connection.save()
        _fill_in_property(connection, "consumer", "phone", "email", "use")
    else:
        connection = _open(utility, firm=project.firm, property=row, **_details(user, row))
    _tell(user, connection, "tied", _("Tied the connection %(reference)s to a property of the study."))
    if user.in_firm and not existing.strip() and Stage.APPLICATION in stages_of(utility.pk):
        if not (row.consumer and row.use):
            raise Refused(_("First give this property's consumer and use, under Properties."), "incomplete")
        take_step(user, connection, Kind.APPLICATION, consumer=row.consumer, use=row.use)
    return connection


@transaction.atomic
def untie(user: User, connection: Connection) -> None:
    """For a connection that was tied to the wrong property."""
    _require_party(user, connection)
    user.require_role(*STAFF)
    _lock(connection)
    if connection.property is None:
        raise Refused(_("That has been done already."))
    if connection.has_gas and (not connection.is_imported or any(step.document_id for step in connection.history)):
        raise Refused(_("Gas was let in on this property's documents. Cut it off first."), "out-of-turn")
    if in_danger([connection.property.pk]):  # Untied, an imported one could be restored on the utility's word.
        raise Refused(DANGER, "dangerous")
    _tell(user, connection, "untied", _("Untied the connection %(reference)s from its property."))
    connection.property = connection.firm = None
    connection.link_serial += 1
    connection.save()


@transaction.atomic
def take_step(
    user: User | None, connection: Connection, kind: str, taken_on: date | None = None, note: str = "", **values: Any
) -> Step:
    """`values` are the fields that `order.RULES` lists for this kind. No user is the consumer, by their link."""
    kind = Kind(kind)
    if user:
        _require_party(user, connection)
    if not may_take(user, kind):
        raise PermissionDenied
    _lock(connection)
    if why := obstacle(connection, kind, stages_of(connection.utility_id)):
        raise Refused(why, "out-of-turn")
    _check(kind, values | {"note": note.strip()})
    document = grounds_for(connection, kind) if kind in LETS_GAS_IN else None
    earlier = [step.taken_on for step in connection.history]
    earlier += [timezone.localdate(document.issued_at)] if document else []
    day = day_since(taken_on, max(earlier, default=date(2000, 1, 1)), "taken_on")
    for name, value in values.items():
        setattr(connection, name, value)
    # Paperwork that is caught up on later says nothing about the gas.
    if kind not in PAPERWORK or not any(each.document_id for each in connection.history):
        connection.state = RULES[kind].state or connection.state
    _save(connection)
    step = Step.objects.create(
        connection=connection,
        kind=kind,
        taken_on=day,
        note=note.strip(),
        meter_serial=values.get("meter_serial", ""),
        document=document,
        actor=user,
    )
    connection.history.append(step)
    if kind == Kind.CONTRACT:
        _fill_in_property(connection)
    if kind == Kind.CLOSE:
        connection.checks.filter(done_on=None).delete()
    _tell(user, connection, kind, _("Connection %(reference)s: %(step)s."), step)
    return step


@transaction.atomic
def renew_link(user: User, connection: Connection) -> None:
    """The link that was given out stops working."""
    _require_party(user, connection)
    user.require_role(*STAFF)
    _lock(connection)
    connection.link_serial += 1
    connection.save(update_fields=["link_serial"])
    _tell(user, connection, "link", _("Made a new link for the connection %(reference)s."))


@transaction.atomic
def set_stages(user: User, stages: Collection[str]) -> None:
    user.require_role(Role.ADMIN)
    off = [stage.value for stage in Stage if stage not in stages]
    Practice.objects.update_or_create(utility=user.organisation, defaults={"switched_off": off})
    record(user, "connection.stages", in_both(_("Chose the connection steps that are kept here.")), user.organisation)


def _open(utility: Organisation, **details: Any) -> Connection:
    connection = Connection(utility=utility, **details)
    _save(connection)
    return connection


def _save(connection: Connection) -> None:
    connection.email = connection.email and stored_address(connection.email)
    # A later step can bring new details, which must be erased in their turn.
    if connection.erased_at:
        connection.erased_at, connection.link_serial = None, connection.link_serial + 1
    connection.changed_at = timezone.now()
    connection.set_keys()
    try:
        with transaction.atomic():
            connection.save()
    except IntegrityError:
        others = Connection.objects.filter(utility=connection.utility_id).exclude(pk=connection.pk)
        if connection.code_key and (other := others.filter(code_key=connection.code_key).first()):
            wording, number, code = _("The code %(number)s is in use at %(other)s."), connection.code, "code-in-use"
        elif connection.meter_key and (other := others.filter(meter_key=connection.meter_key).first()):
            wording, number, code = (
                _("The meter %(number)s is set at %(other)s."),
                connection.meter_serial,
                "meter-in-use",
            )
        else:
            raise
        raise Refused(wording % {"number": number, "other": other}, code) from None


def _lock(connection: Connection) -> None:
    """Its project first, so that no document is revoked or put in doubt while gas is let in on it."""
    if tied := connection.property:
        lock(tied.project)
    connection.refresh_from_db(from_queryset=Connection.objects.select_for_update(no_key=True))
    vars(connection).pop("history", None)
    if connection.property_id != (tied and tied.pk):
        raise Refused(_("The connection was changed just now. Try again."), "stale")


def _require_party(user: User, connection: Connection) -> None:
    if user.organisation.pk not in (connection.utility_id, connection.firm_id):
        raise PermissionDenied


def _check(kind: Kind, values: dict[str, Any]) -> None:
    rule = RULES[kind]
    faults = [Fault("missing", (name,), MISSING) for name in rule.needs if values.get(name) in (None, "")]
    for name, value in values.items():
        if name not in (*rule.needs, *rule.takes, "note"):
            faults.append(Fault("unknown-field", (name,), NOT_OF_THIS_STEP))
        elif name in ("code", "meter_serial") and value and not key_of(value):
            faults.append(Fault("invalid", (name,), NOT_A_NUMBER))
        elif name == "note" and name in rule.needs and value and sum(map(str.isalpha, value)) < 4:
            faults.append(Fault("invalid", (name,), TOO_SHORT))
    if faults:
        raise InputError(faults)


def _utility_of(user: User, row: Property) -> Organisation:
    project = row.project
    if user.in_utility:
        user.require_role(*STAFF)
        approved = approved_submission(project.pk)
        if not approved or approved.utility != user.organisation or str(row.pk) not in approved.revision.property_ids:
            raise PermissionDenied
        return user.organisation
    require_writer(user, project)
    if project.utility is None:
        raise Refused(_("Choose the project's utility first."), "no-utility")
    admitted = Admission.objects.filter(firm=project.firm, utility=project.utility, state=Admission.State.ADMITTED)
    if not admitted.exists():
        raise Refused(_("The utility has not admitted your firm yet."), "not-admitted")
    return project.utility


def _details(user: User, row: Property) -> dict[str, str]:
    """The utility is shown only what was submitted to it."""
    if user.in_firm:
        if not row.project.address:
            raise Refused(_("First give the project's address."), "incomplete")
        place = {name: getattr(row.project, name) for name in ("address", "postcode", "city")}
        return {**place, "unit": row.name, **{name: getattr(row, name) for name in ("consumer", "phone", "email")}}
    (premises,) = require_building(row.project_id, only=row.pk).properties
    certified = premises.test_certificate.content if premises.test_certificate else {}
    return {
        "address": premises.submission.address[:200],
        "unit": premises.name,
        "consumer": certified.get("consumer", ""),
    }


def _existing(user: User, utility: Organisation, typed: str) -> Connection:
    found = connection_by_link(typed)
    own = Connection.objects.filter(utility=utility).select_for_update(no_key=True)
    connection: Connection | None = own.filter(pk=found.pk).first() if found else None
    if not found and user.in_utility and key_of(typed):
        connection = own.filter(code_key=key_of(typed)).first()
    if connection is None:
        raise refusal("unknown-connection", NO_SUCH_CONNECTION, "existing")
    if connection.state == State.CLOSED:
        raise Refused(_("This connection is closed."), "out-of-turn")
    if connection.property_id:
        raise Refused(_("This connection is tied to another property. The utility can untie it."), "exists")
    return connection


def _fill_in_property(connection: Connection, *if_blank: str) -> None:
    """The utility's code replaces whatever the firm typed, so that the certificates print it."""
    if row := connection.property:
        row.refresh_from_db()
        row.connection_code = connection.code or row.connection_code
        for name in if_blank:
            setattr(row, name, getattr(row, name) or getattr(connection, name))
        row.save(update_fields=["connection_code", *if_blank])
        index_for_search(row.project)


def _tell(user: User | None, connection: Connection, act: str, wording: Words, step: Step | None = None) -> None:
    utility, firm, row = connection.utility, connection.firm, connection.property
    text = in_both(wording, reference=connection.reference, step=in_both(Kind(step.kind).label) if step else "")
    entry = record(
        user, f"connection.{act}", text, *filter(None, [utility, firm]), project_id=row.project_id if row else None
    )
    set_subject(
        entry,
        **{key: each.pk for key, each in {"connection": connection, "property": row, "step": step}.items() if each},
    )
    if not (user and user.in_utility):
        notify(utility.people(*STAFF), text, connection.get_absolute_url())
    if firm and not (user and user.in_firm):
        notify(firm.people(Role.ENGINEER, Role.INSTALLER), text, connection.get_absolute_url())
    # It holds nothing that the sender typed, since anyone can make an enquiry in another's name.
    if (step or act == "link") and connection.email and not utility.is_demonstration:
        mail(connection.email, f"{utility}: {text[as_language(connection.language)]}", link_path(connection))
