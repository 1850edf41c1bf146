import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('certificates', '0002_gauges_and_circumstances'),
    ]

    operations = [
        migrations.CreateModel(
            name='PressureTestWords',
            fields=[
                ('test', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, primary_key=True, related_name='words', serialize=False, to='certificates.pressuretest')),
                ('repair', models.TextField(blank=True)),
                ('high_pressure_reason', models.TextField(blank=True)),
            ],
            options={
                'verbose_name_plural': 'pressure test words',
            },
        ),
    ]
