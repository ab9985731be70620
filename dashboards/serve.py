"""Imports the bundle into Superset and serves it on loopback. `make dashboards` runs this."""

import argparse
import hashlib
import logging
import os
import secrets
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
HOME = Path(sys.prefix, "home")
USER = "planner"


def options(description: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--published", type=Path, default=Path("published"), help="publish_dir")
    parser.add_argument("--connection", help="the variable that holds a PostgreSQL address")
    parser.add_argument("--schema", default="marts", help="marts_schema, for PostgreSQL")
    parser.add_argument("--port", type=int, default=8088)
    given = parser.parse_args()
    if given.connection and not os.environ.get(given.connection):
        sys.exit(
            f"{given.connection} is not set. Set it to the address of your PostgreSQL database."
        )
    if not given.connection and not (given.published / "shelfcast.duckdb").exists():
        sys.exit(f"Nothing is published in {given.published}. Run dbt build, or set PUBLISHED.")
    return given


def bundle(given: argparse.Namespace) -> dict[str, str]:
    """Each file's text, for the chosen database."""
    folder = HERE / "bundle"
    files = {
        path.relative_to(folder).as_posix(): path.read_text("utf-8")
        for path in sorted(folder.rglob("*.yaml"))
    }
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
            _set_up(app, files)
            ready.touch()
        app.appbuilder.sm.reset_password(app.appbuilder.sm.find_user(USER).id, password)
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    return app, password


def _set_up(app, files: dict[str, str]) -> None:
    from flask import g
    from flask_migrate import upgrade
    from superset.commands.dashboard.importers.v1 import ImportDashboardsCommand

    # Its migrations and its importer print hundreds of lines that ask nothing of the user.
    logging.disable(logging.WARNING)
    upgrade()
    security = app.appbuilder.sm
    app.appbuilder.add_permissions(update_perms=True)
    security.sync_role_definitions()
    admin, unknown = security.find_role("Admin"), secrets.token_urlsafe()
    g.user = security.find_user(USER) or security.add_user(
        USER, "Demand", "planner", "planner@localhost", admin, unknown
    )
    ImportDashboardsCommand(files, overwrite=True).run()
    logging.disable(logging.NOTSET)


def server_for(app, port: int):
    from werkzeug.serving import make_server

    return make_server("127.0.0.1", port, app, threaded=True)


if __name__ == "__main__":
    chosen = options(__doc__)
    superset, secret = prepared(chosen)
    server = server_for(superset, chosen.port)
    print(
        f"Open http://127.0.0.1:{chosen.port}/dashboard/list/ as {USER}, with the password {secret}",
        flush=True,
    )
    server.serve_forever()
