"""The headline capital requirement along each scenario, beside what the book earns and loses.

Today's accounts follow the monthly chain. An account that reaches a state takes on the segments,
PDs and further draw of those that are in it today.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import special

from cardbook import months, tables
from cardbook._chain import projection, states
from cardbook._chain.model import Chain
from cardbook._chain.projection import Book, Outlook, Path
from cardbook._chain.states import LATE, Array, Codes, States, divide
from cardbook.assumptions import Assumptions
from cardbook.capital import _stepping, asrf, requirements
from cardbook.capital._stepping import YEAR
from cardbook.tables import BOOLEAN, DATE, FLOAT, INTEGER, TEXT

SCHEMA = tables.schema(
    portfolio=TEXT,
    scenario=TEXT,
    quarters_ahead=INTEGER,
    period_end=DATE,
    is_headline=BOOLEAN,
    regime=TEXT,
    balance=FLOAT,
    performing_accounts=FLOAT,
    expected_defaults=FLOAT,
    pd=FLOAT,
    ead=FLOAT,
    capital=FLOAT,
    capital_to_ead=FLOAT,
    rwa=FLOAT,
    expected_loss=FLOAT,
    scenario_pd=FLOAT,
    capital_at_scenario_pd=FLOAT,
    provisions=FLOAT,
    cumulative_revenue=FLOAT,
    cumulative_net_loss=FLOAT,
    cumulative_profit=FLOAT,
    largest_fall=FLOAT,
    capital_needed=FLOAT,
    status=TEXT,
)
_QUARTER_ENDS = 3 * np.arange(10)

# From a chain, its path and the as-of month: monthly revenue net of costs, and its status.
Revenue = Callable[[Chain, Path, int], tuple[Array, str]]


@dataclass(frozen=True)
class Planner:
    """`outlooks` is `int_outlooks`; `assumed` is the chain's."""

    chains: Mapping[str, Chain]
    outlooks: pd.DataFrame
    assumed: Assumptions
    revenue: Revenue

    def table(self, exposures: pd.DataFrame, openings: pd.DataFrame) -> pa.Table:
        """`exposures` are as `requirements` takes them; `openings` is `int_chain_openings`."""
        headline = exposures[exposures["is_headline"].astype(bool)]
        parts = [
            part
            for portfolio, cells in openings.groupby("portfolio")
            for part in self._paths(portfolio, headline[headline["portfolio"] == portfolio], cells)
        ]
        return tables.build(pd.concat(parts) if parts else [], SCHEMA)

    def _paths(
        self, portfolio: str, exposures: pd.DataFrame, cells: pd.DataFrame
    ) -> Iterator[pd.DataFrame]:
        chain, as_of = self.chains[portfolio], int(cells["month_index"].iloc[0])
        book = Book.of(cells, np.zeros(len(cells), dtype=np.int64), chain.states)
        rows = _with_every_bucket(exposures, chain)
        # Priced for one unit of EAD, since a row without any today may gain some.
        rows = requirements._priced(rows.assign(ead=1.0, draw=rows["ead"] - rows["balance"]))
        shares = _shares(rows, chain.states)
        draw = (rows["draw"] / rows["accounts"]).to_numpy()

        own = self.outlooks[self.outlooks["portfolio"] == portfolio]
        outlooks = {
            key: Outlook.of(ahead, _QUARTER_ENDS[-1] + YEAR)
            for key, ahead in own.groupby(["scenario", "is_headline"])
        }
        paths = {
            key: projection.project(chain, book, outlook, self.assumed)
            for key, outlook in outlooks.items()
        }
        (baseline,) = (path for (_, is_headline), path in paths.items() if is_headline)
        for (scenario, is_headline), path in paths.items():
            accounts = _at_quarter_ends(book.accounts, path.accounts) @ shares["accounts"]
            balance = _at_quarter_ends(book.balance, path.balances) @ shares["balance"]
            shifts = chain.cycle.slope * _next_year(outlooks[scenario, is_headline].index) / YEAR
            revenue, status = self.revenue(chain, path, as_of)
            needs = _requirements(rows, accounts, balance + accounts * draw, shifts)
            yield _with_earnings(needs, revenue, _net_loss(path), _net_loss(baseline)).assign(
                portfolio=portfolio,
                scenario=scenario,
                quarters_ahead=_QUARTER_ENDS // 3,
                period_end=months.month_end(as_of + _QUARTER_ENDS),
                is_headline=is_headline,
                regime=rows["regime"].iloc[0],
                balance=balance.sum(axis=1),
                status=status if book.balance.sum() > 0 else "no_balance",
            )


