{% macro in_batch(alias, shift=0) -%}
    {{ alias }}.month_index between {{ batch_first() }} + {{ shift }} and {{ batch_last() }} + {{ shift }}
{%- endmacro %}


{#- By date, so that Parquet statistics can skip the earlier months. A whole build passes every
    row, even one with no date. -#}
{% macro is_dated_from(date, month_index) -%}
    ({{ batch_first() }} <= {{ before_any_month() }} or {{ date }} > {{ month_end(month_index ~ ' - 1') }})
{%- endmacro %}


{% macro is_dated_in_batch(date, shift=0) -%}
    {{ is_dated_from(date, batch_first() ~ ' + ' ~ shift) }} and {{ date }} <= {{ month_end(batch_last() ~ ' + ' ~ shift) }}
{%- endmacro %}


{% macro before_any_month() %}
    {{ return(12000) }}
{% endmacro %}


{% macro batch_first() -%}
    {{ adapter.dispatch('batch_bound', 'cardbook')('cardbook_first_month', before_any_month()) }}
{%- endmacro %}


{% macro batch_last() -%}
    {{ adapter.dispatch('batch_bound', 'cardbook')('cardbook_last_month', 99999) }}
{%- endmacro %}


{#- DuckDB reads a variable as it plans the query, so the bound prunes scans as a literal would. -#}
{% macro duckdb__batch_bound(variable, unbounded) -%}
    coalesce(getvariable('{{ variable }}'), {{ unbounded }})
{%- endmacro %}


{% macro default__batch_bound(variable, unbounded) -%}
    ({{ unbounded }})
{%- endmacro %}


{% macro set_batch(first_month, last_month) %}
    {% call statement('set_batch') %}
        set variable cardbook_first_month = {{ first_month }};
        set variable cardbook_last_month = {{ last_month }}
    {% endcall %}
{% endmacro %}


{% macro month_batches(ledger, first_month, batch_rows, block_months=1) %}
    {% set query %}
        select min(month_index), max(month_index)
        from (
            select
                month_index,
                sum(sum(row_count)) over (order by month_index // {{ block_months }}) as rows_so_far
            from ({{ ledger }})
            where month_index >= {{ first_month }}
            group by month_index
        )
        {% if batch_rows is not none %}group by rows_so_far // {{ batch_rows }}{% endif %}
        having count(*) > 0
        order by 1
    {% endset %}
    {% set batches = [] %}
    {% for first, last in run_query(query) %}
        {% do batches.append([first | int, last | int]) %}
    {% endfor %}
    {{ return(batches) }}
{% endmacro %}
