import allauth.account.admin
import allauth.mfa.admin
import allauth.socialaccount.admin  # noqa: F401
import django.contrib.auth.admin  # noqa: F401
from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount, SocialApp, SocialToken
from django.contrib import admin
from django.contrib.auth.models import Group

from apps.web.admin import ReadOnlyAdmin

from .models import LogEntry, Membership, Organisation, User

# As the libraries register them above, these would let the operator take over an account, and sign in its name.
admin.site.unregister([EmailAddress, Authenticator, Group, SocialAccount, SocialApp, SocialToken])
admin.site.register([Organisation, Membership, EmailAddress, Group], ReadOnlyAdmin)
admin.site.register(Authenticator, ReadOnlyAdmin, list_display=["user", "type", "last_used_at"], exclude=["data"])


@admin.register(User)
class UserAdmin(ReadOnlyAdmin):
    """The operator can only shut an account, or open it again."""

    list_display = ["email", "name", "is_active", "last_login"]
    search_fields = ["email", "name"]
    fields = ["email", "name", "is_active"]
    readonly_fields = ["email", "name"]
    has_change_permission = admin.ModelAdmin.has_change_permission


@admin.register(LogEntry)
class LogEntryAdmin(ReadOnlyAdmin):
    list_display = ["at", "actor", "act", "text_en"]
