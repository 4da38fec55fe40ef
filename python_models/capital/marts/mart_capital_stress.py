"""Capital along each scenario's nine quarters."""

from functools import partial
from typing import Any

from cardbook import _statuses, assumptions, fits, tables
from cardbook._chain.model import read_chains
from cardbook.capital import _long_run, _stress, requirements
from cardbook.summary._chain_value import net_revenue


def model(dbt: Any, session: Any) -> Any:
    segments = tables.read(dbt.ref("cardbook", "int_capital_segments"))
    long_run = tables.read(dbt.ref("cardbook", "int_long_run_pd"))
    correlations = fits.from_table(tables.read(dbt.ref("cardbook", "fit_panel_correlation")))
    chains = read_chains(dbt.ref("cardbook", "fit_chain"))
    openings = tables.read(dbt.ref("cardbook", "int_chain_openings"))
    outlooks = tables.read(dbt.ref("cardbook", "int_outlooks"))
    findings = tables.read(dbt.ref("cardbook", "int_tape_findings"))
    curves = tables.read(dbt.ref("cardbook", "int_forward_curves"))
    of_chain = assumptions.read(tables.read(dbt.ref("cardbook_chain_assumptions")))
    of_value = assumptions.read(tables.read(dbt.ref("cardbook_value_assumptions")))
    exposures = requirements.with_estimated_correlations(
        _long_run.with_pds(segments, long_run), correlations
    )
    revenue = partial(net_revenue, curves, of_value)
    planner = _stress.Planner(chains, outlooks, of_chain, revenue)
    return tables.write(session, _statuses.marked(planner.table(exposures, openings), findings))
