import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Licence, Organisation, User
from apps.documents.codes import grouped, new_code
from apps.documents.kinds import KINDS, Kind
from apps.jobs.models import Job

from .gaps import Gap
from .keys import Key

IN_DOUBT = "in-doubt"


class DocumentRows(models.QuerySet):
    def visible_to(self, user: User) -> "DocumentRows":
        if user.in_firm:
            return self.filter(firm=user.organisation)
        return self.filter(utility=user.organisation, reached_utility=True)

    def unfinished(self) -> "DocumentRows":
        return self.filter(state=Document.State.SIGNING)

    def issued(self) -> "DocumentRows":
        return self.exclude(issued_at=None)

    def awaiting(self, user: User) -> "DocumentRows":
        """Those in which it is this person's turn to sign."""
        open_boxes = Signature.objects.filter(ordered_at=None)
        earlier = open_boxes.filter(document=models.OuterRef("document"), position__lt=models.OuterRef("position"))
        turns = open_boxes.filter(~models.Exists(earlier), signer=user)
        return self.visible_to(user).unfinished().filter(pk__in=turns.values("document"))

    def in_doubt(self) -> "DocumentRows":
        return self.filter(doubted=True, state=Document.State.VALID, erased_at=None)

    def to_revoke(self, user: User) -> "DocumentRows":
        """Those in doubt that this person may revoke."""
        kinds = [name for name, kind in KINDS.items() if user.has_role(*kind.revokers)]
        return self.visible_to(user).in_doubt().filter(kind__in=kinds)

    def ungrounded(self) -> "DocumentRows":
        """Those that rest on a document that is not in force, and in whose place none is."""
        same = {"kind": models.OuterRef("kind"), "series": models.OuterRef("series")}
        in_force = Document.objects.filter(state=Document.State.VALID, **same)
        lost = Document.objects.filter(~models.Exists(in_force), dependants=models.OuterRef("pk"))
        return self.filter(models.Exists(lost))

    def with_signers(self) -> "DocumentRows":
        return self.prefetch_related(models.Prefetch("signatures", Signature.objects.select_related("signer")))

    def in_full(self) -> "DocumentRows":
        related = self.select_related("firm", "utility", "revoked_by", "replaced_by")
        return related.with_signers().prefetch_related("grounds")


