"""What each segment is worth as it runs off under the transition model, after paying for capital.

Each step's flows are earned on its opening balances and discounted from its end.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from cardbook import tables
from cardbook.assumptions import Assumptions
from cardbook.summary import _present_values, revenue
from cardbook.tables import BOOLEAN, FLOAT, TEXT

INCOME, COSTS = _present_values.INCOME, _present_values.COSTS
SCHEMA = tables.schema(
    portfolio=TEXT,
    scenario=TEXT,
    score_band=TEXT,
    state=TEXT,
    accounts=FLOAT,
    balance=FLOAT,
    capital=FLOAT,
    **{f"pv_{name}": FLOAT for name in INCOME + COSTS},
    npv=FLOAT,
    premium=FLOAT,
    return_on_capital=FLOAT,
    earns_its_capital=BOOLEAN,
    assumed=TEXT,
    status=TEXT,
    is_headline=BOOLEAN,
)


@dataclass(frozen=True)
class Valuer:
    """`capital` is by state and score band at the latest snapshot; `curves` are forward curves."""

    statements: pd.DataFrame
    activity: pd.DataFrame
    capital: pd.DataFrame
    curves: pd.DataFrame
    bands: pd.DataFrame
    assumed: Assumptions
    horizon_years: int

    def table(self, projection: pd.DataFrame) -> pa.Table:
        within = (projection["step"] - 1) * projection["step_months"] < 12 * self.horizon_years
        parts = [
            self._portfolio(portfolio, rows.reset_index(drop=True))
            for portfolio, rows in projection[within].groupby("portfolio")
        ]
        return tables.build(pd.concat(parts) if parts else [], SCHEMA)

    def _portfolio(self, portfolio: str, rows: pd.DataFrame) -> pd.DataFrame:
        assumed, step_years = self.assumed, rows["step_months"].iloc[0] / 12
        statements, activity, capital = (
            frame[frame["portfolio"] == portfolio]
            for frame in (self.statements, self.activity, self.capital)
        )
        income, notes = revenue.annual(rows, statements, activity.iloc[0], assumed)

        # Accounts already in default (step 0) earn nothing and hold their capital for one step.
        is_live = rows["step"] > 0
        start = (rows["step"] - 1).clip(lower=0) * step_years
        curve = _present_values.curve_at(self.curves, rows["as_of_month"].iloc[0], assumed, notes)
        opening, closing = (curve.discount(start + n) for n in (0, step_years))
        forward = (opening / closing - 1) / step_years
        remaining = 1.0
        if rows["closures"].sum() == 0 and assumed["annual_attrition"] > 0:
            notes.append("annual_attrition")
            remaining = (1 - assumed["annual_attrition"]) ** start
        annuity = remaining * closing * step_years

        held = rows["accounts"] * _present_values.capital_per_account(rows, capital)
        balance = rows["balance"] * is_live
        servicing = assumed["servicing_rate"] * balance
        servicing += assumed["servicing_per_account"] * rows["accounts"] * is_live
        values = rows[["scenario", "is_headline", "start_score_band", "start_state"]].assign(
            accounts=rows["accounts"] * (start == 0),
            balance=rows["balance"] * (start == 0),
            capital=held * (start == 0),
            **{f"pv_{name}": income[name] * is_live * annuity for name in INCOME},
            pv_funding=balance * (forward + assumed["funding_spread"]) * annuity,
            pv_servicing=servicing * annuity,
            pv_losses=rows["gross_loss"] * rows["lgd"] * np.where(is_live, remaining * closing, 1),
            pv_capital_charge=held * _present_values.price_of_capital(assumed, forward) * annuity,
            capital_years=held * annuity,
        )
        segments = values.groupby(list(values.columns[:4]), as_index=False).sum()
        finished = _present_values.finish(segments, notes, self.bands, assumed)
        return finished.assign(portfolio=portfolio)
