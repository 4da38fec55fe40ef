{#- With millions of accounts DuckDB spills every row before it groups them, and keeps about seven
    bytes of each in memory: hence the batches. -#}
{% set block = 24 %}
{{ config(materialized='monthly', meta={'block_months': block, 'batch_rows': 50000000}) }}
-- depends_on: {{ ref('cardbook', 'stg_accounts_profile') }}

with snapshots as (
    select portfolio, account_id, {{ month_index('snapshot_date') }} as snapshot_month
    from {{ account_rows() }} as account_rows
    where {{ is_dated_in_batch('snapshot_date') }}
),

blocks as (
    select
        portfolio,
        account_id,
        snapshot_month - snapshot_month % {{ block }} + {{ block - 1 }} as month_index,
        min(snapshot_month) as first_month,
        max(snapshot_month) as last_month,
        count(*) as row_count,
        -- A bit for each month counts the distinct ones without grouping by month.
        bit_count(bit_or({{ single_bit('snapshot_month % ' ~ block) }})) as month_count
    from snapshots
    group by all
)

select {{ account_key() }} as account_key, *
from blocks
