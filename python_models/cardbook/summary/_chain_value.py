"""What each segment is worth as it runs off through the monthly chain, after paying for capital."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from cardbook import tables
from cardbook._chain import projection, states
from cardbook._chain.model import Chain
from cardbook._chain.projection import Book, Outlook, Path
from cardbook._chain.states import Array, divide, totals
from cardbook.assumptions import Assumptions
from cardbook.summary import _present_values
from cardbook.summary._run_off import RunOff
from cardbook.summary.segment_value import SCHEMA

_START = ["start_state", "start_score_band"]
# An assumption is named once it has this much weight beside the measurement.
_NOTICEABLE_WEIGHT = 0.05


@dataclass(frozen=True)
class ChainValuer:
    """`capital` is by state and score band at the latest snapshot; `curves` are forward curves."""

    outlooks: pd.DataFrame
    capital: pd.DataFrame
    curves: pd.DataFrame
    bands: pd.DataFrame
    assumed: Assumptions
    chain_assumed: Assumptions
    horizon_years: int

    def table(self, chains: dict[str, Chain], openings: pd.DataFrame) -> pa.Table:
        parts = [
            _present_values.finish(
                segments.assign(**run.present_values()), run.notes, self.bands, self.assumed
            )
            for segments, run in self.runs(chains, openings)
        ]
        return tables.build(pd.concat(parts) if parts else [], SCHEMA)

    def runs(
        self, chains: dict[str, Chain], openings: pd.DataFrame
    ) -> Iterator[tuple[pd.DataFrame, RunOff]]:
        """Each portfolio's segments under each scenario, and their monthly flows."""
        for portfolio, cells in openings.groupby("portfolio"):
            yield from self._portfolio(portfolio, chains[portfolio], cells.reset_index(drop=True))

    def _portfolio(
        self, portfolio: str, chain: Chain, cells: pd.DataFrame
    ) -> Iterator[tuple[pd.DataFrame, RunOff]]:
        assumed, length = self.assumed, 12 * self.horizon_years
        grouped = cells.groupby(_START)
        segments = grouped[["accounts", "balance"]].sum().reset_index()
        book = Book.of(cells, grouped.ngroup().to_numpy(), chain.states)
        opening_capital, per_account = self._capital(portfolio, chain, cells)
        segments = segments.assign(portfolio=portfolio, capital=opening_capital)

        notes = _revenue_assumptions(chain)
        curve = _present_values.curve_at(self.curves, cells["month_index"].iloc[0], assumed, notes)
        factors = curve.discount(np.arange(length + 1) / 12)
        closure_rate, extra_attrition = self._attrition(chain, book, notes)

        outlooks = self.outlooks[self.outlooks["portfolio"] == portfolio]
        for (scenario, is_headline), rows in outlooks.groupby(["scenario", "is_headline"]):
            path = projection.project(chain, book, Outlook.of(rows, length), self.chain_assumed)
            run = replace(
                _run_off(path, factors, assumed, notes),
                capital=np.vstack([opening_capital, path.accounts[:-1] @ per_account]),
                closure_rate=closure_rate,
                extra_attrition=extra_attrition,
            )
            yield segments.assign(scenario=scenario, is_headline=is_headline), run

    def _capital(self, portfolio: str, chain: Chain, cells: pd.DataFrame) -> tuple[Array, Array]:
        """Today's capital by segment, and per account in each open state of the chain."""
        rows = cells.assign(state=cells["start_state"], score_band=cells["start_score_band"])
        today = self.capital[self.capital["portfolio"] == portfolio]
        capital = cells["accounts"] * _present_values.capital_per_account(rows, today)
        place = chain.states.locate(states.encode(cells))
        held, accounts = (totals(place, x, chain.states.size) for x in (capital, cells["accounts"]))
        rates = np.full(chain.states.size, held.sum() / accounts.sum())
        for groups in (chain.states.habit, chain.states.codes):
            rates = divide(
                states.group_sums(held, groups), states.group_sums(accounts, groups), rates
            )
        by_segment = capital.groupby([cells[name] for name in _START]).sum().to_numpy()
        return by_segment, rates[: chain.states.open]

    def _attrition(self, chain: Chain, book: Book, notes: list[str]) -> tuple[float, float]:
        """The chain's annual closures, and more where a panel may have left them out."""
        accounts = book.accounts.sum(axis=0)[: chain.states.open]
        monthly = float(divide(accounts @ chain.moves.accounts[:, -1], accounts.sum()))
        closure_rate = 1 - (1 - monthly) ** 12
        lacking = max(self.assumed["annual_attrition"] - closure_rate, 0)
        few = self.chain_assumed["prior_events"]
        weight = few / (few + chain.evidence.closures)
        if lacking > 0 and weight >= _NOTICEABLE_WEIGHT:
            notes.append("annual_attrition")
        return closure_rate, weight * lacking


def net_revenue(
    curves: pd.DataFrame, assumed: Assumptions, chain: Chain, path: Path, as_of: int
) -> tuple[Array, str]:
    """The whole book's income by month, less funding and servicing, and the status of that."""
    curve = _present_values.curve_at(curves, as_of, assumed, [])
    factors = curve.discount(np.arange(len(path.accounts) + 1) / 12)
    notes = _revenue_assumptions(chain)
    flows = _run_off(path, factors, assumed, notes).running_flows()
    signed = [flow if name in _present_values.INCOME else -flow for name, flow in flows.items()]
    return np.sum(signed, axis=(0, 2)), "assumed_revenue" if "apr" in notes else "ok"


def _run_off(path: Path, factors: Array, assumed: Assumptions, notes: list[str]) -> RunOff:
    """With no capital and no further attrition."""
    sums, balance = path.sums, path.sums["opening_balance"]
    is_assumed = "monthly_purchase_rate" in notes
    return RunOff(
        balance=balance,
        accounts=sums["opening_accounts"],
        capital=0 * balance,
        interest=sums["interest"],
        fees=sums["fees"],
        purchases=assumed["monthly_purchase_rate"] * balance if is_assumed else sums["purchases"],
        losses=sums["gross_loss"] - sums["recoveries"],
        discount_factors=factors,
        closure_rate=0,
        extra_attrition=0,
        assumed=assumed,
        notes=notes,
    )


def _revenue_assumptions(chain: Chain) -> list[str]:
    """The rows of the value assumptions that stand in because the tape has none of these flows."""
    needs = {
        "apr": {"interest", "accrual"},
        "revolving_share": {"interest", "payments"},
        "fee_rate": {"fees"},
        "monthly_purchase_rate": {"purchases", "payments"},
    }
    return [name for name, flows in needs.items() if flows.isdisjoint(chain.evidence.measured)]
