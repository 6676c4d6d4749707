# %% [markdown]
# # How accurate is an evaluation?
#
# `bound` gives the k in |error| ≤ γ_k·Σ|c_j·φ_j(t)|, from a recorded run of the method.

# %%
import exactpolya as ep

for method in ("ladder", "de_casteljau"):
    print(method, "k =", ep.bound(method, "bernstein", degree=8).k)

# %% [markdown]
# `certify` evaluates in floats and compares with exact arithmetic. Near the root of (2t − 1)⁸ the
# condition number is large, so few digits survive, but the error stays within its bound.

# %%
p = ep.Bernstein([(-1) ** k for k in range(9)])
for t in (0.1, 0.4, 0.49):
    result = ep.certify(p, t, method="ladder", field="binary64")
    assert result.error <= result.bound
    error, bound, condition = map(float, (result.error, result.bound, result.condition))
    print(f"t = {t}: error {error:.1e}, bound {bound:.1e}, condition {condition:.1e}")

# %% [markdown]
# `audit` does the same for your own code: it proves it right, counts its operations and derives its k.


# %%
def triangle(c, t):
    s = 1 - t
    while len(c) > 1:
        c = [s * c[j] + t * c[j + 1] for j in range(len(c) - 1)]
    return c[0]


audit = ep.audit(triangle, basis="bernstein", degrees=range(1, 4))
assert audit
for row in audit.by_degree:
    print(f"degree {row.degree}: k = {row.k}, operations {dict(row.operations)}")
