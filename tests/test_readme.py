import re
from pathlib import Path


def test_the_example_runs(capsys):
    readme = (Path(__file__).parents[1] / "README.md").read_text("utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", readme, re.DOTALL)
    exec(code, {})
    assert re.findall(r"^\w+", capsys.readouterr().out, re.MULTILINE) == [
        "Solution",
        "Simulation",
        "Sizing",
    ]
