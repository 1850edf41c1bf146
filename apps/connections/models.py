import builtins
import uuid
from functools import cached_property

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation, User
from apps.documents.models import Document
from apps.engine.text import lookalike
from apps.permits.models import CheckRows, PeriodicCheck
from apps.projects.models import Property
from apps.reviews.search import searchable


class Stage(models.TextChoices):
    """What a utility can switch off."""

    ENQUIRY = "enquiry", _("Enquiry about the street's main")
    APPLICATION = "application", _("Application for a connection")
    CONTRACT = "contract", _("Contract and connection code")
    METER = "meter", _("Setting the meter")
    TEMPORARY = "temporary-supply", _("Temporary supply")
    SUPPLY = "supply", _("Final supply, cut-off and restoring")


class Practice(models.Model):
    """A utility with no row keeps every stage here."""

    utility = models.OneToOneField(Organisation, models.CASCADE, primary_key=True, related_name="+")
    switched_off = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.utility)


def stages_of(utility_id: uuid.UUID) -> list[Stage]:
    off = Practice.objects.filter(utility=utility_id).values_list("switched_off", flat=True).first() or []
    return [stage for stage in Stage if stage not in off]


def key_of(number: str) -> str:
    """Equal for codes that differ only in case, spaces, dashes or the alphabet of letters such as Κ and K."""
    key = "".join(filter(str.isalnum, lookalike(number)))
    return key.lstrip("0") or key[:1]  # A spreadsheet drops leading zeros.


class ConnectionRows(models.QuerySet):
    def visible_to(self, user: User) -> "ConnectionRows":
        return self.filter(firm=user.organisation) if user.in_firm else self.filter(utility=user.organisation)

    def search(self, typed: str) -> "ConnectionRows":
        """A whole code or meter number finds just its connection."""
        if key := key_of(typed):
            with_code = ~models.Q(code_key="") & models.Q(code_key=key)
            exact = self.filter(with_code | (~models.Q(meter_key="") & models.Q(meter_key=key))).order_by()
            if found := list(exact.values_list("pk", flat=True)):
                return self.filter(pk__in=found)
        return self.filter(*(models.Q(search_text__contains=word) for word in searchable(typed).split()[:10]))


