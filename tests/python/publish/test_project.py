import duckdb
import pytest

from shelfcast.publish.project import Project, name_of

#: In the order in which they run, each with its parents.
PARENTS = {
    "source.theirs.source": [],
    "model.theirs.their_input": ["source"],
    "model.theirs.their_table": [],
    "model.theirs.elsewhere": ["their_input"],
    "model.shelfcast.raw": ["their_input"],
    "model.shelfcast.mart": ["raw"],
    "test.shelfcast.our_test": ["mart"],
    "model.theirs.dashboard": ["mart"],
    **{
        f"test.theirs.test_{name}": [name]
        for name in ("source", "their_table", "elsewhere", "mart")
    },
}
IDS = {name_of(each): each for each in PARENTS}


def after(**statuses):
    """One build, in which everything else passed."""
    nodes = {
        each: {
            "relation": f'"db"."main"."{name_of(each)}"',
            "parents": [IDS[name] for name in parents],
        }
        for each, parents in PARENTS.items()
    }
    project = Project.of(duckdb.connect(), nodes)
    project.record({each: (statuses.get(name, "success"), 0.0) for name, each in IDS.items()})
    return project


def lacking(project):
    return [name_of(each) for each in project.lacking(project.nodes)]


@pytest.mark.parametrize(
    ("name", "stops"),
    [
        ("our_test", True), ("test_mart", True), ("test_source", True), ("test_their_table", True),
        ("their_input", True), ("dashboard", True), ("elsewhere", False), ("test_elsewhere", False),
    ],
)  # fmt: skip
def test_which_failures_stop_publication(name, stops):
    assert after(**{name: "fail"}).failures(["main.their_table"]) == [IDS[name]] * stops


def test_a_failure_from_before_the_mart_was_rebuilt_is_forgotten_but_its_tests_are_owed():
    project = after(test_mart="fail")
    project.record({IDS["mart"]: ("success", 0.0)})
    assert project.failures([]) == []
    assert lacking(project) == ["our_test", "dashboard", "test_mart"]


def test_a_killed_command_leaves_what_it_selected_and_all_below_unbuilt():
    project = after()
    assert lacking(project) == []
    project.forget([IDS["raw"]])
    assert lacking(project) == ["raw", "mart", "our_test", "dashboard", "test_mart"]


def test_a_retry_replaces_what_failed_or_was_skipped():
    project = after(mart="error", our_test="skipped", dashboard="skipped", test_mart="skipped")
    project.record(dict.fromkeys(project.unfinished(), ("success", 0.0)))
    assert (lacking(project), project.failures([])) == ([], [])
