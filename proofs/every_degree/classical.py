"""Horner's rule and de Casteljau's triangle."""

from exactpolya.algorithms.de_casteljau import coordinates, de_casteljau_step
from exactpolya.algorithms.horner import horner_step
from exactpolya.verify.induction.chain import Chain, Listed, Proof
from exactpolya.verify.induction.kernel import Equation
from exactpolya.verify.induction.tactics import (
    at,
    empty,
    fact,
    peel_first,
    peel_last,
    single,
    termwise,
    unfold,
)
from exactpolya.verify.induction.terms import Index, Sum, Term, ordered
from proofs.every_degree.common import binomial, c, j, k, m, n, t


def horner(proof: Proof) -> Equation:
    steps = ordered(0, m, n - 1)
    (h,) = proof.recurrence(
        "h",
        (m, n),
        [c(n)],
        lambda h: [proof.run(horner_step, steps, Listed(c, n + 1, steps), t, n, m, h(m, n))],
    )
    power = t ** (k - n + m)
    tail = Sum(k, n - m, n, c(k) * power)
    raised = Sum(k, n - m, n, c(k) * power.at(m=m + 1))

    def step(chain: Chain, hypothesis: Equation) -> Chain:
        new = c(n - m - 1)
        chain.to(t * h(m, n) + new, "horner_step", unfold(h(m + 1, n)))
        chain.to(t * tail + new, "the hypothesis", hypothesis)
        chain.to(raised + new, "take t in", termwise(raised, [(t, tail)], peel_last(power.at(m=m + 1))))
        first = peel_first(tail.at(m=m + 1)), empty(power.at(k=n - m))
        return chain.to(tail.at(m=m + 1), "that is the first term", *first)

    base = unfold(h(0, n)), single(tail.at(m=0)), empty(power.at(k=n, m=0))
    return at(proof.induction("Horner's partial sums", m, (), (h(m, n), tail), base, step), m=n)


def de_casteljau(proof: Proof) -> Equation:
    entries = ordered(0, m, n - 1) + ordered(0, j, n - m - 1)
    s, r = proof.run(coordinates, (), t)
    (b,) = proof.recurrence(
        "b",
        (m, j),
        [c(j)],
        lambda b: [proof.run(de_casteljau_step, entries, Listed(lambda i: b(m, i), n - m + 1, entries), s, r, j)],
    )
    pascal = fact("Pascal's rule", ordered(0, m), binomial(m + 1, k), binomial(m, k) + binomial(m, k - 1))
    ends = "the binomial coefficients at and past the ends of a row"
    below, above = (fact(ends, ordered(0, m), binomial(m, index), 0) for index in (-1, m + 1))
    rising, falling = t**k, (1 - t) ** (m - k)
    row = Sum(k, 0, m, c(j + k) * binomial(m, k) * rising * falling)

    def next_row(first: int, last: Index, choice: Term) -> Term:
        return Sum(k, first, last, c(j + k) * choice * rising * falling.at(m=m + 1))

    def step(chain: Chain, hypothesis: Equation) -> Chain:
        left, right = next_row(0, m, binomial(m, k)), next_row(1, m + 1, binomial(m, k - 1))
        whole_left, whole_right = next_row(0, m + 1, binomial(m, k)), next_row(0, m + 1, binomial(m, k - 1))
        chain.to((1 - t) * b(m, j) + t * b(m, j + 1), "de_casteljau_step", unfold(b(m + 1, j)))
        chain.to((1 - t) * row + t * row.at(j=j + 1), "the hypothesis", hypothesis, at(hypothesis, j=j + 1))
        chain.to(
            left + right,
            "take the factors in, and shift the second sum",
            termwise(left, [(1 - t, row)], peel_last(falling.at(m=m + 1))),
            termwise(right, [(t, row.at(j=j + 1))], peel_last(rising)),
        )
        chain.to(
            whole_left + whole_right,
            "add two zero terms",
            peel_last(whole_left),
            peel_first(whole_right),
            below,
            above,
        )
        joined = termwise(row.at(m=m + 1), [(1, whole_left), (1, whole_right)], pascal)
        return chain.to(row.at(m=m + 1), "Pascal's rule", joined)

    base = unfold(b(0, j)), single(row.at(m=0)), empty(rising.at(k=0)), empty(falling.at(m=0, k=0))
    one = fact(ends, (), binomial(0, 0), 1)
    return at(proof.induction("Each entry is a Bézier curve", m, (), (b(m, j), row), [*base, one], step), m=n, j=0)
