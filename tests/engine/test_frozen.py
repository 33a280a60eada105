"""A value that is made often behaves as any frozen dataclass does."""

from dataclasses import FrozenInstanceError, dataclass, field, replace

import pytest

from sizing.engine.common.frozen import made_often


@made_often
@dataclass(frozen=True)
class Pipe:
    bore: float
    length: float = 1.0
    notes: list = field(default_factory=list, kw_only=True)
    rise: float = field(default=0.0, kw_only=True)


def test_it_takes_the_same_arguments():
    assert vars(Pipe(2.0)) == {"bore": 2.0, "length": 1.0, "notes": [], "rise": 0.0}
    assert Pipe(2.0).notes is not Pipe(2.0).notes
    assert replace(Pipe(2.0, notes=["new"]), rise=3.0) == Pipe(2.0, 1.0, notes=["new"], rise=3.0)
    with pytest.raises(TypeError):
        Pipe(2.0, 1.0, [])


def test_it_stays_frozen():
    with pytest.raises(FrozenInstanceError):
        Pipe(2.0).bore = 3.0


def test_a_class_that_checks_itself_is_refused():
    with pytest.raises(TypeError, match="usual"):
        made_often(dataclass(frozen=True)(type("Checked", (), {"__post_init__": print})))
