"""From a database and a bucket, to a database and a bucket."""

import json
import socket
import threading
import time
from datetime import date
from functools import partial

import duckdb
import pytest
import s3fs
import servers
from adbc_driver_postgresql import dbapi
from moto.s3.models import s3_backends
from support import QUICK, Project, make_settings, steady_sales
from tiny_releases import publish, refuse, roll_back, write_runs

from shelfcast.errors import UserError
from shelfcast.inputs.read import read_input
from shelfcast.publish import lease
from shelfcast.publish.bucket import Bucket
from shelfcast.publish.catching_up import catch_up
from shelfcast.publish.folder import Folder
from shelfcast.publish.places import destination_of, objection
from shelfcast.publish.postgres import load_database
from shelfcast.runtime.connections import transaction
from shelfcast.runtime.storage import path_of

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("connections"),
    pytest.mark.skipif(servers.POSTGRES is None, reason="needs PostgreSQL's initdb"),
]


@pytest.fixture(scope="module")
def environment():
    with (
        servers.postgres() as address,
        servers.object_store() as aws,
        pytest.MonkeyPatch.context() as patch,
    ):
        variables = aws | {"SHOP": address}
        for name, value in variables.items():
            patch.setenv(name, value)
        s3fs.S3FileSystem().mkdir("shop")
        yield variables


@pytest.fixture(scope="module")
def sql(environment):
    with dbapi.connect(environment["SHOP"], autocommit=True) as connection:

        def run(statement):
            with connection.cursor() as cursor:
                cursor.execute(statement)
                return cursor.fetchall() if statement.startswith("select") else None

        yield run


def read(source, folder=None):
    settings = make_settings(inputs={"sales": source} if source else {})
    with duckdb.connect() as session:
        return session.sql(read_input(session, "sales", settings, folder)).df()


def test_types_arrive_right(sql, monkeypatch):
    sql("""create table "Odd ""Lines"" 1" (
        "Date" timestamptz, store_id char(6), product_id numeric(22, 2), units numeric, revenue money, tags int[]
    )""")
    sql("""insert into "Odd ""Lines"" 1" values
        ('2024-01-05 23:30-06', '007', 12345678901234567890, 1.250, 1234.56, '{1}'),
        ('2024-01-06 10:00-06', null, null, null, null, null)""")
    monkeypatch.setenv("PGTZ", "America/Chicago")
    good, bad = (
        read({"connection": "SHOP", "table": 'PUBLIC."Odd ""Lines"" 1"'})
        .sort_values("line")
        .to_dict("records")
    )
    assert (good["date"].date(), good["store_id"], good["product_id"]) == (
        date(2024, 1, 5),
        "007",
        "12345678901234567890",
    )
    assert (good["units"], good["revenue"], bad["problem"]) == (1.25, 1234.56, "units is blank")


def test_a_bare_name_is_folded_as_postgresql_folds_it(sql):
    sql("create table ÜBER as select current_date as date, 3 as units")
    assert read({"connection": "SHOP", "table": "ÜBER"})["units"].tolist() == [3]


@pytest.mark.parametrize(
    ("units", "cause"),
    [
        ("nextval('numbers')", "read-only"),
        (
            "case when n < 300000 then 1 else pg_terminate_backend(pg_backend_pid())::int end",
            "SHOP said",
        ),
        ("nothing", '"nothing" does not exist'),
    ],
)
def test_a_query_cannot_write_and_a_lost_connection_gives_no_short_sales(sql, units, cause):
    sql("create sequence if not exists numbers")
    query = f"select current_date as date, {units} as units from generate_series(1, 400000) as n -- a note"
    with pytest.raises(UserError, match=cause):
        read({"connection": "SHOP", "query": query})


@pytest.mark.parametrize("mistake", [f"{servers.PASSWORD}-old", f"{servers.PASSWORD}%zz"])
def test_a_wrong_address_names_its_variable_and_not_its_password(environment, monkeypatch, mistake):
    monkeypatch.setenv("SHOP", environment["SHOP"].replace(servers.PASSWORD, mistake))
    with pytest.raises(UserError, match="the address in SHOP") as raised:
        read({"connection": "SHOP", "table": "sales"})
    assert servers.PASSWORD not in str(raised.value)