class Connection(models.Model):
    class State(models.TextChoices):
        ASKED = "asked", _("Awaits an answer")
        ANSWERED = "answered", _("Answered")
        APPLIED = "applied", _("Awaits its contract")
        CONTRACTED = "contracted", _("Contract signed")
        METERED = "metered", _("Meter set")
        OPEN = "open", _("No gas yet")
        TEMPORARY = "temporary", _("Temporary supply")
        ON = "on", _("Gas is on")
        OFF = "off", _("Cut off")
        CLOSED = "closed", _("Closed")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="+", db_index=False)
    firm = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    property = models.OneToOneField(Property, models.SET_NULL, null=True, related_name="connection")
    state = models.CharField(max_length=12, choices=State, default=State.OPEN)

    address = models.CharField(_("Address"), max_length=200)
    postcode = models.CharField(_("Postcode"), max_length=200, blank=True)
    city = models.CharField(_("City"), max_length=200, blank=True)
    unit = models.CharField(_("Floor or flat"), max_length=200, blank=True)
    consumer = models.CharField(_("Consumer"), max_length=200, blank=True)
    phone = models.CharField(_("Telephone"), max_length=40, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    use = models.CharField(_("Use"), max_length=12, choices=Property.Use, blank=True)
    language = models.CharField(max_length=2, default="el", help_text="Of the consumer's e-mails.")

    main_is_live = models.BooleanField(_("Is the street's main live?"), null=True)
    code = models.CharField(_("Connection code"), max_length=60, blank=True)
    fee = models.DecimalField(
        _("Connection fee (€)"), max_digits=9, decimal_places=2, null=True, validators=[MinValueValidator(0)]
    )
    meter_place = models.CharField(_("Agreed place of the meter"), max_length=200, blank=True)
    meter_serial = models.CharField(_("Meter's serial number"), max_length=60, blank=True)
    meter_size = models.CharField(_("Meter's size"), max_length=20, blank=True)
    meter_mbar = models.FloatField(
        _("Pressure at the meter (mbar)"), null=True, validators=[MinValueValidator(1), MaxValueValidator(20_000)]
    )

    code_key = models.TextField(blank=True)
    meter_key = models.TextField(blank=True, help_text="Blank again once the connection is closed.")
    search_text = models.TextField(blank=True)
    link_serial = models.PositiveIntegerField(default=0, help_text="Raising it voids the consumer's link.")
    import_job = models.UUIDField(null=True, help_text="Set if it came from the utility's own records.")
    changed_at = models.DateTimeField(default=timezone.now)
    erased_at = models.DateTimeField(null=True)

    objects = ConnectionRows.as_manager()

    class Meta:
        ordering = ["-changed_at", "-id"]
        indexes = [
            models.Index(fields=["utility", "-changed_at", "-id"], name="connections_by_change"),
            models.Index(fields=["utility", "state", "-changed_at", "-id"], name="connections_by_state"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["utility", "code_key"], condition=~models.Q(code_key=""), name="one_connection_code"
            ),
            models.UniqueConstraint(
                fields=["utility", "meter_key"], condition=~models.Q(meter_key=""), name="one_place_for_a_meter"
            ),
        ]

    def __str__(self) -> str:
        return " · ".join(filter(None, [self.full_address, self.unit])) or self.reference

    def get_absolute_url(self) -> str:
        return reverse("connections:connection", args=[self.id])

    @builtins.property
    def reference(self) -> str:
        """Names it in the log, which may hold no address or code."""
        return self.id.hex[:8].upper()

    @builtins.property
    def full_address(self) -> str:
        return ", ".join(filter(None, [self.address, f"{self.postcode} {self.city}".strip()]))

    @builtins.property
    def is_imported(self) -> bool:
        return self.import_job is not None

    @builtins.property
    def has_gas(self) -> bool:
        return self.state in (self.State.TEMPORARY, self.State.ON)

    @cached_property
    def history(self) -> list["Step"]:
        return list(self.steps.select_related("actor", "document").defer("document__content"))

    def set_keys(self) -> None:
        self.code_key = key_of(self.code)
        self.meter_key = "" if self.state == self.State.CLOSED else key_of(self.meter_serial)
        words = (self.full_address, self.unit, self.consumer, self.code, self.meter_serial)
        self.search_text = searchable(" ".join(words if self.is_imported else (*words, self.reference)))


class Step(models.Model):
    """One dated act on a connection."""

    class Kind(models.TextChoices):
        ENQUIRY = "enquiry", _("Enquiry about the street's main")
        ANSWER = "answer", _("The utility's answer")
        APPLICATION = "application", _("Application for a connection")
        CONTRACT = "contract", _("Contract and connection code")
        METER = "meter", _("Setting the meter")
        METER_CHANGE = "meter-change", _("Change of meter")
        TEMPORARY = "temporary-supply", _("Temporary supply")
        SUPPLY = "final-supply", _("Final supply")
        CUT_OFF = "cut-off", _("Cut-off")
        RESTORE = "restore", _("Restoring the supply")
        CLOSE = "close", _("Closing the connection")

    connection = models.ForeignKey(Connection, models.CASCADE, related_name="steps")
    kind = models.CharField(max_length=20, choices=Kind)
    taken_on = models.DateField(_("Date"))
    note = models.TextField(blank=True)
    meter_serial = models.CharField(max_length=60, blank=True, help_text="Of the meter that it set.")
    document = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+", help_text="What allowed it.")
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", help_text="Empty for the consumer.")
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.taken_on}"


class ImportedCheckRows(CheckRows):
    def visible_to(self, user: User) -> "ImportedCheckRows":
        return self.filter(utility=user.organisation)

    def in_force(self) -> "ImportedCheckRows":
        return self.filter(done_on=None).select_related("connection")


class ImportedCheck(PeriodicCheck):
    """A periodic check of an installation that Aerio has never seen."""

    connection = models.ForeignKey(Connection, models.CASCADE, related_name="checks")
    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="+", db_index=False)
    since = models.DateField(null=True, help_text="Empty if the last check is not known. It is then due at once.")  # type: ignore[assignment]
    due_on = models.DateField()

    objects = ImportedCheckRows.as_manager()

    is_imported = True

    class Meta:
        ordering = ["due_on", "id"]
        indexes = [
            models.Index(fields=["utility", "due_on", "id"], condition=models.Q(done_on=None), name="imported_due")
        ]

    def get_absolute_url(self) -> str:
        return self.connection.get_absolute_url()

    @property
    def subject(self) -> str:
        return str(self.connection)

    @property
    def particulars(self) -> dict[str, str]:
        connection = self.connection
        return {"consumer": connection.consumer, "connection_code": connection.code, "address": connection.full_address}
