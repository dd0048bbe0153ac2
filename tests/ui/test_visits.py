import weakref

import pytest

from urncore.reading.source import PriceFile
from urncore.ui import visits
from urncore.ui.visits import Register, Visit


class World:
    def __init__(self):
        self.now, self.connected = 0.0, set()
        self.register = Register(self.connected.__contains__, lambda: self.now)

    def arrive(self, session, size=10, stays=False):
        files = {"1": PriceFile("a.csv", b"1" * size)} if size else {}
        visit = Visit(files=files, choices={"a": 1}, results={"slot": {}})
        if stays:
            self.connected.add(session)
        self.register.note(visit, session)
        return visit

    def wait(self, minutes):
        self.now += 60 * minutes
        self.register.sweep()

    def holds(self, *asked):
        return [self.register.find(visit.token) is visit for visit in asked]


@pytest.fixture
def world():
    return World()


def test_files_are_kept_for_thirty_minutes_after_the_tab_has_left(world):
    visit = world.arrive("a", stays=True)
    world.wait(120)
    assert (world.holds(visit), visit.results) == ([True], {"slot": {}})
    world.connected.clear()
    world.wait(29.9)
    assert (world.holds(visit), len(visit.files), visit.choices, visit.results) == ([True], 1, {"a": 1}, {})
    world.wait(0.2)
    assert (world.holds(visit), visit.files, visit.choices) == ([False], {}, {})


def test_room_is_made_from_those_who_have_left_and_an_open_tab_keeps_its_files(world, monkeypatch):
    monkeypatch.setattr(visits, "MOST_BYTES_FOR_ALL", 30)
    present, without_files = world.arrive("a", stays=True), world.arrive("b", size=0)
    first, second = world.arrive("c"), world.arrive("d")
    world.arrive("e")
    assert (world.holds(present, without_files, first, second), first.files) == ([True, True, False, True], {})
    large = world.arrive("f", size=50)
    assert (world.holds(present, second, large), len(present.files)) == ([False, False, True], 1)


def test_a_crowd_without_files_does_not_push_out_an_upload(world, monkeypatch):
    monkeypatch.setattr(visits, "MOST_VISITS", 3)
    uploader = world.arrive("a")
    crowd = [world.arrive(str(number), size=0) for number in range(5)]
    assert world.holds(uploader, *crowd) == [True, False, False, False, True, True]


def test_only_the_whole_token_finds_a_visit(world):
    visit = world.arrive("a")
    assert len(visit.token) >= 43  # 256 bits
    assert [world.register.find(guess) for guess in ("", "None", visit.token[:-1], Visit().token)] == [None] * 4
    assert visit.token not in repr(visit)


def test_a_download_holds_no_result_once_its_tab_has_gone(world):
    class Result:
        def report(self):
            return "report"

    visit, results = world.arrive("reloaded"), {"reloaded": Result(), "open": Result()}
    world.connected.add("open")
    world.register.note(visit, "open")
    visit.downloads = {session: {"Report": result.report} for session, result in results.items()}
    held, results = [weakref.ref(result) for result in results.values()], None
    world.wait(0.25)
    assert [result() is None for result in held] == [True, False]
    world.connected.clear()
    world.wait(1.1)
    assert [result() for result in held] == [None, None]
