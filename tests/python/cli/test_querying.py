import duckdb
import pytest

from shelfcast.cli import main


@pytest.fixture
def published(tmp_path):
    with duckdb.connect(tmp_path / "shelfcast.duckdb") as session:
        session.execute(
            "create schema marts; create table marts.fct_x as select 'Tea' as name, 1234.6::double as units"
        )
    return ["--published", str(tmp_path)]


def test_rows_are_shown_as_a_table(published, capsys):
    assert (
        main(["query", "select *, units / 1e4 as share, null as note from fct_x", *published]) == 0
    )
    assert capsys.readouterr().out == "name  units  share  note\nTea   1235   0.123\n"


@pytest.mark.parametrize(
    ("sql", "said"), [("from fct_y", "fct_y"), ("drop table fct_x", "read-only")]
)
def test_a_wrong_query_or_a_change_gets_a_message(published, capsys, sql, said):
    assert main(["query", sql, *published]) == 1
    assert said in capsys.readouterr().err


def test_nothing_published_yet(tmp_path, capsys):
    assert main(["query", "select 1", "--published", str(tmp_path)]) == 1
    assert "Run dbt build first" in capsys.readouterr().err
