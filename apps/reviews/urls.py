from django.urls import path

from .views import firm, office, rule_editor, rules, submission

app_name = "reviews"
urlpatterns = [
    path("projects/<uuid:project_id>/submission/", firm.tab, name="tab"),
    path("projects/<uuid:project_id>/submission/attach/", firm.attach, name="attach"),
    path("attachments/<uuid:attachment_id>/", firm.attachment_file, name="attachment"),
    path("attachments/<uuid:attachment_id>/remove/", firm.detach, name="detach"),
    path("submissions/", office.queue, name="queue"),
    path("submissions/<uuid:submission_id>/", submission.page, name="submission"),
    path("submissions/<uuid:submission_id>/take/", submission.take, name="take"),
    path("submissions/<uuid:submission_id>/assign/", submission.assign, name="assign"),
    path("submissions/<uuid:submission_id>/points/", submission.add_point, name="add-point"),
    path("submissions/<uuid:submission_id>/decide/", submission.decide, name="decide"),
    path("submissions/<uuid:submission_id>/withdraw/", submission.withdraw, name="withdraw"),
    path("points/<int:point_id>/remove/", submission.remove_point, name="remove-point"),
    path("statistics/", office.statistics_page, name="statistics"),
    path("statistics/register/", office.register, name="register"),
    path("settings/rules/", rules.rule_set_list, name="rule-sets"),
    path("settings/rules/gr-2003/", rules.rule_set_page, name="shipped-rule-set"),
    path("settings/rules/gr-2003/copy/", rules.copy, name="copy-shipped-rules"),
    path("settings/rules/<int:rules_id>/", rules.rule_set_page, name="rule-set"),
    path("settings/rules/<int:rules_id>/copy/", rules.copy, name="copy-rules"),
    path("settings/rules/draft/", rule_editor.edit, name="rules-draft"),
    path("settings/rules/draft/tables/<str:name>/", rule_editor.table, name="rules-table"),
    path("settings/rules/draft/added/<slug:part>/", rule_editor.additions, name="rules-additions"),
    path("settings/rules/draft/examples/", rule_editor.examples, name="rules-examples"),
    path("settings/rules/draft/file.<slug:ending>", rules.export_draft, name="export-draft-rules"),
    path("settings/rules/gr-2003/file.<slug:ending>", rules.export, name="export-shipped-rules"),
    path("settings/rules/<int:rules_id>/file.<slug:ending>", rules.export, name="export-rules"),
    path("settings/rules/gr-2012/start/", rules.start_2012, name="start-2012"),
    path("settings/rules/import/", rules.import_file, name="import-rules"),
    path("settings/rules/draft/try/", rules.start_trial, name="try-rules"),
    path("settings/rules/draft/effect/", rules.effect, name="rules-effect"),
    path("settings/rules/draft/publish/", rules.publish, name="publish-rules"),
    path("settings/rules/draft/discard/", rules.discard, name="discard-rules"),
]