@pytest.mark.parametrize(
    ("encoding", "given"), [("WIN1252", {}), ("SQL_ASCII", {"encoding": "cp1252"})]
)
def test_an_old_database_with_types_of_its_own(environment, sql, monkeypatch, encoding, given):
    sql(f"create database {encoding} encoding '{encoding}' locale 'C' template template0")
    monkeypatch.setenv("OLD", environment["SHOP"].removesuffix("postgres") + encoding.lower())
    with transaction("OLD", "") as cursor:
        cursor.execute("create domain kilos as numeric(9, 3)")
    query = "select current_date as date, 'K' || chr(246) || 'ln' as store_id, 1.25::kilos as units"
    [row] = read({"connection": "OLD", "query": query, **given}).to_dict("records")
    assert (row["store_id"], row["units"]) == ("Köln", 1.25)
    if given:
        with pytest.raises(UserError, match="set encoding"):
            read({"connection": "OLD", "query": query})


def test_a_silent_server_and_a_missing_certificate_are_told_apart(
    environment, monkeypatch, tmp_path
):
    monkeypatch.setattr("shelfcast.runtime.connections.CONNECT_SECONDS", 2)
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"postgresql://shop@127.0.0.1:{server.getsockname()[1]}/shop?gssencmode=disable"
        monkeypatch.setenv(
            "SHOP", f"{address}&sslmode=verify-full&sslrootcert={tmp_path}/absent.crt"
        )

        def offer_encryption():
            with server.accept()[0] as client:
                client.recv(8)
                client.sendall(b"S")
                client.recv(1)

        threading.Thread(target=offer_encryption, daemon=True).start()
        with pytest.raises(UserError, match="root certificate"):
            read({"connection": "SHOP", "table": "sales"})
        monkeypatch.setenv("SHOP", address)
        with pytest.raises(UserError, match="no server answered"):
            read({"connection": "SHOP", "table": "sales"})


def test_a_partitioned_folder_in_a_bucket_keeps_its_key(environment):
    for store, units in (("A", 1), ("B", 2)):
        rows = steady_sales("2024-01-05", "2024-01-05", stores=[store], units=units)
        path_of(f"s3://shop/parts/sales/store_id={store}/0.parquet").write_bytes(
            rows.drop(columns="store_id").to_parquet()
        )
    rows = read(None, path_of("s3://shop/parts"))
    assert dict(zip(rows["store_id"], rows["units"], strict=True)) == {"A": 1, "B": 2}


def test_nothing_is_loaded_before_the_upload_is_whole(environment):
    loaded, absent = [], make_settings(publish_dir="s3://absent/out")
    with pytest.raises(UserError, match="cannot be reached"), destination_of(absent) as bucket:
        publish(bucket, "a", then=loaded.append)
    assert loaded == []

    def load(folder):
        uploaded = [each.name for each in path_of("s3://shop/late/sets").iterdir()]
        loaded.append((uploaded == [folder.name], path_of("s3://shop/late/run.json").exists()))

    publish(Bucket("s3://shop/late"), "a", then=load)
    assert loaded == [(True, False)]


def test_a_file_on_the_second_page_of_a_listing_is_read(environment):
    store = s3_backends["123456789012"]["aws"]
    for number in range(1_005):
        store.put_object("shop", f"paged/sales/.part{number}.crc", b"")
    store.put_object("shop", "paged/sales/z.csv", b"date,units\n2024-01-05,7\n2024-01-06,many\n")
    for rows in (read(None, path_of("s3://shop/paged")), read("s3://shop/paged/sales/*.csv")):
        assert (set(rows["file"]), rows["units"].sum()) == ({"s3://shop/paged/sales/z.csv"}, 7)
    with pytest.raises(UserError, match="s3://absent/data"):
        read(None, path_of("s3://absent/data"))


