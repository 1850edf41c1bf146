from django.db import migrations


def add_trigram_index(apps, editor):
    """SQLite has no such index, and reads through the utility's rows."""
    if editor.connection.vendor == "postgresql":
        editor.execute("CREATE INDEX connection_search ON connections_connection USING gin (search_text gin_trgm_ops)")


class Migration(migrations.Migration):
    dependencies = [("connections", "0001_initial"), ("reviews", "0002_search_index")]
    operations = [migrations.RunPython(add_trigram_index, migrations.RunPython.noop)]
