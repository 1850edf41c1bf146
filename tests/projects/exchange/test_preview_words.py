from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.engine.rules import parse_rule_set
from apps.reviews import rule_sets
from tests.people import page_client
from tests.rule_files import everything

SHEET = """Τμήμα;Είδος;ΣV;Μήκος;Σωλήνας;Διάμετρος;Σζ
1-2;λέβητας;2,8;6;flexi;30.5x1.125;2
;Φίλτρο;;;;Kv 7,5;
"""


def test_the_preview_names_what_a_rule_set_adds_and_the_devices(engineer, utility, utility_admin):
    rule_sets.import_rules(utility_admin, parse_rule_set(everything()))
    rule_sets.publish_rules(utility_admin, 1)
    sent = {"file": SimpleUploadedFile("own.csv", SHEET.encode()), "utility": utility.pk}
    page = page_client(engineer).post(reverse("exchange:new"), sent).text
    assert "<td>Εύκαμπτος 30" in page
    assert "<div>Φίλτρο, Kv 7,5</div>" in page
