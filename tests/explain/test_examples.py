"""The examples run as they stand, and the figures in the docs are current."""

import runpy
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import exactpolya as ep

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("name", "words", "files"),
    [
        ("check_identities", "refuted at degree 1", []),
        ("error_analysis", "degree 3: k = 9", []),
        ("teaching", "p(1/2) = b_0^3 = 7/2", ["bases.svg", "elevation.png", "handout.tex", "ladder.svg"]),
    ],
)
def test_an_example_runs(name, words, files, tmp_path, monkeypatch, capsys):
    path = ROOT / "examples" / f"{name}.py"
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(path))
    plt.close("all")
    assert path.read_text(encoding="utf-8").startswith("# %%")
    assert words in capsys.readouterr().out
    assert sorted(file.name for file in tmp_path.glob("*/*")) == files


@pytest.mark.parametrize("topic", ["ladder", "de-boor", "bases"])
def test_a_figure_in_the_docs_is_what_explain_draws(topic):
    stored = (ROOT / "docs" / "images" / f"{topic}.svg").read_text(encoding="utf-8")
    assert stored == ep.explain(topic, 3).render("svg"), f"redraw it: exactpolya explain {topic} --format svg"
