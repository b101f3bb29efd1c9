-- The reset leaves a kept table alone, except around setup tests: what one that passed has left goes into the layer,
-- and what one that failed has written is taken back.

create view :S.kept_tables as select id, name, stamp from :S.relations join :S.kept using (id) where kind = 'r';

create function :S.hold_kept() returns void language plpgsql :SETTINGS :EXACT_TEXT as $$
begin
  perform :S.release_kept(), :S.run(unforce) from :S.state;
  perform :S.run(format('insert into :S.held select %L, (stages_row.*)::text from only %1$s stages_row', name)) from :S.kept_tables;
  update :S.kept k set stamp = :S.stamp_of(t.name) from :S.kept_tables t where t.id = k.id;
  perform :S.run(force) from :S.state;
end $$;

create function :S.release_kept() returns void language sql as $$
  delete from :S.held;
  update :S.kept set stamp = null where stamp is not null;
$$;

-- Those that were written to since hold_kept().
create view :S.written_kept_tables as
  select * from :S.kept_tables where case when stamp is not null then stamp <> :S.stamp_of(name) end;

-- Takes back what was not released, and writes a new layer's rows. Tells whether it had to touch the schema.
create function :S.restore_kept(is_switched boolean) returns boolean language plpgsql :EXACT_TEXT as $$
declare
  laid oid[] := array(select id from :S.kept_tables join :S.layer using (name) where is_switched);
  ids oid[] := laid || array(select id from :S.written_kept_tables);
  revive text := :S.lift_obstacles(ids);
begin
  perform setval(id, content[1]::bigint) from :S.relations join :S.layer using (name) where is_switched and is_kept
    and case when kind = 'S' then content[2]::boolean and coalesce(pg_sequence_last_value(id) < content[1]::bigint, true) end;
  perform :S.run(format('delete from only %s; %s', name, :S.insertion(name, :S.columns_of(id), :S.from_text(name, format(
      case when id = any (laid) then 'select unnest(content) from :S.layer where name = %L'
        else 'select content from :S.held where name = %L' end, name)))))
    from :S.kept_tables where id = any (ids);
  perform :S.run(revive), :S.release_kept();
  return revive is not null;
end $$;

-- What the reset leaves alone, as statements that bring it into a new copy.
create function :S.kept_state() returns setof text language plpgsql :EXACT_TEXT as $$
declare
  relation record;
  content text;
begin
  for relation in select name from :S.relations where kind = 'S' and (is_kept or not (select resets_sequences from :S.state)) loop
    execute format('select last_value || '', '' || is_called from %s', relation.name) into content;
    return next format('select setval(%L, %s)', relation.name, content);
  end loop;
  for relation in select * from :S.kept_tables loop
    execute format(case when relation.stamp is null then 'select array_agg(stages_row.*)::text from only %s stages_row'
      else 'select array_agg(content)::text from :S.held where name = %L' end, relation.name) into content;
    return next format('delete from only %s; %s', relation.name,
      :S.insertion(relation.name, :S.columns_of(relation.id), format('unnest(%L::%s[])', content, relation.name)));
  end loop;
end $$;
