import io

from django.core.management import call_command


def run(*arguments):
    """The exit status, standard output and standard error of an `aerio` command."""
    out, err, status = io.StringIO(), io.StringIO(), 0
    try:
        call_command(*map(str, arguments), stdout=out, stderr=err)
    except SystemExit as stop:
        status = stop.code
    return status, out.getvalue(), err.getvalue()
