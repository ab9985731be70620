"""Imports the bundle into Superset and serves it on loopback. `make dashboards` runs this."""

import argparse
import hashlib
import logging
import os
import secrets
import socket
import sys
from pathlib import Path

import yaml
from marts import first_value

HERE = Path(__file__).resolve().parent
HOME = Path(sys.prefix, "home")
USUAL_PORT = 8088
#: What each filter is called for a chain. It is null if the chain has nothing to filter by.
FILTER_NAMES = {
    "region": "select max('Region') from marts.dim_series_groups where region is not null",
    "store": "select max('Store') from marts.dim_series_groups where store_id is not null",
    **{
        f"level_{place}": f"select max(level) from marts.dim_series_levels where place = {place}"
        for place in (1, 2, 3)
    },
}


def options(description: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--published", type=Path, default=Path("published"), help="publish_dir")
    parser.add_argument("--connection", help="the variable that holds a PostgreSQL address")
    parser.add_argument("--schema", default="marts", help="marts_schema, for PostgreSQL")
    parser.add_argument("--port", type=int, default=USUAL_PORT)
    given = parser.parse_args()
    if given.connection and not os.environ.get(given.connection):
        sys.exit(
            f"{given.connection} is not set. Set it to the address of your PostgreSQL database."
        )
    if not given.connection and not (given.published / "shelfcast.duckdb").exists():
        sys.exit(f"Nothing is published in {given.published}. Run dbt build, or set PUBLISHED.")
    return given


def listening_on(port: int) -> socket.socket:
    """This comes first, so that a second server which cannot start changes nothing."""
    try:
        return socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        sys.exit(
            f"Port {port} cannot be used ({error}). If the dashboards are running, open them there. "
            "Otherwise choose another port, as in: make dashboards PORT=8089"
        )


def user_of(port: int) -> str:
    """Each server has a user of its own, as starting one sets that user's password."""
    return "planner" if port == USUAL_PORT else f"planner{port}"


def with_own_filters(dashboard: str, names: dict[str, str | None]) -> str:
    """The dashboard's YAML, with those filters renamed, or left out if they have no name."""
    parts = yaml.safe_load(dashboard)
    filters = parts["metadata"]["native_filter_configuration"]
    for each in filters:
        each["name"] = names.get(each["targets"][0]["column"]["name"], each["name"])
    filters[:] = [each for each in filters if each["name"]]
    for each in filters:
        each["cascadeParentIds"] = [other["id"] for other in filters if other is not each]
    return yaml.safe_dump(parts)


def bundle(given: argparse.Namespace) -> dict[str, str]:
    """Each file's text, for the chosen database."""
    folder = HERE / "bundle"
    files = {
        path.relative_to(folder).as_posix(): path.read_text("utf-8")
        for path in sorted(folder.rglob("*.yaml"))
    }
    names = {column: first_value(query, given) for column, query in FILTER_NAMES.items()}
    for name in filter(lambda name: name.startswith("dashboards/"), files):
        files[name] = with_own_filters(files[name], names)
    if not given.connection:
        return files
    # Superset picks its dialect from this address. The real one is put in when it connects.
    stand_in = ("duckdb:///published/shelfcast.duckdb", "postgresql://localhost/shelfcast")
    return {
        name: text.replace(*stand_in).replace(" marts.", f' "{given.schema}".')
        for name, text in files.items()
    }


def prepared(given: argparse.Namespace):
    """The Superset app with the dashboards in it, and a new password for its user."""
    files = bundle(given)
    # Each version of the bundle has a store of its own, so an upgrade overwrites nobody's edits.
    store = HOME / f"{hashlib.sha256(str(files).encode()).hexdigest()[:12]}.db"
    HOME.mkdir(mode=0o700, exist_ok=True)
    if not (HOME / "key").exists():
        (HOME / "key").write_text(secrets.token_urlsafe(42))
    os.environ |= {
        "SUPERSET_HOME": str(HOME),
        "SUPERSET_CONFIG_PATH": str(HERE / "superset_config.py"),
        "SUPERSET_SECRET_KEY": (HOME / "key").read_text(),
        "SHELFCAST_SUPERSET_STORE": str(store),
        "SHELFCAST_PUBLISHED": str(given.published.absolute()),
        "SHELFCAST_CONNECTION": given.connection or "",
    }
    from superset.app import create_app  # it reads the environment as it is imported

    app, password, ready = create_app(), secrets.token_urlsafe(12), store.with_suffix(".ready")
    with app.test_request_context():
        if not ready.exists():
            print("Setting Superset up. This takes a few minutes, once.", flush=True)
            _set_up(app, files, user_of(given.port))
            ready.touch()
        app.appbuilder.sm.reset_password(_user(app, user_of(given.port)).id, password)
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    return app, password


def _user(app, name: str):
    security = app.appbuilder.sm
    admin, unknown = security.find_role("Admin"), secrets.token_urlsafe()
    return security.find_user(name) or security.add_user(
        name, "Demand", "planner", f"{name}@localhost", admin, unknown
    )


def _set_up(app, files: dict[str, str], user: str) -> None:
    from flask import g
    from flask_migrate import upgrade
    from superset.commands.dashboard.importers.v1 import ImportDashboardsCommand

    # Its migrations and its importer print hundreds of lines that ask nothing of the user.
    logging.disable(logging.WARNING)
    upgrade()
    app.appbuilder.add_permissions(update_perms=True)
    app.appbuilder.sm.sync_role_definitions()
    g.user = _user(app, user)
    ImportDashboardsCommand(files, overwrite=True).run()
    logging.disable(logging.NOTSET)


def server_for(app, listener: socket.socket):
    from werkzeug.serving import make_server

    return make_server(*listener.getsockname(), app, threaded=True, fd=listener.fileno())


if __name__ == "__main__":
    chosen = options(__doc__)
    port = listening_on(chosen.port)
    superset, secret = prepared(chosen)
    server = server_for(superset, port)
    print(
        f"Open http://127.0.0.1:{chosen.port}/dashboard/list/ as {user_of(chosen.port)}, "
        f"with the password {secret}",
        flush=True,
    )
    server.serve_forever()
