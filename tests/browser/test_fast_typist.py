"""Nothing that is entered is lost or changed, however fast it comes and however slowly the server answers."""

import random
from itertools import count

import pytest
from playwright.sync_api import expect

from discalc.projects import editing
from tests.browser.driving import SLOW, box, paste, settled, slow_down
from tests.sweeping import how_many

# Without a basis for its composition the case is a draft, which is answered at once. The connection sets the pace.
START = {
    "method": "kr",
    "service": "gas",
    "mawp": "100 psig",
    "flow": "1000 lb/h",
    "composition": [{"fluid": "methane", "fraction": "90"}, {"fluid": "ethane", "fraction": "10"}],
    "piping": [{"type": "pipe", "length": "1 ft"}, {"type": "pipe", "length": "2 ft"}],
}
CELLS = "[data-list=composition] [data-row]:not([hidden])"


@pytest.fixture
def editor(new_page, owner, project):
    device = editing.create_device(project, owner, "PSE-1")
    scenario, _changes = editing.save_scenario(device, owner, START | {"scenario": "Upset"}, "", device.version)
    page = new_page(owner, viewport={"width": 1360, "height": 2400})
    page.goto(scenario.get_absolute_url())
    page.locator("#group-device > summary").click()
    page.scenario = scenario
    return page


def saved(page):
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".verdict")).to_be_visible(**SLOW)
    page.scenario.refresh_from_db()
    page.scenario.device.refresh_from_db()
    return page.scenario.device.inputs | page.scenario.inputs


def components(case):
    return [(row.get("fluid"), row.get("fraction")) for row in case.get("composition", [])]


def enter_a_row(page, *cells):
    for text in cells:
        page.keyboard.type(text)
        page.keyboard.press("Tab")


class Typist:
    """Edits what is in view, waits for no answer, and keeps its own account of the case."""

    def __init__(self, page, seed):
        self.page, self.chance, self.numbers = page, random.Random(seed), count(11)
        self.plain = {name: value for name, value in START.items() if isinstance(value, str)}
        self.components = [dict(row) for row in START["composition"]]
        self.pipes = [row["length"] for row in START["piping"]]  # None for one that has no length yet

    def case(self):
        piping = [{"type": "pipe"} | ({"length": length} if length else {}) for length in self.pipes]
        return self.plain | {"composition": self.components, "piping": piping}

    def edit(self):
        edits = [self.enter_a_value, self.add_a_component, self.add_a_component, self.change_a_fraction]
        edits += [self.remove_a_component, self.paste_fractions, self.choose_a_service]
        edits += [self.add_a_pipe, self.move_a_pipe, self.remove_a_pipe, self.enter_a_length]
        self.chance.choice(edits)()
        self.hesitate()

    def hesitate(self):
        """Long enough, now and then, for a request to leave or for its answer to arrive."""
        self.page.wait_for_timeout(self.chance.choice([0, 0, 0, 0, 0, 0, 130, 200, 450]))

    def write(self, text):
        cut = self.chance.randrange(len(text))
        self.page.keyboard.type(text[:cut])
        self.hesitate()
        self.page.keyboard.type(text[cut:])

    def overwrite(self, target, text):
        target.focus()
        self.page.keyboard.press("Control+a")
        self.write(text)

    def enter_a_value(self):
        name, unit = self.chance.choice([("flow", "kg/h"), ("mawp", "barg"), ("temperature", "degC")])
        self.plain[name] = f"{next(self.numbers)}.5 {unit}"
        self.overwrite(box(self.page, name), self.plain[name])

    def choose_a_service(self):
        self.plain["service"] = self.chance.choice(["gas", "liquid"])
        self.page.locator(f"[name=service][value={self.plain['service']}]").press("Space")

    def cell(self, row, column):
        return self.page.locator(CELLS).nth(row).locator(f"[name$=-{column}]")

    def add_a_component(self):
        self.cell(-1, "fluid").focus()
        for _row in range(self.chance.choice([1, 2])):
            self.components.append({"fluid": f"cut no {next(self.numbers)}", "fraction": f"0.{next(self.numbers)}"})
            for text in self.components[-1].values():
                self.write(text)
                self.page.keyboard.press("Tab")

    def change_a_fraction(self):
        row = self.chance.randrange(len(self.components))
        self.components[row]["fraction"] = f"{next(self.numbers)}.25"
        self.overwrite(self.cell(row, "fraction"), self.components[row]["fraction"])

    def remove_a_component(self):
        if len(self.components) > 1:
            row = self.chance.randrange(len(self.components))
            del self.components[row]
            self.page.locator(CELLS).nth(row).get_by_role("button", name="Remove").click()

    def paste_fractions(self):
        if len(self.components) > 1:
            first = self.chance.randrange(len(self.components) - 1)
            for row in self.components[first:]:
                row["fraction"] = str(next(self.numbers))
            paste(self.cell(first, "fraction"), "\n".join(row["fraction"] for row in self.components[first:]))

    def pipe(self, place):
        """It is told by its length. A new one is used only once it is in view."""
        find = """(length) => [...document.querySelectorAll("[data-list=piping] li:not([hidden])")].find(
            (row) => row.querySelector("[name$=-length]").value.split(" ")[0] === length)"""
        return self.page.wait_for_function(find, arg=(self.pipes[place] or "").split(" ")[0]).as_element()

    def press(self, place, name):
        self.pipe(place).query_selector(f"[aria-label='{name}']").click()

    def add_a_pipe(self):
        if None not in self.pipes:
            self.press(place := self.chance.randrange(len(self.pipes)), "Add a part")
            self.pipes.insert(place + 1, None)

    def move_a_pipe(self):
        if len(self.pipes) > 1:
            self.press(place := self.chance.randrange(1, len(self.pipes)), "Move up")
            self.pipes.insert(place - 1, self.pipes.pop(place))

    def remove_a_pipe(self):
        if len(self.pipes) > 2:
            self.press(place := self.chance.randrange(len(self.pipes)), "Remove")
            del self.pipes[place]

    def enter_a_length(self):
        place = self.pipes.index(None) if None in self.pipes else self.chance.randrange(len(self.pipes))
        target, self.pipes[place] = self.pipe(place).query_selector("[name$=-length]"), f"{next(self.numbers)} mm"
        self.overwrite(target, self.pipes[place])


