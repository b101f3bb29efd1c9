-- Tells how the tables differ from the seeded state. It writes nothing, so the next reset finds all as it was.

create function :S.changes_of(s :S.seeded, damage :S.damage, youngest int, most int) returns jsonb language plpgsql as $$
declare
  names text[] := array(select attname::text from pg_attribute
    where attrelid = s.id and attnum > 0 and not attisdropped and attgenerated = '' order by attnum);
  key text[] := array(select attname::text from pg_index, unnest(indkey) number, pg_attribute
    where indrelid = s.id and indisprimary and (attrelid, attnum) = (indrelid, number) and attgenerated = '');
  columns text := :S.columns_of(s.id);
  as_json text := 'select to_jsonb(stages_row.*) as doc from (%s) stages_row';
  untouched text := format('select %s from only %s where age(xmin) >= $1', columns, s.name);
  written text := case when s.file is null then 'age(xmin) < $1' else 'ctid = any ($6)' end;
  seeded text := case
    when s.file is not null then format('select %1$s from %2$s where stages_place = any ($5) union all select %1$s from %3$s',
      columns, s.copy, :S.from_text(s.name, format('select content from :S.extra_rows where name = %L and place = any ($5)', s.name)))
    when s.name in (select name from :S.layer)
      then format('select %s from unnest((select content from :S.layer where name = %L)::%2$s[])', columns, s.name)
    when s.size > 0 then 'table ' || s.copy
    else untouched || ' and false' end;
  gone text := case when s.file is not null then format(as_json, seeded)
    when key = '{}' then format(as_json, seeded) || ' except all ' || format(as_json, untouched)
    else format(as_json, seeded) || format(' where not exists (select from (%s) kept where %s)', untouched,
      (select string_agg(format('kept.%I = stages_row.%1$I', name), ' and ') from unnest(key) name)) end;
  found jsonb;
  least_age int;
begin
  execute format('select min(age(xmin)) from only %s', s.name) into least_age;
  -- Far more of a value is read than is shown, because a secret must be whole to be masked.
  execute format($query$
    with written as (%s), gone as (%s),
      sides as (select true as is_new, * from (table written except all table gone) new
        union all select false, * from (table gone except all table written) old),
      keyed as (select is_new, doc, case when $3 <> '{}' then array(select doc -> name from unnest($3) name) end as key from sides),
      paired as (select key, old.doc as before, new.doc as after
        from (select * from keyed where not is_new) old full join (select * from keyed where is_new) new using (key))
    select jsonb_build_object(
      'added', count(*) filter (where before is null), 'deleted', count(*) filter (where after is null),
      'changed', count(*) filter (where before is not null and after is not null),
      'rows', array(select jsonb_build_object(
          'before', (select array_agg(left(before ->> name, 10000) order by at) from unnest($2) with ordinality each (name, at) where before is not null),
          'after', (select array_agg(left(after ->> name, 10000) order by at) from unnest($2) with ordinality each (name, at) where after is not null))
        from (table paired order by before is null or after is null, key, after is null, after, before limit $4) first))
    from paired having count(*) > 0$query$,
    format(as_json, format('select %s from only %s where %s', columns, s.name, written)), gone)
    into found using youngest, names, key, most, damage.lost, damage.strays;
  return found || jsonb_build_object('table', s.name, 'columns', names, 'key', key, 'age', least_age);
end $$;

-- First what was changed or deleted, and then what was written last: the scenario's setting comes before its cause.
create function :S.row_changes(most_rows int) returns setof jsonb language plpgsql :SETTINGS :EXACT_TEXT as $$
declare
  youngest int := (select age(mark) from :S.state);
begin
  return query select changes - 'age' from (
      select :S.changes_of(s, d, youngest, most_rows) as changes
      from :S.seeded s left join unnest(:S.damages(youngest)) d using (name)
      where not is_view and (d.lost is not null or name = any (array(select stages_name from :S.changed(youngest)))) offset 0) found
    where changes is not null
    order by (changes ->> 'changed')::int + (changes ->> 'deleted')::int = 0, (changes ->> 'age')::int, changes ->> 'table';
end $$;
