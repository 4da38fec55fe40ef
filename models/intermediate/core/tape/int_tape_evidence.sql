{% set far_late = 360 %}

with measured as (
    select
        *,
        case when step_months = 1 then
            balance - last_balance - coalesce(interest, 0) - coalesce(fees, 0)
            - (purchases - payments)
        end as unexplained,
        0.015 + 0.001 * abs(balance) as tolerance,
        case when days_past_due > last_days_past_due and last_days_past_due > 0
            then {{ ratio('days_past_due - last_days_past_due', 'step_months') }}
        end as rise,
        -- Flows may cover every month since the last snapshot, or the last of them alone.
        case when least(balance, coalesce(last_balance, balance)) > 0
            then (balance + coalesce(last_balance, balance)) / 2
        end as owed,
        coalesce(step_months, 1) as months,
        case when balance > 0 and credit_limit > 0 then balance / credit_limit end as utilisation,
        -- A month in which most totals fall starts them again.
        {% for flow in account_flows() %}
        sum(sign({{ flow }} - last_{{ flow }}) * sign(last_{{ flow }}))
            over (partition by portfolio, month_index) < 0
            as {{ flow }}_restarts{{ ',' if not loop.last }}
        {% endfor %}
    from {{ ref('cardbook', 'int_tape_sample') }}
    where not is_charged_off
),

judged as (
    select
        *,
        abs(unexplained) <= tolerance as is_reconciled,
        case when interest > 0 then 12 * interest / owed end as yield,
        case when interest > 0 and apr > 0 then 12 * interest / (owed * apr) end as accrued_months
    from measured
)

select
    portfolio,
    max(stride) as stride,
    count(*) as row_count,
    coalesce(median(step_months), 1) as step_months,

    count(is_reconciled) as balanced_rows,
    avg(cast(is_reconciled as int)) as reconciled_share,
    median(abs(unexplained)) as usual_unexplained,
    avg(cast(abs(unexplained + 2 * (purchases - payments)) <= tolerance as int)) as swapped_share,

    count(*) filter (where days_past_due > 0) as late_rows,
    count(*) filter (where days_past_due = 1) as rows_at_one,
    min(days_past_due) as least_days,
    max(days_past_due) as most_days,
    count(rise) as rises,
    count(*) filter (where rise = 1) as rises_by_one,
    count(rise) filter (where step_months = 1) as monthly_rises,
    count(*) filter (where step_months = 1 and rise between 25 and 35) as rises_by_a_month,
    median(case when step_months = 1 then rise end) as usual_rise,
    count(*) filter (where days_past_due >= {{ far_late }}) as far_late_rows,
    count(*) filter (where days_past_due >= {{ far_late }} and purchases > 0) as far_late_spending,
    count(*) filter (where last_days_past_due >= {{ far_late }} and days_past_due = 0
        and balance > 0)
        as far_late_cures,

    count(accrued_months) as accruing_rows,
    median(accrued_months) as accrued_months,
    avg(cast(accrued_months between 0.7 and 1.3 * months as int)) as accrual_share,
    count(yield) as yielding_rows,
    median(yield) as yield,
    count(*) filter (where apr > 0) as priced_rows,
    max(apr) as highest_apr,

    count(utilisation) as drawn_rows,
    median(utilisation) as utilisation,
    avg(cast(utilisation > 0.05 as int)) as well_drawn_share,
    avg(cast(utilisation <= 1.5 as int)) as within_limit_share,
    {{ ratio(
        'sum(case when balance > 5 * credit_limit and days_past_due < ' ~ delinquent_days() ~ ' then balance else 0 end)',
        'sum(greatest(balance, 0))'
    ) }} as far_over_limit_share,
    median(credit_limit) as usual_limit,
    bool_and(balance = floor(balance)) as is_whole,
    median(coalesce(refreshed_score, origination_score)) as usual_score,
    {{ ratio(
        'sum(case when balance = last_balance and days_past_due = 0 and payments = 0'
        ~ ' and purchases = 0 and interest = 0 then greatest(balance, 0) else 0 end)',
        'sum(greatest(balance, 0))'
    ) }} as frozen_share,

    {% for flow in account_flows() %}
    {% set follows = 'last_%s > 0 and not %s_restarts' | format(flow, flow) %}
    count(*) filter (where {{ flow }} > 0 and credit_limit > 0) as {{ flow }}_rows,
    median(case when {{ flow }} > 0 and credit_limit > 0
        then {{ flow }} / {{ line_in_use('judged') }} / months end)
        as {{ flow }}_to_line,
    count(*) filter (where {{ follows }} and {{ flow }} > last_{{ flow }}) as {{ flow }}_rises,
    count(*) filter (where {{ follows }} and {{ flow }} < last_{{ flow }}) as {{ flow }}_falls,
    median(case when {{ follows }} and {{ flow }} > last_{{ flow }}
        then {{ flow }} / last_{{ flow }} end)
        as {{ flow }}_growth,
    avg(case when {{ follows }} then cast(is_reconciled as int) end) as {{ flow }}_reconciled_share,
    avg(case when {{ follows }} then cast(abs(
        unexplained + coalesce(last_interest, 0) + coalesce(last_fees, 0)
        + last_purchases - last_payments
    ) <= tolerance as int) end) as {{ flow }}_differenced_share{{ ',' if not loop.last }}
    {% endfor %}
from judged
group by portfolio
