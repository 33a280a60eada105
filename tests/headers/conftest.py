import pytest
from django.db import transaction

from tests.headers.plant import DISC, VALVE, Plant


@pytest.fixture
def plant(project, owner, monkeypatch):
    """A test's own transaction never commits. So what waits for a commit runs when the outermost change has ended."""
    waiting, atomic_exit = [], transaction.Atomic.__exit__
    depth = len(transaction.get_connection().atomic_blocks)

    def ending(self, kind, *error):
        atomic_exit(self, kind, *error)
        if len(transaction.get_connection().atomic_blocks) == depth:
            due, waiting[:] = [] if kind else [*waiting], []
            for each in due:
                each()

    monkeypatch.setattr(transaction, "on_commit", lambda job, **_options: waiting.append(job))
    monkeypatch.setattr(transaction.Atomic, "__exit__", ending)
    return Plant(project, owner)


@pytest.fixture
def reactors(plant):
    """R-1 has a disc and R-2 a valve. They relieve together when the power fails."""
    plant.add("R-1", DISC)
    plant.add("R-2", VALVE)
    plant.connect("R-1", "R-2")
    return plant
