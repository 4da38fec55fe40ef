{# One row for each account-month given more than once. Rows that disagree stop the build. #}
{{ config(meta={'fingerprints': 'repeats'}) }}

with suspects as (
    select account_key
    from {{ ref('cardbook', 'stg_accounts_blocks') }}
    where row_count > month_count
),

given as (
    select
        *,
        {{ account_key() }} as account_key,
        {{ month_index('snapshot_date') }} as month_index
    from {{ account_rows() }} as account_rows
),

repeats as (
    select
        account_key,
        month_index,
        min(portfolio) as portfolio,
        min(account_id) as account_id,
        max(snapshot_date) as snapshot_date,
        {% for column in account_values() %}
        max({{ column }}) as {{ column }},
        {% endfor %}
        count(*) - 1 as surplus_rows,
        min({{ source_place() }}) || ' and ' || max({{ source_place() }}) as places,
        case
            {% for column in account_values() %}
            when min({{ column }}) != max({{ column }}) or count({{ column }}) % count(*) > 0
                then '{{ column }}: ' || cast(max({{ column }}) as string) || ' against ' || case
                    when count({{ column }}) < count(*) then 'nothing'
                    else cast(min({{ column }}) as string)
                end
            {% endfor %}
        end as conflict
    from given
    where account_key in (select suspects.account_key from suspects)
    group by account_key, month_index
    having count(*) > 1
)

select *
from repeats
where case
    when conflict is not null then {{ fail(
        "'accounts: ' || places || ' are conflicting duplicates for account ' || account_id"
        ~ " || ' in the month of ' || cast(snapshot_date as string) || '. Column ' || conflict"
    ) }}
    else true
end
