import json
from dataclasses import replace

from django.core.files.uploadedfile import SimpleUploadedFile

from apps.engine.rules import parse_rule_set
from apps.reviews import reviewing, rule_sets
from tests.access.rows import (
    ADMIN,
    BOTH,
    ENGINEER,
    FIRM,
    MANAGERS,
    MEMBERS,
    OTHER_FIRM,
    OWNER,
    REVIEWER,
    UTILITIES,
    UTILITY,
    WRITERS,
    api,
    get,
    post,
)
from tests.access.world import SHARED, STATES
from tests.people import PASSWORD
from tests.rule_files import rule_file
from tests.submissions import plan

NO_DRAFT = {"other_utility": 409, "other_firm": 409, "owner": 409}
SIGNED = {"password": PASSWORD}
ENDED = STATES[1:]


def free(world):
    reviewing.assign(world.admin, world.waiting, None)
    return world.waiting


def to_reviewer(world):
    return {"reviewer": world.reviewer.pk}


def file(world):
    return {"file": plan("νέα")}


def submit_form(project):
    return lambda world: SIGNED | {"version": getattr(world, project).draft.version}


def rules(world):
    """Leaves the utility with a draft rule set, in its second version."""
    content = rule_sets.copy_rules(world.admin, None).content
    content["figures"]["limit.velocity"] = {"value": 5, "source": "Εγκύκλιος"}
    rule_sets.save_rules(world.admin, content, 1)
    return {"version": 2, "content": content}


def version(world):
    return {"version": rules(world)["version"]}


def published(world):
    return rule_sets.publish_rules(world.admin, rules(world)["version"])


def firms_own(world):
    draft = rule_sets.import_rules(world.owner, parse_rule_set(rule_file(title="Δικό μας")))
    return rule_sets.publish_rules(world.owner, draft.version)


def rule_upload(world):
    return {"file": SimpleUploadedFile("rules.json", json.dumps(rule_file()).encode())}


OF_DRAFT = {"may": ADMIN, "body": version, "but": NO_DRAFT, "sees": MEMBERS}


def acts_on(state, page, done):
    """Each act on a submission, with the status for whoever may do it."""
    acts = (
        ("take", REVIEWER, {}, {}),
        ("assign", UTILITY, to_reviewer, to_reviewer),
        ("withdraw", OWNER | ENGINEER, {}, {}),
    )
    for name, may, form, body in acts:
        yield post(f"reviews:{name}", may, state, form, status=page, sees=BOTH)
        yield api("POST", f"submission-{name}", done, may, state, body, sees=BOTH)
    for name, decision, body in (
        ("approve", "approved", SIGNED),
        ("reject", "rejected", {}),
        ("changes", "changes", {}),
    ):
        yield post("reviews:decide", REVIEWER, state, body | {"decision": decision, "note": "Λόγος"}, page, sees=BOTH)
        yield api("POST", f"submission-{name}", done, REVIEWER, state, body | {"note": "Λόγος"}, sees=BOTH)
    yield post("reviews:add-point", REVIEWER, state, {"text": "Νέα"}, status=page, sees=BOTH)
    yield api("POST", "submission-points", done + (done == 200), REVIEWER, state, {"text": "Νέα"}, sees=BOTH)


