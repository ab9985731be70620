"""dbt with its libraries imported and the project parsed. Each test build is forked from here.

That saves half the time of a small build. It is sound because parsing reads no setting but
`marts_schema` and `inputs`. Tests of those, and of the command itself, start dbt afresh.
"""

import gc
import inspect
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from dbt.adapters.events.types import ConnectionUsed, SQLCommit, SQLQuery, SQLQueryStatus
from dbt.cli.main import dbtRunner
from dbt.events.types import NodeCompiling, NodeExecuting, WritingInjectedSQLForNode
from dbt_common.clients.jinja import MacroFuzzEnvironment, get_template, template_cache
from dbt_common.events.base_types import BaseEvent, EventLevel
from dbt_common.events.event_manager import EventManager
from joblib.externals.loky import get_reusable_executor

ROOT = Path(__file__).resolve().parents[2]
COMMONEST_DEBUG_EVENTS = (
    ConnectionUsed,
    SQLQuery,
    SQLQueryStatus,
    SQLCommit,
    NodeCompiling,
    NodeExecuting,
    WritingInjectedSQLForNode,
)
#: dbt wraps every macro anew for each node. Nothing here uses these, which are a third of them.
UNUSED_MACROS = (
    "/utils/",
    "incremental",
    "snapshot",
    "/functions/",
    "materialized_view",
    "/clone/",
)
SLOW_IMPORTS = (
    "xgboost",
    "shelfcast.forecasters.linear.model",
    "shelfcast.analysis.run",
    "shelfcast.steps.read",
    "shelfcast.steps.setup",
    "shelfcast.publish.commands",
)


def parsed_project():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SHELFCAST_WAREHOUSE"] = f"{folder}/warehouse.duckdb"
        places = ["--project-dir", ROOT, "--profiles-dir", ROOT, "--target-path", folder]
        flags = ["--quiet", "--log-path", folder, "--vars", "{data_dir: data}"]
        parsed = dbtRunner().invoke(["parse", *map(str, places), *flags])
    assert parsed.success, parsed.exception
    macros = parsed.result.macros
    for key, macro in list(macros.items()):
        if any(part in macro.original_file_path for part in UNUSED_MACROS):
            del macros[key]
    return parsed.result


def drop_debug_events():
    """No test reads them, and making their messages takes a tenth of a small build."""
    fire = EventManager.fire_event

    def fire_unless_debug(self, event, level=None, *more, **named):
        is_debug = (level or event.level_tag()) == EventLevel.DEBUG
        if not is_debug or type(event).__name__ in ("NodeStart", "NodeFinished"):
            fire(self, event, level, *more, **named)

    EventManager.fire_event = fire_unless_debug
    for kind in COMMONEST_DEBUG_EVENTS:
        kind.__init__ = lambda self, **_: BaseEvent.__init__(self)


def compile_templates():
    """Otherwise each build would turn every macro and model into Python again."""
    for macro in MANIFEST.macros.values():
        template_cache.get_node_template(macro)
    compile_anew, compiled = MacroFuzzEnvironment.compile, {}

    def compile_once(self, source, *more, **named):
        if more or named or not isinstance(source, str):
            return compile_anew(self, source, *more, **named)
        key = (type(self), source)
        if key not in compiled:
            compiled[key] = compile_anew(self, source)
        return compiled[key]

    MacroFuzzEnvironment.compile = compile_once
    for node in MANIFEST.nodes.values():
        get_template(node.raw_code, {}, node)


def run(command, environment, log, constants):
    for dotted, value in constants.items():
        module, _, name = dotted.rpartition(".")
        setattr(import_module(module), name, value)
    os.chdir(ROOT)
    os.environ.update(environment)
    if environment["DBT_LOG_LEVEL_FILE"] == "none":
        drop_debug_events()
    with open(log, "w") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    succeeded = dbtRunner(MANIFEST).invoke(command).success
    # A forked process waits for its children as it ends, and idle workers would stay a minute.
    get_reusable_executor(reuse=True).shutdown(kill_workers=True)
    sys.exit(0 if succeeded else 1)


MANIFEST = parsed_project()
for name in SLOW_IMPORTS:
    import_module(name)
compile_templates()
inspect.stack()  # dbt asks for it, and the first call looks through every module
gc.freeze()
