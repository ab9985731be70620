"""Runs the tutorial's commands in one shell, and compares what they print with what it shows."""

import re
import shlex

#: A command, and then its output if the next block is text.
STEP = re.compile(r"```sh\n(.*?)```(?:(?:(?!```).)*```text\n(.*?)```)?", re.DOTALL)
NEXT = "-- next step --"


def shape(text):
    """Without the figures and their spacing, which differ a little between machines."""
    return " ".join(re.sub(r"-?\d[\d.,e-]*", "0", text).split())


def follow_tutorial(checkout, commands, dbt_flags, run):
    """`commands` says how each program that the tutorial names is started."""
    steps = STEP.findall((checkout / "docs/tutorial.md").read_text(encoding="utf-8"))
    assert len(steps) > 10
    script = ""
    for name, words in commands.items():
        flags = shlex.join(dbt_flags) if name == "dbt" else ""
        script += f'{name}() {{ {shlex.join(map(str, words))} "$@" {flags}; }}\n'
    script += f"echo {NEXT}\n".join(command for command, _ in steps)
    outputs = run("bash", "-ec", script, cwd=checkout).split(NEXT)
    for (command, shown), printed in zip(steps, outputs, strict=True):
        for line in shown.splitlines():
            assert shape(line) in shape(printed), command
