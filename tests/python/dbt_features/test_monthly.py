"""The monthly models of an installed cardbook take dbt's configs and flags as a table would."""

import json
import re
import shutil

import pytest
import yaml

from warehouse import ROOT, WORK_SCHEMA, Warehouse, assert_same_rows

pytestmark = pytest.mark.slow

# DuckDB has no grants, so the project records those that dbt asks it for.
MACROS = """
{% macro duckdb__apply_grants(relation, grant_config, should_revoke) %}
    {% if model.config.materialized == 'monthly' %}
        {% do run_query(note('grant to ' ~ grant_config.select[0])) %}
    {% endif %}
{% endmacro %}

{% macro note(event) %}
    {% if execute and model.config.materialized == 'monthly' %}
        insert into main.events values ('{{ this.name }}', '{{ event }}')
    {% endif %}
{% endmacro %}
"""
PROJECT = {
    "name": "bank",
    "profile": "bank",
    "on-run-start": "create table if not exists main.events (model text, event text)",
    "models": {
        "cardbook": {
            "+meta": {"batch_rows": 10_000},
            "+grants": {"select": ["auditor"]},
            "+persist_docs": {"relation": True},
            "+pre-hook": [
                {"sql": "{{ note('before the transaction') }}", "transaction": False},
                "{{ note('before') }}",
            ],
            "+post-hook": [
                "{{ note('after') }}",
                {"sql": "{{ note('after the transaction') }}", "transaction": False},
            ],
        }
    },
}


def write_project(folder):
    database = {"type": "duckdb", "path": "{{ env_var('CARDBOOK_DB') }}"}
    outputs = {"prod": database, "dev": database | {"schema": "dev"}}
    (folder / "macros").mkdir()
    (folder / "macros" / "notes.sql").write_text(MACROS)
    for name, content in {
        "dbt_project": PROJECT,
        "packages": {"packages": [{"local": str(ROOT)}]},
        "profiles": {"bank": {"target": "prod", "outputs": outputs}},
    }.items():
        (folder / f"{name}.yml").write_text(yaml.safe_dump(content))


@pytest.fixture(scope="module")
def production(build_once, messy):
    def run(warehouse):
        warehouse.project = warehouse.folder
        write_project(warehouse.project)
        warehouse.dbt("deps")
        warehouse.build("+config.materialized:monthly", data=messy.folder / "data")

    return build_once("monthly_consumer", run)


@pytest.fixture(scope="module")
def monthly_models(production):
    nodes = json.loads((production.folder / "target" / "manifest.json").read_text())["nodes"]
    found = [node for node in nodes.values() if node["config"]["materialized"] == "monthly"]
    assert found
    return {node["name"]: node for node in found}


@pytest.fixture
def in_development(production, messy, tmp_path):
    """Runs dbt in the schema `dev` of a copy of production, deferring to it."""
    warehouse = Warehouse(tmp_path, project=production.folder)
    shutil.copy(production.database, warehouse.database)

    def dbt(*arguments):
        state = ["--target", "dev", "--defer", "--state", production.folder / "target"]
        return warehouse.dbt(*arguments, *state, data=messy.folder / "data").stdout

    def assert_as_in_production(model):
        schemas = ["dev_cardbook_work", WORK_SCHEMA]
        assert_same_rows(*(warehouse.query(f"from {s}.{model}") for s in schemas), 1e-9, model)

    return dbt, assert_as_in_production


def test_small_batches_give_the_rows_of_one(production, messy, monthly_models):
    log = (production.folder / "logs" / "dbt.log").read_text()
    for name, least in [
        ("int_year_outcomes", 4),
        ("int_account_months", 4),
        ("accounts_blocks", 3),
    ]:
        assert int(re.search(rf"{name} .* in (\d+) batches", log)[1]) >= least
    for name in monthly_models:
        assert_same_rows(production.query(f"from {name}"), messy.query(f"from {name}"), 1e-9, name)


def test_hooks_and_grants_run_in_the_order_of_an_incremental_model(production, monthly_models):
    for name in monthly_models:
        events = production.query("select event from events where model = ? order by rowid", name)
        assert list(events["event"]) == [
            "before the transaction",
            "before",
            "grant to auditor",
            "after",
            "after the transaction",
        ]


def test_descriptions_are_stored(production, monthly_models):
    comment = "select comment from duckdb_tables() where table_name = 'int_account_months'"
    assert production.value(comment) == monthly_models["int_account_months"]["description"] != ""


def test_a_model_builds_on_deferred_parents_and_then_has_nothing_to_redo(in_development):
    dbt, assert_as_in_production = in_development
    dbt("run", "--select", "int_pd_cells")
    assert "[0 months built" in dbt("run", "--select", "int_pd_cells")
    assert_as_in_production("int_pd_cells")


def test_a_clone_can_be_read_and_then_replaced(in_development):
    dbt, assert_as_in_production = in_development
    dbt("clone", "--select", "int_account_months")
    for model in ["int_roll_cells", "int_account_months"]:
        dbt("run", "--select", model)
        assert_as_in_production(model)