@pytest.mark.parametrize("address", ["s3://shop/plain", "s3://shop/week[1] *"])
def test_a_bucket_keeps_the_last_sets_and_a_failure_changes_nothing(environment, address):
    path_of(f"{address}/sets/1 of ours.txt").write_text("mine")
    _, *kept = (publish(Bucket(address), name) for name in "abcde")
    found = sorted(str(each).rstrip("/") for each in path_of(f"{address}/sets").iterdir())
    assert found == [f"{address}/sets/1 of ours.txt", *kept]
    with pytest.raises(PermissionError):
        publish(Bucket(address), "f", then=refuse)
    assert json.loads(path_of(f"{address}/run.json").read_text())["set"] == kept[-1]


def test_where_deletes_are_denied_a_failed_set_stays_but_never_comes_back(environment, monkeypatch):
    said, address = [], "s3://shop/denied"
    monkeypatch.setattr(Bucket(address)._files, "rm_file", refuse)
    monkeypatch.setattr("shelfcast.publish.destination.say", said.append)
    publish(Bucket(address), "a")
    with pytest.raises(PermissionError):
        publish(Bucket(address), "failed", then=refuse)
    publish(Bucket(address), "b")
    assert "-failed could not be deleted: Access Denied" in said[0]
    assert roll_back(Bucket(address)) == "a"


def test_publishers_to_one_address_take_turns_and_a_killed_one_is_outwaited(
    environment, monkeypatch
):
    monkeypatch.setattr(lease, "RENEW_EVERY_S", 0.1)
    address, steps = "s3://shop/turns", []
    path_of(f"{address}/.lock").write_text("of a killed build")

    def slowly(folder):
        steps.append("in")
        time.sleep(1)  # longer than a lease lasts unless it is renewed
        steps.append("out")

    publishers = [
        threading.Thread(target=publish, args=(Bucket(address), name, 4, slowly)) for name in "ab"
    ]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, publishers))
    assert steps == ["in", "out"] * 2
    assert {each.run_id for each in Bucket(address).lineage()} == {"a", "b"}


def test_a_publisher_that_was_overtaken_changes_nothing(environment):
    pointer = path_of("s3://shop/race/run.json")
    with pytest.raises(UserError, match="in the meantime"):
        publish(Bucket("s3://shop/race"), "a", then=lambda _: pointer.write_text("theirs"))
    assert pointer.read_text() == "theirs"


def test_files_and_history_catch_up_with_a_database_that_is_ahead(environment, tmp_path):
    given = {"publish_dir": str(tmp_path), "publish_connection": "SHOP", "marts_schema": "ahead"}
    settings, folder = make_settings(**given), Folder(tmp_path)

    def load(path):
        load_database("SHOP", "ahead", {}, path / "shelfcast.duckdb")

    def publish_run(run_id, then):
        write = partial(write_runs, session, "shelfcast_history.runs", run_id)
        folder.publish(run_id, write, 4, then)

    def caught_up():
        catch_up(session, settings)
        statuses = session.execute("select status from shelfcast_history.runs order by run_id")
        return folder.current().run_id, [status for (status,) in statuses.fetchall()]

    with duckdb.connect() as session:
        session.execute("""create schema shelfcast_history; create table shelfcast_history.runs as
            select unnest(['a', 'b']) as run_id, 'unpublished' as status,
                1 as started_at, 1 as origin, false as is_demo""")
        publish_run("a", load)
        with pytest.raises(PermissionError):
            publish_run("b", refuse)
        assert caught_up() == ("a", ["green", "unpublished"])
        with pytest.raises(PermissionError):
            publish_run("b", lambda path: refuse(load(path)))
        assert caught_up() == ("b", ["green", "green"])

        # A roll-back that was cut off at the same place.
        session.execute("update shelfcast_history.runs set status = 'withdrawn' where run_id = 'b'")
        load(folder.lineage()[1].path)
        assert caught_up() == ("a", ["green", "withdrawn"])
    demo = make_settings(**given | {"publish_dir": str(tmp_path / "demo"), "is_demo": True})
    assert "the database in SHOP has real forecasts" in objection(demo)


