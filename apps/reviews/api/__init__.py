from django.urls import path

from . import firm, office, rules, submission

_ONE = "submissions/<uuid:submission_id>/"

urlpatterns = [
    path("projects/<uuid:project_id>/preparation/", firm.preparation, name="project-preparation"),
    path("projects/<uuid:project_id>/submissions/", firm.submissions, name="project-submissions"),
    path("projects/<uuid:project_id>/attachments/", firm.attachment_list, name="project-attachments"),
    path("attachments/<uuid:attachment_id>/", firm.attachment, name="attachment"),
    path("points/<int:point_id>/", submission.remove_point, name="point"),
    path("points/<int:point_id>/answer/", firm.answer, name="point-answer"),
    path("submissions/", office.queue, name="submissions"),
    path(_ONE, submission.detail, name="submission"),
    path(f"{_ONE}study/", submission.study, name="submission-study"),
    path(f"{_ONE}result/", submission.result, name="submission-result"),
    path(f"{_ONE}review/", submission.review, name="submission-review"),
    path(f"{_ONE}timeline/", submission.timeline, name="submission-timeline"),
    path(f"{_ONE}take/", submission.take, name="submission-take"),
    path(f"{_ONE}assign/", submission.assign, name="submission-assign"),
    path(f"{_ONE}points/", submission.add_point, name="submission-points"),
    path(f"{_ONE}approve/", submission.approve, name="submission-approve"),
    path(f"{_ONE}reject/", submission.reject, name="submission-reject"),
    path(f"{_ONE}ask-for-changes/", submission.ask_for_changes, name="submission-changes"),
    path(f"{_ONE}withdraw/", submission.withdraw, name="submission-withdraw"),
    path("reviewers/", office.reviewers, name="reviewers"),
    path("statistics/", office.statistics_of_year, name="statistics"),
    path("register/", office.register, name="register"),
    path("rule-sets/", rules.published, name="rule-sets"),
    path("rule-sets/gr-2003/", rules.shipped, name="shipped-rule-set"),
    path("rule-sets/<int:rules_id>/", rules.content, name="rule-set"),
    path("rule-sets/draft/", rules.draft, name="rules-draft"),
    path("rule-sets/gr-2003/file.<slug:ending>", rules.shipped_file, name="shipped-rule-set-file"),
    path("rule-sets/<int:rules_id>/file.<slug:ending>", rules.published_file, name="rule-set-file"),
    path("rule-sets/draft/file.<slug:ending>", rules.draft_file, name="rules-draft-file"),
    path("rule-sets/draft/import/", rules.import_file, name="rules-import"),
    path("rule-sets/draft/check/", rules.check, name="rules-check"),
    path("rule-sets/draft/effect/", rules.effect, name="rules-effect"),
    path("rule-sets/draft/publish/", rules.publish, name="rules-publish"),
]
