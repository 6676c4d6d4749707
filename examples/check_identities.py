# %% [markdown]
# # Checking an identity
#
# A claim is decided exactly, on symbolic knots. A false one comes back with a counterexample.

# %%
import exactpolya as ep

marsden = "sum(polya(n,k,t) * bspline(n,k,x) for k in range(n+1)) == (x - t)^n"
verdict = ep.check(marsden, degrees=range(1, 4))
assert verdict
print(verdict)

# %% [markdown]
# With the sign the other way round, it fails at the first odd degree.

# %%
wrong = ep.check(marsden.replace("(x - t)", "(t - x)"), degrees=range(1, 4))
assert wrong.status == "refuted"
print(wrong)

# %% [markdown]
# Two curves can be compared as functions, whatever their forms.

# %%
p = ep.Bernstein([1, 3, 4, 6, 8])
assert ep.check_equal(p, ep.Power([1, 8, -6, 8, -3]))

# %% [markdown]
# The catalogue holds a proof of Marsden's identity for every degree, and can show it line by line.

# %%
print(ep.explain("marsden"))
