from apps.accounts.members import send_invitation
from apps.accounts.models import Admission, Confirmation, Licence, Token
from tests.access.rows import (
    ADMIN,
    BOTH,
    ENGINEER,
    FIRM,
    FIRMS,
    GUESTS,
    INSTALLER,
    MANAGERS,
    MEMBERS,
    NOBODY,
    OTHER_FIRM,
    OWNER,
    PUBLIC,
    UTILITIES,
    api,
    get,
    post,
)
from tests.access.world import PRIVATE
from tests.people import PASSWORD, make_organisation


def installer(world):
    return world.installer.membership


def invitation(world):
    send_invitation(world.firm, f"{PRIVATE}@example.com", ["engineer"])
    return world.firm.invitations.get()


def secret(world):
    return send_invitation(world.firm, world.former.email, ["engineer"]).split("/")[2]


def licence(world):
    return Licence.objects.get(member=world.engineer.membership)


def unconfirmed(world):
    Confirmation.objects.all().delete()
    return licence(world)


def admission(world):
    Admission.objects.update(state="requested")
    return Admission.objects.get(firm=world.firm)


def new_utility(world):
    return make_organisation("utility", "Τρίτη")


def new_licence(world):
    return {
        "member": installer(world).pk,
        "kind": "engineer",
        "number": "1",
        "authority": "ΤΕΕ",
        "issued_on": "2020-01-02",
    }


def token(world):
    return Token.objects.get(membership=world.engineer.membership)


INVITED = {"email": "new@example.com", "roles": ["engineer"]}
NOT_THEIR_ROLE = {"admin", "reviewer", "other_utility"}
NOT_THEIR_MEMBER = {"other_firm", *UTILITIES}

ROWS = [
    post("accounts:language", PUBLIC, body={"language": "en"}),
    get("accounts:welcome", MEMBERS, status=302, but={"former": 200}),
    post("accounts:welcome", MEMBERS | {"former"}, body={"name": "Νέα"}),
    get("accounts:invitation", PUBLIC, secret),
    post("accounts:invitation", GUESTS, secret, but={"guest": 200} | dict.fromkeys(MEMBERS, 409)),
    get("accounts:notices", MEMBERS),
    get("accounts:profile", MEMBERS),
    post("accounts:profile", MEMBERS, body={"name": "Νέο Όνομα", "language": "el"}),
    post("accounts:create-token", MEMBERS, body={"token-name": "Νέο", "token-password": PASSWORD}, status=200),
    post("accounts:revoke-token", ENGINEER, token, sees=NOBODY),
    get("accounts:organisation", MANAGERS),
    post("accounts:organisation", MANAGERS, body={"name": "Νέα"}),
    get("accounts:members", MEMBERS),
    post("accounts:members", OWNER | OTHER_FIRM, body=INVITED, but=dict.fromkeys(NOT_THEIR_ROLE, 200)),
    post("accounts:set-roles", OWNER, installer, {"roles": ["engineer"]}),
    post("accounts:remove-member", OWNER | INSTALLER, installer),
    post("accounts:withdraw-invitation", OWNER, invitation),
    get("accounts:log", MANAGERS),
    get("accounts:licences", FIRMS, sees=NOBODY),
    post("accounts:licences", OWNER, body=new_licence, sees=FIRM, but={"other_firm": 200}),
    post("accounts:remove-licence", OWNER, licence, sees=BOTH),
    post("accounts:confirm-licence", ADMIN, unconfirmed, sees=BOTH),
    post("accounts:unconfirm-licence", ADMIN, licence, sees=BOTH),
    post("accounts:request-admission", OWNER | OTHER_FIRM, new_utility, sees=MEMBERS),
    get("accounts:firms", UTILITIES, sees=NOBODY),
    post("accounts:admit", ADMIN, admission, sees=BOTH),
    post("accounts:suspend", ADMIN, admission, sees=BOTH),
    *(
        api("GET", name, 200, MEMBERS)
        for name in ("me", "organisation", "members", "licences", "utilities", "admissions", "notices")
    ),
    api("GET", "log", 200, MANAGERS),
    api("PATCH", "organisation", 200, MANAGERS, body={"name": "Νέα"}),
    api("PUT", "member", 200, OWNER, installer, {"roles": ["engineer"]}),
    api("DELETE", "member", 204, OWNER | INSTALLER, installer),
    api("GET", "invitations", 200, MANAGERS),
    api("POST", "invitations", 204, MANAGERS, body=INVITED, but={"admin": 400, "other_utility": 400}),
    api("DELETE", "invitation", 204, OWNER, invitation),
    api("POST", "licences", 201, OWNER, body=new_licence, but=dict.fromkeys(NOT_THEIR_MEMBER, 400)),
    api("DELETE", "licence", 204, OWNER, licence, sees=BOTH),
    api("POST", "licence-confirmation", 204, ADMIN, unconfirmed, sees=BOTH),
    api("DELETE", "licence-confirmation", 204, ADMIN, licence, sees=BOTH),
    api("POST", "request-admission", 201, OWNER | OTHER_FIRM, new_utility, sees=MEMBERS),
    api("POST", "admit", 200, ADMIN, admission, sees=BOTH),
    api("POST", "suspend", 200, ADMIN, admission, sees=BOTH),
]
