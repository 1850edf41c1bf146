from django.contrib import admin

from apps.web.admin import ReadOnlyAdmin

from .models import Job, Mail


@admin.register(Job)
class JobAdmin(ReadOnlyAdmin):
    list_display = ["created_at", "kind", "organisation", "state", "attempt"]
    list_filter = ["state", "kind"]
    exclude = ["payload", "result"]


@admin.register(Mail)
class MailAdmin(ReadOnlyAdmin):
    list_display = ["created_at", "recipients", "attempts", "error", "set_aside_at"]
    exclude = ["body"]  # It may hold a link that resets a password.
