from django.db import migrations

_COPY = (
    "INSERT INTO events_event (organisation_id, entry_id) "
    "SELECT {side}_id, id FROM accounts_logentry WHERE {side}_id IS NOT NULL"
)


class Migration(migrations.Migration):
    """The feed begins with the acts that the log has already."""

    dependencies = [("events", "0001_initial")]
    operations = [
        migrations.RunSQL([_COPY.format(side=side) for side in ("firm", "utility")], migrations.RunSQL.noop)
    ]