class Document(models.Model):
    """A PDF that is rendered once. Each signature appends to it, and the last one issues it."""

    class State(models.TextChoices):
        SIGNING = "signing", _("Awaits signatures")
        VALID = "valid", _("In force")
        REVOKED = "revoked", _("Revoked")
        REPLACED = "replaced", _("Replaced")
        DISCARDED = "discarded", _("Never issued")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=30)
    code = models.CharField(max_length=20, unique=True, default=new_code, help_text="Opens the public check.")
    series = models.CharField(max_length=100, help_text="Once issued, it replaces earlier ones of its kind and series.")
    firm = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    reached_utility = models.BooleanField(default=False)
    is_demonstration = models.BooleanField(default=False)
    project_id = models.UUIDField(db_index=True)
    number = models.CharField(max_length=60, help_text="Public: the study's protocol number, or the permit's.")
    subject = models.CharField(max_length=500, help_text="Not public: the building, and the property.")
    content = models.JSONField(default=dict, help_text="What its kind needs to render it.")
    grounds = models.ManyToManyField("self", symmetrical=False, related_name="dependants")

    state = models.CharField(max_length=10, choices=State, default=State.SIGNING)
    doubted = models.BooleanField(null=True, help_text="Whether it has doubts. Null until that is first asked.")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    unsigned_file = models.CharField(max_length=200, blank=True)
    file = models.CharField(max_length=200, blank=True)
    sha256 = models.CharField(max_length=64, blank=True, db_index=True)

    created_at = models.DateTimeField(auto_now_add=True)
    issued_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)
    revoked_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    revoked_for = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    revocation_reason = models.TextField(blank=True)
    replaced_by = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    erased_at = models.DateTimeField(null=True)

    objects = DocumentRows.as_manager()

    unconfirmed = ""
    """Why the record may be wrong to say that it is in force. `examine` sets it."""

    class Meta:
        ordering = ["-created_at"]
        indexes = [
            models.Index(fields=["kind", "series"]),
            models.Index(fields=["doubted", "state"]),
            models.Index(fields=["firm", "-created_at"]),
            models.Index(fields=["utility", "-created_at"]),
        ]
        constraints = [
            models.UniqueConstraint(fields=["kind", "series"], condition=models.Q(state="valid"), name="one_in_force")
        ]

    def __str__(self) -> str:
        return f"{self.title} {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("documents:document", args=[self.id])

    def get_state_display(self) -> str:  # type: ignore[no-redef]
        """Nobody is to read “in force” of a document in doubt."""
        if self.is_in_doubt:
            return str(_("In doubt"))
        return str(_("Not confirmed since a restore") if self.unconfirmed else self.State(self.state).label)

    def examine(self) -> None:
        """Go by the record as it is now, rather than by what was last kept."""
        self.doubted = bool(self.doubts)
        gaps = Gap.objects.filter(utility_id=self.utility_id, reviewed_at=None, until__gt=self.created_at)
        self.unconfirmed = gap.warning if self.is_valid and (gap := gaps.first()) else ""

    @property
    def definition(self) -> "Kind[Document]":
        return KINDS[self.kind]

    @property
    def title(self) -> str:
        return str(self.definition.title)

    @property
    def printed_code(self) -> str:
        return grouped(self.code)

    @property
    def filename(self) -> str:
        unfinished = "" if self.issued_at else "-unsigned"
        return f"{self.kind}-{self.number.replace('/', '-')}-{self.code[:5]}{unfinished}.pdf"

    @property
    def tone(self) -> str:
        """For the `verdict` tag."""
        tones = {"signing": "clock", "valid": "pass", IN_DOUBT: "fail", "revoked": "fail", "replaced": "warning"}
        return "warning" if self.standing == "valid" and self.unconfirmed else tones.get(self.standing, "info")

    @property
    def standing(self) -> str:
        """The state that a reader is told."""
        return IN_DOUBT if self.is_in_doubt else self.state

    @property
    def is_in_doubt(self) -> bool:
        if self.is_valid and self.doubted is None:
            self.examine()
        return self.is_valid and bool(self.doubted)

    @property
    def is_valid(self) -> bool:
        """Issued, and neither revoked nor replaced. It may still be in doubt."""
        return self.state == self.State.VALID

    @property
    def is_unfinished(self) -> bool:
        return self.state == self.State.SIGNING

    @property
    def next_signature(self) -> "Signature | None":
        """The first that the file lacks."""
        return next((each for each in self.signatures.all() if not each.signed_at), None)

    @property
    def needs_worker(self) -> bool:
        if not self.file:
            return not self.erased_at and (self.is_unfinished or self.definition.always_rendered)
        waiting = self.next_signature
        return self.is_unfinished and bool(waiting and waiting.ordered_at)

    @property
    def doubts(self) -> list[str]:
        """What has happened since to a document that nobody has revoked. The public check shows it."""
        if not self.is_valid:
            return []
        lost = Document.objects.filter(pk=self.pk).ungrounded().exists()
        shared = [_("A document that this one rests on has been revoked.")] if lost else []
        return [str(doubt) for doubt in (*shared, *self.definition.doubts(self))]


class Signature(models.Model):
    """One box of a document. Its signer orders the signature with their password, and a job then makes it."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="signatures")
    position = models.PositiveSmallIntegerField()
    box = models.CharField(max_length=30)
    licence_kind = models.CharField(max_length=20, choices=Licence.Kind, blank=True, help_text="Blank: the utility.")
    signer = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    licence = models.ForeignKey(Licence, models.PROTECT, null=True, related_name="+")
    signed_as = models.CharField(max_length=150, blank=True, help_text="The signer's name at the time.")
    key = models.ForeignKey(Key, models.PROTECT, null=True, related_name="+")
    ordered_at = models.DateTimeField(null=True)
    signed_at = models.DateTimeField(null=True)
    file = models.CharField(max_length=200, blank=True)
    sha256 = models.CharField(max_length=64, blank=True, db_index=True)

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["document", "position"], name="one_signature")]

    def __str__(self) -> str:
        return self.signed_as or (self.signer.name if self.signer else "")

    @property
    def capacity(self) -> str:
        return self.get_licence_kind_display() or str(_("For the utility"))
