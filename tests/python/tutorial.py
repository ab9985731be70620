"""Runs the tutorial's commands in one shell, and compares what they print with what it shows."""

import re
import shlex

#: A command, and then its output if the next block is text.
STEP = re.compile(r"```sh\n(.*?)```(?:(?:(?!```).)*```text\n(.*?)```)?", re.DOTALL)
ENDED = re.compile(r"-- ended with (\d+) --")
HELD = "Shelfcast held this build back"
#: What the tutorial shortens, such as a path or a run's id.
LEFT_OUT = "…"


def follow_tutorial(checkout, commands, run):
    """`commands` says how each program that the tutorial names is started."""
    steps = STEP.findall((checkout / "docs/tutorial.md").read_text(encoding="utf-8"))
    assert len(steps) > 10
    script = "exec 2>&1\n"
    for name, words in commands.items():
        script += f'{name}() {{ {shlex.join(map(str, words))} "$@"; }}\n'
    script += "".join(f'{command}echo "-- ended with $? --"\n' for command, _ in steps)
    *outcomes, _ = ENDED.split(run("bash", "-c", script, cwd=checkout))
    for (command, shown), printed, status in zip(steps, outcomes[::2], outcomes[1::2], strict=True):
        assert (status != "0") == (HELD in shown), printed
        lines = [" ".join(line.split()) for line in printed.splitlines()]
        for line in shown.splitlines():
            pattern = re.escape(" ".join(line.split())).replace(LEFT_OUT, ".*")
            assert any(re.fullmatch(pattern, each) for each in lines), f"{line}\n\n{printed}"
        if "shelfcast build" in command or "shelfcast order" in command:
            assert len(lines) < 80
            assert lines[-1].startswith("To see what would" if HELD in shown else "Query marts.")
