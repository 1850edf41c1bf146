from tests.access.rows import UTILITIES, api, get, post

ROWS = [
    get("sso:settings", UTILITIES),
    post("sso:settings", UTILITIES),
    api("GET", "single-sign-on", 200, UTILITIES),
    api("DELETE", "single-sign-on", 204, UTILITIES),
]
