/** What setup tests left is a layer over the template: the contents of all that differs from it. */
import { EXACT_TEXT, LARGE_OBJECTS, S, SETTINGS } from './state.js';

export const LAYERS = `
-- Brings what the reset knows of each relation in line with the layer.
create function ${S}.apply_layer() returns void language plpgsql as $$
begin
  update ${S}.seeded s set (size, digest) = (template_size, template_digest) where not (is_view and is_late);
  update ${S}.seeded s set size = cardinality(content) from ${S}.layer l where l.name = s.name and not is_view;
  update ${S}.seeded s set (size, digest) = (content[1]::bigint, content[2]) from ${S}.layer l where l.name = s.name and is_view;
  update ${S}.counters set (value, called) = (template_value, template_called);
  update ${S}.counters c set (value, called) = (content[1]::bigint, content[2]::boolean) from ${S}.layer l where l.name = c.name;
  perform ${S}.compile();
end $$;

-- Whether this setup test, or one before it, wrote to a kept table.
create function ${S}.was_seeded(table_name text) returns boolean language plpgsql as $$
declare
  written boolean;
begin
  execute format('select exists (select from only %s where age(xmin) < (select age(mark) from ${S}.state))', table_name)
    into written;
  return written or table_name in (select name from ${S}.layer);
end $$;

-- Kept tables get a layer's rows once, and are then left alone again. Tells whether it had to touch the schema.
create function ${S}.lay_kept() returns boolean language plpgsql ${EXACT_TEXT} as $$
declare
  ids oid[] := array(select id from ${S}.relations join ${S}.layer using (name) where is_kept and kind = 'r');
  obstacles record := ${S}.obstacles(ids, current_setting('session_replication_role') = 'replica');
begin
  perform setval(id, content[1]::bigint) from ${S}.relations join ${S}.layer using (name)
    where is_kept and case when kind = 'S' then content[2]::boolean and coalesce(pg_sequence_last_value(id) < content[1]::bigint, true) end;
  perform ${S}.run(obstacles.lift);
  -- One statement each, so that the tables' order does not matter to their foreign keys.
  perform ${S}.run('with ' || string_agg(format('t%s as (delete from only %s)', id, name), ', ') || ' select'),
    ${S}.run('with ' || string_agg(format('t%s as (%s)', id, ${S}.insertion(name, ${S}.columns_of(id),
      format('unnest((select content from ${S}.layer where name = %L)::%1$s[])', name))), ', ') || ' select')
    from ${S}.relations where id = any (ids);
  perform ${S}.run(obstacles.revive);
  return obstacles.lift is not null;
end $$;

-- All that differs from the template, in the form that reset() takes.
create function ${S}.export_layer() returns jsonb language plpgsql ${SETTINGS} ${EXACT_TEXT} as $$
declare
  contents jsonb := '{}';
  relation record;
  content text[];
begin
  perform pg_current_xact_id(), ${S}.settle();
  perform ${S}.run(unforce) from ${S}.state;
  for relation in
    select name, is_view from ${S}.seeded
    where name in (select name from ${S}.layer union select stages_name from ${S}.changed((select age(mark) from ${S}.state), null))
    union all select name, null from ${S}.counters
    union all select name, case when kind = 'r' then false end from ${S}.relations
      where is_kept and case kind when 'r' then ${S}.was_seeded(name) else kind = 'S' end
  loop
    execute format(case when relation.is_view then 'select array[size::text, digest] from ${S}.digest(%L)'
      when not relation.is_view then 'select array(select (stages_row.*)::text from only %s stages_row)'
      else 'select array[last_value::text, is_called::text] from %s' end, relation.name) into content;
    contents := contents || jsonb_build_object(relation.name, content::text);
  end loop;
  perform ${S}.run(force) from ${S}.state;
  if (select large_objects_stamp from ${S}.state) <> ${S}.large_objects_stamp()
    or '${LARGE_OBJECTS}' in (select name from ${S}.layer) then
    contents := contents || jsonb_build_object('${LARGE_OBJECTS}', array(select o::text from ${S}.present_large_objects o)::text);
  end if;
  return jsonb_build_object('contents', contents,
    'statements', array(select statement from ${S}.additions where is_lazy order by place));
end $$;`;
