# %% [markdown]
# # Material for a lecture
#
# In a notebook, a derivation at the end of a cell shows as mathematics, with its figure.

# %%
from pathlib import Path

import exactpolya as ep

ladder = ep.explain("ladder", degree=3)
ladder  # noqa: B018

# %% [markdown]
# The same works on your own numbers, and for the difference tables.

# %%
print(ep.explain("de_casteljau", coeffs=[1, 3, 4, 6], at="1/2"))
print(ep.explain("bernstein-to-power", coeffs=[1, 3, 4, 6, 8]))

# %% [markdown]
# Figures for slides, and a handout for pdflatex, go into the folder `lecture`.

# %%
folder = Path("lecture")
folder.mkdir(exist_ok=True)
(folder / "ladder.svg").write_text(ladder.render("svg"), encoding="utf-8")
(folder / "bases.svg").write_text(ep.explain("bases", degree=3).render("svg"), encoding="utf-8")
(folder / "handout.tex").write_text(ladder.render("latex"), encoding="utf-8")

# %% [markdown]
# A curve draws itself on Matplotlib axes.

# %%
curve = ep.Bernstein([(0, 0), (1, 3), (3, 3), (4, 0)])
axes = curve.plot()
curve.elevate().plot(axes)
axes.figure.savefig(folder / "elevation.png")
