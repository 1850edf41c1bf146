import uuid
from functools import cached_property
from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.models import AbstractBaseUser, BaseUserManager, PermissionsMixin
from django.core.exceptions import PermissionDenied
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    OWNER = "owner", _("Firm's owner")
    ENGINEER = "engineer", _("Engineer")
    INSTALLER = "installer", _("Installer")
    ADMIN = "admin", _("Administrator")
    REVIEWER = "reviewer", _("Reviewer")


class Organisation(models.Model):
    class Kind(models.TextChoices):
        FIRM = "firm", _("Installing firm")
        UTILITY = "utility", _("Gas utility")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(_("Business name"), max_length=200)
    address = models.CharField(_("Address"), max_length=200, blank=True)
    phone = models.CharField(_("Telephone"), max_length=40, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    tax_number = models.CharField(_("Tax number"), max_length=20, blank=True)
    emergency_phone = models.CharField(_("Emergency telephone"), max_length=40, blank=True)
    logo = models.TextField(blank=True, editable=False, help_text="A PNG that Aerio encoded, as a data URL.")
    requires_two_factor = models.BooleanField(_("Require two-factor sign-in of every member"), default=False)
    retention_years = models.PositiveSmallIntegerField(
        _("Years to keep consumers' details after archiving"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(100)],
    )
    is_demonstration = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_firm(self) -> bool:
        return self.kind == self.Kind.FIRM

    @property
    def contact_line(self) -> str:
        tax = self.tax_number and f"{_('Tax number')} {self.tax_number}"
        return " · ".join(filter(None, [self.address, self.phone, self.email, tax]))

    @property
    def roles(self) -> list[Role]:
        """The roles that its members can hold; the first one manages it."""
        return [Role.OWNER, Role.ENGINEER, Role.INSTALLER] if self.is_firm else [Role.ADMIN, Role.REVIEWER]

    @property
    def managing_role(self) -> Role:
        return self.roles[0]

    def present_members(self) -> "models.QuerySet[Membership]":
        return self.memberships.filter(left_at=None).select_related("user")

    def people(self, *roles: Role) -> list["User"]:
        """The present members who hold any of these roles, or all of them."""
        present = self.present_members().filter(user__is_active=True)
        return [member.user for member in present if not roles or set(roles) & set(member.roles)]


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=email.strip().lower(), **fields)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        return self.create_user(email, password, is_staff=True, is_superuser=True, **fields)


class User(AbstractBaseUser, PermissionsMixin):
    email = models.EmailField(_("E-mail"), unique=True)
    name = models.CharField(_("Full name"), max_length=150)
    language = models.CharField(_("Language"), max_length=2, choices=settings.LANGUAGES, default="el")
    is_active = models.BooleanField(default=True)
    is_staff = models.BooleanField(default=False)
    date_joined = models.DateTimeField(default=timezone.now)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name or self.email

    @cached_property
    def membership(self) -> "Membership | None":
        return self.memberships.filter(left_at=None).select_related("organisation").defer("organisation__logo").first()

    @property
    def organisation(self) -> Organisation:
        if self.membership is None:
            raise PermissionDenied(_("You belong to no firm or utility."))
        return self.membership.organisation

    @property
    def in_firm(self) -> bool:
        return self.membership is not None and self.organisation.is_firm

    @property
    def in_utility(self) -> bool:
        return self.membership is not None and not self.organisation.is_firm

    @property
    def roles(self) -> list[str]:
        return list(self.membership.roles) if self.membership else []

    @property
    def manages(self) -> bool:
        return self.has_role(Role.OWNER, Role.ADMIN)

    def unread_notices(self) -> int:
        return self.notices.filter(read=False, organisation=self.organisation).count()

    def has_role(self, *roles: Role) -> bool:
        return any(role in self.roles for role in roles)

    def require_role(self, *roles: Role) -> None:
        if not self.has_role(*roles):
            needed = ", ".join(str(role.label) for role in roles)
            raise PermissionDenied(_("This needs one of these roles: %(roles)s.") % {"roles": needed})

    def forget_membership(self) -> None:
        self.__dict__.pop("membership", None)


class OwnRows(models.QuerySet):
    def visible_to(self, user: User) -> "OwnRows":
        return self.filter(organisation=user.organisation)


class Membership(models.Model):
    """A person belongs to one organisation at a time. The row stays when they leave."""

    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="memberships")
    roles = models.JSONField(default=list)
    joined_at = models.DateTimeField(auto_now_add=True)
    left_at = models.DateTimeField(null=True, blank=True)

    objects = OwnRows.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["user"], condition=models.Q(left_at=None), name="one_membership")
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.organisation}"

    @property
    def role_names(self) -> str:
        return _role_names(self.roles)


class Invitation(models.Model):
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="invitations")
    email = models.EmailField(_("E-mail"))
    roles = models.JSONField(default=list)
    secret_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    objects = OwnRows.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.email

    @property
    def role_names(self) -> str:
        return _role_names(self.roles)


class Token(models.Model):
    """Lets a program act as one member. Only its hash is kept."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="tokens")
    name = models.CharField(_("What it is for"), max_length=100)
    secret_hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


def _role_names(roles: list[str]) -> str:
    return ", ".join(str(Role(role).label) for role in roles)
