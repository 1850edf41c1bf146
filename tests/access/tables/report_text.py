from tests.access.rows import ENGINEER, FIRM, OTHER_FIRM, WRITERS, api, get, post

TEXT = {"sections": [{"section": "scope", "text": "Κείμενο"}]}

ROWS = [
    get("report:text", FIRM, "draft"),
    post("report:text", WRITERS, "draft", {"scope": "Κείμενο"}),
    api("GET", "project-report-text", 200, FIRM, "draft"),
    api("PUT", "project-report-text", 200, WRITERS, "draft", TEXT),
    api("GET", "report-standard-text", 200, ENGINEER | OTHER_FIRM),
    api("PUT", "report-standard-text", 200, ENGINEER | OTHER_FIRM, body=TEXT),
]
