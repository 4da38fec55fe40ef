{#- Each snapshot with its state and drivers. Nothing here looks ahead, so a new month only
    appends. It joins only to late snapshots, so its batches can be large. -#}
{{ config(materialized='monthly', meta={'batch_rows': 50000000}) }}
-- depends_on: {{ ref('cardbook', 'int_panel_months') }}
-- depends_on: {{ ref('cardbook', 'int_tape_faults') }}
{% set reperforming_months = 24 %}
{% set score_lag = score_lag_months() %}
{# Not an import CTE: DuckDB would copy the whole input to read it twice. #}
{% set accounts = ref('cardbook', 'stg_accounts') %}

with late as (
    select account_key, month_index
    from {{ ref('cardbook', 'int_late_snapshots') }}
    where days_past_due >= {{ delinquent_days() }}
        and month_index >= {{ batch_first() }} - {{ reperforming_months }}
        and month_index <= {{ batch_last() }}
),

-- Each late month covers the time until the next takes over, so that the spans do not overlap.
after_late as (
    select
        account_key,
        month_index + 1 as first_month,
        least(
            month_index + {{ reperforming_months }},
            coalesce(lead(month_index) over (partition by account_key order by month_index), 999999)
        ) as last_month
    from late
),

earlier_scores as (
    select late.account_key, late.month_index, accounts.refreshed_score
    from {{ accounts }} as accounts
    inner join late
        on accounts.account_key = late.account_key
        and accounts.month_index = late.month_index - {{ score_lag }}
    where {{ in_batch('late') }}
        and {{ is_dated_in_batch('accounts.snapshot_date', -score_lag) }}
),

defaults as (
    select *
    from {{ ref('cardbook', 'int_default_spells') }}
    where default_days = {{ setting('default_days') }} and default_month <= {{ batch_last() }}
),

banded as (
    select
        *,
        {{ band_of('utilisation', utilisation('balance', 'credit_limit')) }} as utilisation_band
    from {{ accounts }}
    where {{ is_dated_in_batch('snapshot_date') }}
)

select
    banded.portfolio,
    banded.account_key,
    banded.month_index,
    banded.sample_weight as weight,
    banded.balance,
    banded.credit_limit,
    banded.days_past_due,
    coalesce(defaults.charge_off_month <= banded.month_index, false) as is_charged_off,
    case
        when defaults.account_key is not null then 'default'
        when banded.days_past_due >= {{ delinquent_days() }} then 'delinquent'
        when banded.utilisation_band = {{ top_band('utilisation') }} then 'current_high'
        else 'current_low'
    end as state,
    banded.utilisation_band,
    {{ band_of('line', 'banded.credit_limit') }} as line_band,
    -- Delinquency itself lowers a score, so a late account takes its earlier one, if it had a row.
    {{ band_of(
        'score',
        'case when earlier_scores.account_key is null then banded.refreshed_score'
        ~ ' else earlier_scores.refreshed_score end'
    ) }} as score_band,
    banded.origination_score,
    banded.refreshed_score,
    {{ month_index('banded.origination_date') }} as origination_month,
    banded.region,
    banded.apr,
    {% for column in account_flows() + account_extras() %}
    banded.{{ column }},
    {% endfor %}
    after_late.account_key is not null as is_reperforming
from banded
left join defaults
    on banded.account_key = defaults.account_key
    and banded.month_index between defaults.default_month and defaults.last_month
left join after_late
    on banded.account_key = after_late.account_key
    and banded.month_index between after_late.first_month and after_late.last_month
left join earlier_scores
    on banded.account_key = earlier_scores.account_key
    and banded.month_index = earlier_scores.month_index
