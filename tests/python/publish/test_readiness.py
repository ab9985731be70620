from datetime import datetime

import pytest

from shelfcast.publish.readiness import Node, Project, Result

#: In the order in which they ran: kind, whether it is Shelfcast's, and parents.
NODES = {
    "source": ("source", False, []),
    "their_input": ("model", False, ["source"]),
    "their_table": ("model", False, []),
    "elsewhere": ("model", False, ["their_input"]),
    "raw": ("model", True, ["their_input"]),
    "mart": ("model", True, ["raw"]),
    "inlined": ("ephemeral", True, ["raw"]),
    "our_test": ("test", True, ["mart"]),
    "dashboard": ("model", False, ["mart"]),
    **{
        f"test_{name}": ("test", False, [name])
        for name in ("source", "their_table", "elsewhere", "mart")
    },
}


def project(*later, **statuses):
    """Everything has passed, but for `statuses`. Then the nodes in `later` were run again."""
    nodes, results = {}, {}
    for second, name in enumerate([*NODES, *later]):
        kind, is_ours, parents = NODES[name]
        nodes[name] = Node(name, kind, is_ours, name == "mart", f'"db"."main"."{name}"', parents)
        status = statuses.get(name, "pass" if kind == "test" else "success")
        results[name] = Result(status, *[datetime(2024, 1, 1, second=second)] * 2)
    del results["inlined"]  # dbt never runs it
    return Project(nodes, results)


def test_a_whole_green_project_is_ready():
    ready = project()
    assert [ready.unbuilt(), ready.failed([]), ready.stale(), ready.untested()] == [None] * 4


@pytest.mark.parametrize(
    ("name", "stops"),
    [
        ("our_test", True), ("test_mart", True), ("test_source", True), ("test_their_table", True),
        ("their_input", True), ("dashboard", True), ("elsewhere", False), ("test_elsewhere", False),
    ],
)  # fmt: skip
def test_which_failures_stop_publication(name, stops):
    assert (name in (project(**{name: "fail"}).failed(["main.their_table"]) or "")) == stops


def test_a_failure_from_before_the_mart_was_rebuilt_is_forgotten_but_its_tests_are_owed():
    rebuilt = project("mart", test_mart="fail")
    assert rebuilt.failed([]) is None
    assert rebuilt.untested().startswith("1 tests")


def test_a_mart_older_than_its_parent_or_unfinished_is_refused():
    assert "mart is older than raw" in project("raw").stale()
    assert "raw is older than their_input" in project("their_input").stale()
    assert "mart" in project(mart="started").unbuilt()