def test_a_new_column_spares_views_and_a_failed_load_spares_the_last_set(sql, tmp_path):
    def load(**tables):
        file = tmp_path / f"{len(list(tmp_path.iterdir()))}.duckdb"
        with duckdb.connect(file) as source:
            source.execute("create schema marts")
            for name, query in tables.items():
                source.execute(f"create table marts.{name} as {query}")
        load_database("SHOP", "Our Marts", {}, file)

    sql("create publication everything for all tables")
    load(a="select 1 as x", d="select 1.5::double as x")
    sql('alter table "Our Marts".d alter x type bigint')
    with pytest.raises(
        UserError, match=r'column x of "Our Marts"\."d" is bigint, and not double precision'
    ):
        load(d="select 2.5::double as x")
    sql('create view mine as select x from "Our Marts".a')
    sql('create index theirs on "Our Marts".a (x)')
    load(a="select 'new' || chr(0) as w, 2 as x", b="select 1 as x")
    sql('alter table "Our Marts".b add check (x < 3)')
    with pytest.raises(UserError, match="check constraint"):
        load(a="select 3 as x", b="select 3 as x")
    sql('create table "Our Marts".c as select 9 as x')
    with pytest.raises(UserError, match="Shelfcast did not make"):
        load(a="select 3 as x", c="select 3 as x")
    assert sql("""select mine.x, a.w, c.x from mine, "Our Marts".a, "Our Marts".c""") == [
        (2, "new", 9)
    ]
    assert sql("select count(*) from pg_indexes where indexname = 'theirs'") == [(1,)]


def test_a_build_from_both_to_both_can_be_finished_after_a_wrong_password(
    environment, sql, tmp_path
):
    path_of("s3://shop/data/sales.csv").write_text(
        steady_sales("2023-01-02", "2023-06-25").to_csv(index=False)
    )
    wrong = environment["SHOP"].replace(servers.PASSWORD, f"{servers.PASSWORD}-old")
    project = Project(
        tmp_path, environment=environment | {"OUT": wrong, "DBT_LOG_LEVEL_FILE": "debug"}
    )
    settings = QUICK | {
        "data_dir": "s3://shop/data",
        "inputs": {
            "stock": {"connection": "SHOP", "query": "select 'A' as store_id, 150 as on_hand"}
        },
        "publish_dir": "s3://shop/out",
        "publish_connection": "OUT",
    }
    assert not project.run("build", **settings)
    assert "the address in OUT" in project.log
    assert not path_of("s3://shop/out/run.json").exists()
    failed_log = project.log

    project.environment["OUT"] = environment["SHOP"]
    assert project.run("run-operation", "shelfcast.publish", **settings), project.log
    pointer = json.loads(path_of("s3://shop/out/run.json").read_text())
    assert path_of(f"{pointer['set']}/parquet/fct_forecasts.parquet").exists()
    assert sql("select run_id from marts.published_run") == [(pointer["run_id"],)]
    assert sql("select max(order_quantity) from marts.fct_order_recommendations") == [
        (pytest.approx(130, abs=3),)
    ]
    assert sql("select col_description('marts.fct_stock_projection'::regclass, 7)") == [
        ("First day of the period.",)
    ]
    assert (
        "(series_id, period_start)"
        in sql("select indexdef from pg_indexes where tablename = 'fct_sales'")[0][0]
    )

    # The same set again, as if another warehouse had published it later.
    def write_other(folder):
        s3fs.S3FileSystem().get(f"{pointer['set']}/", f"{folder}/", recursive=True)
        (folder / "run.json").write_text('{"run_id": "other", "marts": []}')

    Bucket("s3://shop/out").publish("other", write_other, 4, lambda _: None)
    sql("update marts.published_run set run_id = 'other'")
    assert project.run("run-operation", "shelfcast.roll_back", **settings), project.log
    assert json.loads(path_of("s3://shop/out/run.json").read_text()) == pointer
    assert sql("select run_id from marts.published_run") == [(pointer["run_id"],)]
    assert servers.PASSWORD not in failed_log + project.log
    files = (path for path in tmp_path.rglob("*") if path.is_file())
    assert [path for path in files if servers.PASSWORD.encode() in path.read_bytes()] == []
