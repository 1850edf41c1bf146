"""People who save, size, test and sign throughout the drill, and remember what the site accepted."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from apps.engine.sample import sample_building
from benchmarks.site import PASSWORD, Declined, Visitor, add_people, shop

from .crew import AcceptedWorks, Crew

PAUSE_SECONDS = 0.5
PROPERTIES = 150
"""In the building whose properties get their permits: more than ten rounds have time for."""


@dataclass
class Accepted:
    saves: list[tuple[str, str]] = field(default_factory=list)
    """A project, and the segment that was added to it."""
    sizings: list[str] = field(default_factory=list)
    submissions: dict[str, str] = field(default_factory=dict)
    """The protocol number of each."""
    approvals: list[str] = field(default_factory=list)
    failures: list[OSError] = field(default_factory=list)
    without_broker: list[bool] = field(default_factory=list)
    without_storage: list[bool] = field(default_factory=list)
    """For each hang, whether the site answered as it should before the hang ended."""
    works: AcceptedWorks = field(default_factory=AcceptedWorks)


def _status(act: Callable[[], Any]) -> int | None:
    """200 for any success, and None for no answer."""
    try:
        act()
    except OSError as error:
        return error.status if isinstance(error, Declined) else None
    return 200


class People:
    def __init__(self, url: str) -> None:
        cast = add_people()
        self.accepted, self.numbers, self.stopped = Accepted(), count(), threading.Event()
        self.engineers = [Visitor(url, cast.engineer), Visitor(url, cast.other_firm)]
        self.reviewer, self.utility = Visitor(url, cast.reviewer), str(cast.reviewer.organisation.pk)
        self.edited = self._project(self.engineers[0], shop())
        cast.installer.set_password(PASSWORD)
        cast.installer.save()
        study = shop()
        study["networks"] = [study["networks"][0] | {"copies": PROPERTIES, "properties": []}]
        building = self._project(self.engineers[0], study)
        self.crew = Crew(
            Visitor(url, cast.installer),
            self.engineers[0],
            self.reviewer,
            {"installer": cast.installer.email, "engineer": cast.engineer.email},
            building,
            self.accepted.works,
            self.accepted.failures,
        )
        self.crew.await_issue(self._approved_report(self.engineers[0], building))

    @contextmanager
    def working(self) -> Iterator[None]:
        # Two people save one draft, and two firms take protocol numbers, so that they also get in each other's way.
        steps = [self._save, self._save, self._size, lambda: self._submit(0), lambda: self._submit(1)]
        steps.append(self.crew.next_properties)
        threads = [threading.Thread(target=self._repeat, args=(step,)) for step in steps]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            self.stopped.set()
            for thread in threads:
                thread.join()

    def try_broker(self) -> None:
        self.accepted.without_broker.append(_status(self._start_sizing) == 200)

    def try_storage(self) -> None:
        """The upload is for the project that is being saved. A save may lose to another, which is an answer too."""
        path = f"/api/projects/{self.edited}/attachments/"
        with ThreadPoolExecutor() as aside:
            upload = aside.submit(_status, lambda: self.engineers[0].upload(path, "plan.pdf", b"%PDF-1.7"))
            saved = _status(self._save) in (200, 409)
        self.accepted.without_storage.append(saved and upload.result() == 503)

    def _repeat(self, step: Callable[[], None]) -> None:
        while not self.stopped.wait(PAUSE_SECONDS):
            try:
                step()
            except OSError as error:
                self.accepted.failures.append(error)

    def _project(self, engineer: Visitor, study: dict[str, Any]) -> str:
        return str(engineer.ask("/api/projects/", {"study": study, "utility": self.utility})["id"])

    def _save(self) -> None:
        engineer, path, node = self.engineers[0], f"/api/projects/{self.edited}/study/", f"n{next(self.numbers)}"
        draft = engineer.ask(path)
        capped_end = {"id": node, "from": "2", "to": node, "length_m": 1, "pipe": "steel-medium", "size": "DN15"}
        draft["study"]["networks"][0]["segments"].append(capped_end)
        engineer.ask(path, {"version": draft["version"], "study": draft["study"]}, "PUT")
        self.accepted.saves.append((self.edited, node))

    def _size(self) -> None:
        job = self._start_sizing()
        self._wait(lambda: self.engineers[0].ask(job["url"])["finished_at"])

    def _start_sizing(self) -> Any:
        # A new project each time, because a project keeps only its latest proposals.
        project = self._project(self.engineers[0], sample_building())
        job = self.engineers[0].ask(f"/api/projects/{project}/sizing/", {"margin_percent": 10})
        self.accepted.sizings.append(job["id"])
        return job

    def _submit(self, firm: int) -> None:
        engineer = self.engineers[firm]
        report = self._approved_report(engineer, self._project(engineer, shop()))
        self._wait(lambda: engineer.ask(f"/api/documents/{report}/")["issued_at"])

    def _approved_report(self, engineer: Visitor, project: str) -> str:
        submission = engineer.ask(f"/api/projects/{project}/submissions/", {"password": PASSWORD})
        self.accepted.submissions[submission["id"]] = submission["number"]
        self.reviewer.ask(f"/api/submissions/{submission['id']}/approve/", {"password": PASSWORD})
        self.accepted.approvals.append(submission["id"])
        return str(submission["report"])

    def _wait(self, done: Callable[[], Any]) -> None:
        while not self.stopped.wait(PAUSE_SECONDS):
            try:
                if done():
                    return
            except OSError as error:
                self.accepted.failures.append(error)
