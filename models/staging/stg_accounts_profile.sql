{{ config(meta={'fingerprints': 'months'}) }}
-- depends_on: {{ ref('cardbook', 'stg_accounts_mended') }}

{% if tape_repairs() %}
select portfolio, {{ month_index('snapshot_date') }} as month_index, {{ month_totals() }}
from {{ ref('cardbook', 'stg_accounts_mended') }}
group by all
{% else %}
select
    portfolio,
    month_index,
    row_count,
    accounts,
    balance,
    negative_balances,
    zero_limits,
    over_limit,
    scored,
    with_payments,
    blanks_like_zeros,
    fingerprint
from {{ ref('cardbook', 'stg_accounts_census') }}
where row_count > 0
{% endif %}
