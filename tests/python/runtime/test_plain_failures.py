from dbt.events.types import MainStackTrace, RunResultError
from dbt_common.events.base_types import msg_from_base_event

from shelfcast.runtime.plain_failures import PlainFailures

TRACE = 'Traceback (most recent call last):\n  File "x.py"\nIO Error: Could not write "w.wal": {}'


def shown(event):
    message, wanted = msg_from_base_event(event), PlainFailures(lambda message: True)
    # The console and the log file each ask.
    return message.info.msg if wanted(message) and wanted(message) else None


def test_a_full_disk_is_a_sentence_and_any_other_failure_keeps_its_trace():
    full, other = TRACE.format("No space left on device"), TRACE.format("Input/output error")
    cause, advice = shown(RunResultError(msg=full)).splitlines()
    assert cause == full.splitlines()[-1]
    assert advice.startswith("The disk is full.")
    assert shown(MainStackTrace(stack_trace=full)) is None
    assert shown(MainStackTrace(stack_trace=other)) == other
