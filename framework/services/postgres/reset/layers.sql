-- A layer is all that differs from the template: what setup tests left, or what an application wrote as it started.

-- Brings what the reset knows of each relation in line with the layer.
create function :S.apply_layer() returns void language plpgsql as $$
begin
  update :S.seeded s set (size, digest) = (template_size, template_digest) where not (is_view and is_late);
  update :S.seeded s set size = cardinality(content) from :S.layer l where l.name = s.name and not is_view and file is null;
  update :S.seeded s set (size, digest) = (content[1]::bigint, content[2]) from :S.layer l where l.name = s.name and is_view;
  update :S.counters set (value, called) = (template_value, template_called);
  update :S.counters c set (value, called) = (content[1]::bigint, content[2]::boolean) from :S.layer l where l.name = c.name;
  perform :S.compile();
end $$;

-- The present state as a layer, in the form that reset() takes.
create function :S.capture() returns jsonb language plpgsql :SETTINGS :EXACT_TEXT as $$
declare
  was :S.state := :S.present_state();
  layered text[] := array(select name from :S.layer);
  contents jsonb;
  relation record;
  content text[];
begin
  perform pg_current_xact_id(), :S.settle(), :S.run(was.unforce);
  select coalesce(jsonb_object_agg(name, :S.large_table_content(s, d)::text), '{}') into contents
    from unnest(:S.damages(age(was.mark), layered)) d join :S.seeded s using (name);
  for relation in
    select name, is_view from :S.seeded
      where file is null and name in (select unnest(layered) union select stages_name from :S.changed(age(was.mark)))
    union all select name, false from :S.kept_tables where name = any (layered) or id in (select id from :S.written_kept_tables)
    union all select name, null from :S.counters
    union all select name, null from :S.relations where is_kept and kind = 'S'
  loop
    execute format(case when relation.is_view then 'select array[size::text, digest] from :S.digest(%L)'
      when not relation.is_view then 'select array(select (stages_row.*)::text from only %s stages_row)'
      else 'select array[last_value::text, is_called::text] from %s' end, relation.name) into content;
    contents := contents || jsonb_build_object(relation.name, content::text);
  end loop;
  perform :S.run(was.force), :S.release_kept();
  -- No table's name looks like this one.
  if was.large_objects_stamp <> :S.large_objects_stamp() or 'large objects' = any (layered) then
    contents := contents || jsonb_build_object('large objects', array(select o::text from :S.present_large_objects o)::text);
  end if;
  return jsonb_build_object('contents', contents::text,
    'statements', array(select statement from :S.additions where is_lazy order by place));
end $$;
