from django.db import migrations

from apps.permits.models import search_text_of


def index_permits(apps, editor):
    permits = apps.get_model("permits", "Permit").objects
    for permit in permits.filter(document__erased_at=None).select_related("document").iterator():
        permits.filter(pk=permit.pk).update(search_text=search_text_of(permit.document))


class Migration(migrations.Migration):
    dependencies = [("permits", "0003_checklists_and_bookings")]
    operations = [migrations.RunPython(index_permits, migrations.RunPython.noop)]
