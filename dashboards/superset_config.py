"""Superset's settings. serve.py passes the rest through the environment, so no password is stored."""

import os
from pathlib import Path

from sqlalchemy.engine import make_url

SECRET_KEY = os.environ["SUPERSET_SECRET_KEY"]
SQLALCHEMY_DATABASE_URI = f"sqlite:///{os.environ['SHELFCAST_SUPERSET_STORE']}"
# Superset counts any database that is a file as unsafe. This one is opened read-only.
PREVENT_UNSAFE_DB_CONNECTIONS = False
# It serves plain HTTP on loopback, to one user.
TALISMAN_ENABLED = False
CONTENT_SECURITY_POLICY_WARNING = False
RATELIMIT_ENABLED = False
LOG_LEVEL = "ERROR"
# With no cache, a chart always shows the newest set.
DATA_CACHE_CONFIG = {"CACHE_TYPE": "NullCache"}
# A download must hold every order line of a large chain.
ROW_LIMIT = SQL_MAX_ROW = 2_000_000
# A streamed download would have the columns' own names, and not their titles.
CSV_STREAMING_ROW_THRESHOLD = ROW_LIMIT + 1
# A download writes 6 as 6, and not as 6.0. Excel needs the byte-order mark.
CSV_EXPORT = {"encoding": "utf-8-sig", "float_format": "%.12g"}
#: Superset's pages ask an outside host for a tracking pixel. With this, the browser does not.
OWN_HOST_ONLY = "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'"


def FLASK_APP_MUTATOR(app):
    @app.after_request
    def keep_to_this_host(response):
        response.headers["Content-Security-Policy"] = OWN_HOST_ONLY
        return response


def DB_CONNECTION_MUTATOR(url, options, *_):
    """Runs for every connection, and points it at the marts as they are now."""
    if variable := os.environ.get("SHELFCAST_CONNECTION"):
        return make_url(os.environ[variable]).set(drivername="postgresql+psycopg2"), options
    # The link is followed here, or DuckDB could reuse the set that another chart has open.
    file = Path(os.environ["SHELFCAST_PUBLISHED"], "shelfcast.duckdb").resolve()
    return url.set(database=str(file), query={}), options | {"connect_args": {"read_only": True}}