ROWS = [
    # The firm's side
    get("reviews:tab", FIRM, "draft"),
    *(get("reviews:tab", FIRM, f"{state}_project") for state in ("changes", "rejected", "withdrawn")),
    *(
        row
        for project, page, done in (
            ("draft", 302, 201),
            ("changes_project", 302, 201),
            ("rejected_project", 302, 201),
            ("withdrawn_project", 302, 201),
            ("waiting_project", 409, 409),
            ("approved_project", 200, 409),
            ("archived", 409, 409),
        )
        for row in (
            post("reviews:tab", ENGINEER, project, submit_form(project), status=page),
            api("POST", "project-submissions", done, ENGINEER, project, SIGNED),
        )
    ),
    post("reviews:tab", WRITERS, "changes_project", {"version": 0, "save": ""}),
    post("reviews:attach", WRITERS, "draft", file),
    post("reviews:attach", WRITERS, "waiting_project", file, status=409),
    get("reviews:attachment", FIRM, "draft_attachment"),
    get("reviews:attachment", BOTH, "waiting_attachment"),
    post("reviews:detach", WRITERS, "draft_attachment"),
    post("reviews:detach", WRITERS, "waiting_attachment", status=409, sees=BOTH),
    *(api("GET", f"project-{part}", 200, FIRM, "draft") for part in ("preparation", "submissions", "attachments")),
    api("POST", "project-attachments", 201, WRITERS, "draft", file),
    api("GET", "attachment", 200, FIRM, "draft_attachment"),
    api("GET", "attachment", 200, BOTH, "withdrawn_attachment"),
    api("DELETE", "attachment", 204, WRITERS, "changes_attachment", sees=BOTH),
    api("PUT", "point-answer", 200, WRITERS, "changes_point", {"answer": "Έγινε."}, sees=BOTH),
    api("PUT", "point-answer", 409, WRITERS, "approved_point", {"answer": "Έγινε."}, sees=BOTH),
    api("PUT", "point-answer", 403, UTILITY, "waiting_point", {"answer": "Έγινε."}, sees=UTILITY),
    # A submission, in each state
    *(get("reviews:submission", BOTH, state) for state in STATES),
    *(api("GET", "submission-review", 200, BOTH, state) for state in STATES),
    *(api("GET", f"submission{part}", 200, BOTH, "waiting") for part in ("", "-study", "-result", "-timeline")),
    *acts_on(free, 302, 200),
    *(replace(row, only=BOTH) for state in ENDED for row in acts_on(state, 409, 409)),
    post("reviews:remove-point", REVIEWER, "waiting_point", sees=UTILITY),
    post("reviews:remove-point", REVIEWER, "changes_point", status=409, sees=BOTH),
    api("DELETE", "point", 204, REVIEWER, "waiting_point", sees=UTILITY),
    api("DELETE", "point", 409, REVIEWER, "withdrawn_point", sees=UTILITY),
    # The utility's office
    get("reviews:queue", UTILITIES, body={"state": "all", "q": SHARED.upper()}),
    get("reviews:statistics", UTILITIES),
    post("reviews:register", UTILITIES),
    api("GET", "submissions", 200, MEMBERS, body={"q": SHARED}),
    api("GET", "reviewers", 200, UTILITIES),
    api("GET", "statistics", 200, UTILITIES),
    api("POST", "register", 202, UTILITIES),
    # Rule sets, which are for every firm that applied to the utility
    get("reviews:rule-sets", MEMBERS),
    get("reviews:shipped-rule-set", MEMBERS),
    get("reviews:rule-set", BOTH | OTHER_FIRM, published),
    post("reviews:copy-shipped-rules", MANAGERS),
    post("reviews:start-2012", MANAGERS),
    get("reviews:import-rules", MANAGERS),
    post("reviews:import-rules", MANAGERS, body=rule_upload, status=200),
    post("reviews:copy-rules", ADMIN | OWNER | OTHER_FIRM, published, sees=BOTH | OTHER_FIRM),
    get("reviews:export-shipped-rules", MEMBERS, lambda world: "json"),
    get("reviews:export-rules", BOTH | OTHER_FIRM, lambda world: (published(world), "json")),
    get("reviews:rule-set", FIRM, firms_own),
    get("reviews:export-rules", FIRM, lambda world: (firms_own(world), "json")),
    *(get(f"reviews:rules-{name}", **OF_DRAFT) for name in ("draft", "effect", "examples")),
    *(post(f"reviews:rules-{name}", status=status, **OF_DRAFT) for name, status in (("draft", 302), ("examples", 200))),
    get("reviews:export-draft-rules", at=lambda world: "json", **OF_DRAFT),
    get("reviews:rules-table", at=lambda world: "velocity", **OF_DRAFT),
    post("reviews:rules-table", at=lambda world: "velocity", **OF_DRAFT),
    get("reviews:rules-additions", at=lambda world: "questions", **OF_DRAFT),
    post("reviews:rules-additions", at=lambda world: "questions", status=200, **OF_DRAFT),
    *(post(f"reviews:{name}-rules", **OF_DRAFT) for name in ("try", "publish", "discard")),
    api("GET", "rule-sets", 200, MEMBERS),
    api("GET", "shipped-rule-set", 200, MEMBERS),
    api("GET", "shipped-rule-set-file", 200, MEMBERS, lambda world: "json"),
    api("GET", "rule-set", 200, BOTH | OTHER_FIRM, published),
    api("GET", "rule-set", 200, FIRM, firms_own),
    api("GET", "rule-set-file", 200, BOTH | OTHER_FIRM, lambda world: (published(world), "json")),
    api("POST", "rules-draft", 201, MANAGERS),
    api("POST", "rules-import", 201, MANAGERS, body=rule_upload),
    api("GET", "rules-draft", 200, **OF_DRAFT),
    api("GET", "rules-check", 200, **OF_DRAFT),
    api("GET", "rules-draft-file", 200, at=lambda world: "json", **OF_DRAFT),
    api("PUT", "rules-draft", 200, **OF_DRAFT | {"body": rules}),
    api("DELETE", "rules-draft", 204, **OF_DRAFT),
    api("POST", "rules-effect", 202, **OF_DRAFT),
    api("POST", "rules-publish", 201, **OF_DRAFT),
]
