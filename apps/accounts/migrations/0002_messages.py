from django.db import migrations, models

from apps.web.immutable import lock_table


class Migration(migrations.Migration):

    dependencies = [('accounts', '0001_initial')]

    operations = [
        migrations.AddField(
            model_name='logentry',
            name='message',
            field=models.JSONField(help_text='A key of the catalogue, and its values.', null=True),
        ),
        migrations.AddField(
            model_name='notice',
            name='message',
            field=models.JSONField(help_text='A key of the catalogue, and its values.', null=True),
        ),
        lock_table('accounts_logentry'),
    ]
