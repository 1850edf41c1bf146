import pytest
from django.forms import ValidationError

from apps.web.forms import NumberField


@pytest.mark.parametrize(
    ("label", "typed"), [("Fee (€)", "250,5"), ("Fee (€)", "250,5 €"), ("Fee (€)", "€250.5"), ("Length (m)", "250,5m ")]
)
def test_a_number_may_carry_its_fields_own_unit(label, typed):
    assert NumberField(label=label).clean(typed) == 250.5


@pytest.mark.parametrize("typed", ["250 cm", "250 mm", "€250", "m"])
def test_any_other_unit_is_refused(typed):
    with pytest.raises(ValidationError):
        NumberField(label="Length (m)").clean(typed)