@pytest.mark.parametrize(("seed", "delay"), [(1, 0), (2, 250), (3, 1500)])
def test_after_random_edits_the_saved_case_is_what_was_entered(editor, seed, delay):
    slow_down(editor, delay)
    typist = Typist(editor, seed)
    for _edit in range(how_many(40)):
        typist.edit()
    assert saved(editor) == typist.case()


def test_a_button_that_only_has_the_focus_is_not_pressed(editor):
    box(editor, "piping-1-length").fill("7")
    editor.locator("#remove-1").focus()
    settled(editor)
    assert [row["length"] for row in saved(editor)["piping"]] == ["1 ft", "7 ft"]


def test_a_double_click_removes_one_row(editor):
    editor.locator("#remove-0-composition").dblclick()
    assert components(saved(editor)) == [("ethane", "10")]


def test_emptying_a_row_does_not_send_the_next_keys_into_another(editor):
    box(editor, "composition-0-fraction").fill("")
    box(editor, "composition-0-fluid").fill("")
    settled(editor)
    enter_a_row(editor, "propane", "5")
    assert components(saved(editor)) == [("ethane", "10"), ("propane", "5")]


def test_a_row_that_is_added_right_after_normalising_is_not_normalised(editor):
    slow_down(editor, 1500)
    box(editor, "composition-0-fraction").fill("30")
    editor.get_by_role("button", name="Normalise").click()
    box(editor, "composition-2-fluid").focus()
    enter_a_row(editor, "hydrogen", "0.45")
    assert components(saved(editor)) == [("methane", "75"), ("ethane", "25"), ("hydrogen", "0.45")]


def test_rows_left_under_paste_rows_outlast_a_redraw_and_are_saved(editor):
    editor.locator("#field-composition").get_by_text("Paste rows").click()
    editor.locator("#paste-composition").fill("propane\t60\nn-butane\t40")
    editor.get_by_role("radio", name="Liquid").check()
    settled(editor)
    assert components(saved(editor)) == [("propane", "60"), ("n-butane", "40")]
    expect(editor.get_by_text("replaced the table")).to_be_visible()


def test_two_cells_pasted_into_one_box_stay_two_values(editor):
    box(editor, "flow").fill("")
    paste(box(editor, "flow"), "85\r\n120\r\n")
    editor.get_by_role("radio", name="Liquid").check()
    expect(editor.locator("#said-flow")).to_contain_text("two values")
    editor.reload()
    expect(box(editor, "flow")).to_have_value("85; 120")


def test_a_unit_chosen_before_its_number_outlasts_a_redraw(editor):
    box(editor, "temperature_unit").select_option("K")
    editor.get_by_role("radio", name="Liquid").check()
    settled(editor)
    box(editor, "temperature").fill("300")
    assert saved(editor)["temperature"] == "300 K"


def test_a_number_entered_right_after_choosing_metric_is_metric(editor):
    slow_down(editor, 1500)
    editor.get_by_role("radio", name="Metric").check()
    box(editor, "temperature").fill("40")
    case = saved(editor)
    assert (case["temperature"], case["mawp"]) == ("40 degC", "6.89476 barg")