def _requirements(rows: pd.DataFrame, accounts: Array, ead: Array, shifts: Array) -> pd.DataFrame:
    """By quarter, from [quarter, row] amounts and the shift of the year that follows each."""
    performs = ~rows["is_defaulted"].to_numpy()
    performing = accounts @ performs
    defaults = accounts @ (rows["pd"] * performs).to_numpy()
    capital = ead @ rows["capital"].to_numpy()
    stressed = special.ndtr(special.ndtri(rows["steady_pd"].to_numpy(float)) + shifts[:, None])
    repeated = rows.iloc[np.tile(np.arange(len(rows)), len(ead))]
    quarter = np.repeat(np.arange(len(ead)), len(rows))
    at_stressed = requirements._priced(
        repeated.assign(pd=stressed.ravel(), ead=ead.ravel(), quarter=quarter)
    )
    return pd.DataFrame(
        {
            "performing_accounts": performing,
            "expected_defaults": defaults,
            "pd": divide(defaults, performing, np.nan),
            "ead": ead.sum(axis=1),
            "capital": capital,
            "capital_to_ead": divide(capital, ead.sum(axis=1), np.nan),
            "rwa": asrf.RWA_PER_CAPITAL * capital,
            "expected_loss": ead @ rows["expected_loss"].to_numpy(),
            "scenario_pd": divide(
                (accounts * stressed)[:, performs].sum(axis=1), performing, np.nan
            ),
            "capital_at_scenario_pd": at_stressed.groupby("quarter")["capital"].sum(),
        }
    )


def _with_earnings(
    needs: pd.DataFrame, revenue: Array, lost: Array, baseline_lost: Array
) -> pd.DataFrame:
    """Provisions cover the next year's losses, and today's did not foresee the scenario.

    They are at least the regime's expected loss, since a shortfall is deducted from capital.
    """
    foreseen = np.append(_next_year(baseline_lost)[0], _next_year(lost)[1:])
    provisions = np.maximum(needs["expected_loss"], foreseen)
    earned, lost = (np.append(0, monthly.cumsum())[_QUARTER_ENDS] for monthly in (revenue, lost))
    profit = earned - lost - (provisions - provisions.iloc[0])
    return needs.assign(
        provisions=provisions,
        cumulative_revenue=earned,
        cumulative_net_loss=lost,
        cumulative_profit=profit,
        largest_fall=(profit.cummax() - profit).cummax(),
        capital_needed=(needs["capital"] - profit).cummax(),
    )


def _net_loss(path: Path) -> Array:
    return np.asarray((path.sums["gross_loss"] - path.sums["recoveries"])[:, 0])


def _next_year(monthly: Array) -> Array:
    """The sum of the twelve months after each quarter end."""
    return np.array([monthly[month : month + YEAR].sum() for month in _QUARTER_ENDS])


def _at_quarter_ends(today: Array, monthly: Array) -> Array:
    """[quarter, state]. Only today can a book hold accounts in the charge-off column."""
    later = np.pad(monthly[:, 0], [(0, 0), (0, today.shape[1] - monthly.shape[2])])
    return np.vstack([today, later])[_QUARTER_ENDS]


def _with_every_bucket(exposures: pd.DataFrame, chain: Chain) -> pd.DataFrame:
    """Add a specimen account, with the chain's PD, wherever today's book has nothing like it."""
    first, buckets = exposures.iloc[0], chain.states.bucket
    stepped = _stepping.by_state(chain, int(first["default_days"]))["pd"]
    by_bucket = stepped.groupby(buckets[: len(stepped)]).mean()
    specimens = [
        {
            **first,
            **dict.fromkeys(["accounts", "balance", "ead"], 1.0),
            **dict.fromkeys(["chain_score_band", "chain_usage"], 0),
            **dict.fromkeys(["chain_is_drawing", "is_transactor"], False),
            **dict.fromkeys(["pd", "steady_pd"], by_bucket.get(bucket, np.nan)),
            "chain_bucket": bucket,
            "chain_payer": "none",
            "is_defaulted": bucket not in by_bucket,
        }
        for bucket in (0, *LATE)
        if not (exposures["chain_bucket"] == bucket).any()
    ]
    return pd.DataFrame([*exposures.to_dict("records"), *specimens])


def _shares(rows: pd.DataFrame, space: States) -> dict[str, Array]:
    """[state, row] shares of each state's accounts and balance.

    A state that is empty today is spread over the nearest that are not.
    """
    codes, bucket = states.encode(rows, "chain_"), rows["chain_bucket"].to_numpy()

    def matches(of_states: Codes, of_rows: Codes) -> Array:
        return np.asarray(of_states[:, None] == of_rows, dtype=float)

    in_bucket = matches(space.bucket, bucket)
    in_band = in_bucket * matches(space.score_band, rows["chain_score_band"].to_numpy())
    in_usage = in_band * matches(space.usage, rows["chain_usage"].to_numpy())
    shares = np.zeros(in_bucket.shape)
    sizes: dict[str, Array] = {}
    for name in ("accounts", "balance"):
        for peers in (in_bucket, in_band, in_usage, matches(space.codes, codes)):
            held = peers * rows[name].to_numpy()
            # A balance goes with the accounts where those in its state have none today.
            otherwise = sizes.get("accounts", shares)
            shares = divide(held, held.sum(axis=1, keepdims=True), otherwise)
        sizes[name] = shares
    return sizes
