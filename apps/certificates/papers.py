"""What each kind of certificate declares about itself."""

from dataclasses import dataclass

from apps.accounts.models import Licence
from apps.engine.text import Text

from .models import Certificate


@dataclass(frozen=True)
class Paper:
    template: str
    number: Text
    """From the study's protocol number, and a count of its papers of this kind."""
    installer: Licence.Kind
    needed_for_permit: bool
    """The others are the firm's own, and the utility does not get them."""
    follows: Certificate.Kind | None = None


PAPERS = {
    Certificate.Kind.TEST: Paper(
        "certificates/pdf/test.html", Text("{study}-T{count}"), Licence.Kind.PIPE_INSTALLER, needed_for_permit=True
    ),
    Certificate.Kind.COMPLETION: Paper(
        "certificates/pdf/completion.html",
        Text("{study}-C{count}"),
        Licence.Kind.BURNER_INSTALLER,
        needed_for_permit=True,
        follows=Certificate.Kind.TEST,
    ),
    Certificate.Kind.PIPE_DECLARATION: Paper(
        "certificates/pdf/declaration.html",
        Text("{study}-DP{count}"),
        Licence.Kind.PIPE_INSTALLER,
        needed_for_permit=False,
        follows=Certificate.Kind.TEST,
    ),
    Certificate.Kind.BURNER_DECLARATION: Paper(
        "certificates/pdf/declaration.html",
        Text("{study}-DB{count}"),
        Licence.Kind.BURNER_INSTALLER,
        needed_for_permit=False,
        follows=Certificate.Kind.COMPLETION,
    ),
}
NEEDED_FOR_PERMIT = [kind for kind, paper in PAPERS.items() if paper.needed_for_permit]
DECLARATIONS = [Certificate.Kind.PIPE_DECLARATION, Certificate.Kind.BURNER_DECLARATION]
