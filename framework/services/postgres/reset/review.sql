-- Decides for each change of the schema whether it stays. README.md has the rules.

-- Takes the changes that nobody is blamed for as lasting ones, and tells them.
create function :S.adopt(lazy boolean) returns text[] language plpgsql :SETTINGS :EXACT_TEXT as $$
declare
  spared text[] := (select blamed from :S.state);
  keys text[] := array(select key from :S.schema_changes() where key <> all (spared));
  told text[];
  added text[];
begin
  if keys = '{}' then return keys; end if;
  told := :S.told(keys);
  update :S.state set irreplaceable = irreplaceable || :S.told(:S.not_replayed(keys));
  -- One that was dropped and made again has other numbers.
  perform :S.follow_columns(s) from :S.seeded s join :S.relations r using (id)
    where s.copy is not null and s.names <> :S.names_of(id) and 'table ' || s.name <> all (spared)
      and not exists (select from :S.schema_changes() where key = any (spared) and (relation = id or key like 'table column %'));
  added := array(select unnest(:S.register(true)) intersect select name from :S.layer);
  with late as materialized (select * from :S.late_objects where key <> all (spared)),
    gone as (delete from :S.additions where key not in (select key from late))
  insert into :S.additions select *, lazy from late on conflict (key) do update set statement = excluded.statement;
  perform :S.apply_layer();
  if added <> '{}' then
    perform :S.restore_tables(array(select name from :S.seeded where name = any (added) and not is_view), 0, added, '{}');
    perform setval(id, value, called) from :S.counters where 'sequence ' || name = any (keys);
  end if;
  perform :S.remember(true);
  return told;
end $$;

-- Blames the scenario for all that changed, but for tables that the application made on first use. It would not make
-- those again.
create function :S.blame() returns text[] language plpgsql as $$
declare
  was :S.state := :S.present_state();
  keys text[];
begin
  with changes as materialized (select * from :S.schema_changes() where key <> all (was.blamed)),
    -- What is gone does not tell who dropped it.
    others as (select * from changes
      where not exists (select from :S.by_fixture where not is_exact or is_by_fixture or change <> 'added')),
    lazy as (select key from others where (select bool_and(change = 'added'
      and coalesce(relation, 0) > was.last_oid and relation not in (select id from :S.seeded)) from others))
  select array(select key from changes except table lazy) into keys;
  update :S.state set blamed = blamed || keys;
  return :S.told(keys);
end $$;

-- Gives the changes since the last review, in words. Each commit of a write gives the server another snapshot, so the
-- catalogs are not read again while it has the one in which they were last found unchanged.
create function :S.review(in_scenario boolean, out stay text[], out undone text[]) language plpgsql :SETTINGS as $$
declare
  was :S.state := :S.present_state();
  snapshot text := pg_current_snapshot();
begin
  stay := '{}';
  undone := '{}';
  if snapshot = current_setting(':S.unchanged_in', true) then return; end if;
  if was.stamps = :S.stamps() then
    perform set_config(':S.unchanged_in', snapshot, false);
  else
    if in_scenario then undone := :S.blame(); end if;
    stay := :S.adopt(in_scenario);
  end if;
  delete from :S.by_fixture;
end $$;

-- What would be lost, if the next reset needs a new copy.
create function :S.at_risk() returns text[] language plpgsql :SETTINGS as $$
declare
  was :S.state := :S.present_state();
begin
  if was.blamed = '{}' or was.irreplaceable = '{}' then return '{}'; end if;
  return case when exists (select from :S.schema_changes() where change <> 'added') then was.irreplaceable else '{}' end;
end $$;

-- A stamp for each thing that is not as it was seeded.
create function :S.written(out stamps jsonb) language plpgsql :SETTINGS as $$
declare
  was :S.state := :S.present_state();
begin
  perform :S.run(was.unforce);
  select coalesce(jsonb_object_agg(regexp_replace(name, '^public\.', ''), :S.stamp_of(name)), '{}') into stamps
    from :S.seeded where name in (
      select stages_name from :S.changed(age(was.mark)) union select name from unnest(:S.damages(age(was.mark))))
      and (not is_view or not is_late and (select relispopulated from pg_class where oid = id));
  -- New rows move their sequences, which need no word then.
  if stamps = '{}' and was.resets_sequences then
    select coalesce(jsonb_object_agg('the sequence ' || id::regclass, pg_sequence_last_value(id)), '{}') into stamps
      from :S.counters where pg_sequence_last_value(id) is distinct from case when called then value end;
  end if;
  if was.large_objects_stamp <> :S.large_objects_stamp() then
    stamps := stamps || jsonb_build_object('large objects', :S.large_objects_stamp());
  end if;
  perform :S.run(was.force);
end $$;

-- A stamp for each thing that no reset takes back. A lifted foreign key comes back with other triggers.
create function :S.lasting(out stamps jsonb) language plpgsql :SETTINGS as $$
declare
  was :S.state := :S.present_state();
begin
  select jsonb_build_object('the schema', md5(concat(array(select key from :S.schema_changes() where key <> all (was.blamed)),
    sum(hashtextextended(key || hash, 0))))) into stamps from :S.objects where key not like 'trigger "RI\_%';
  perform :S.run(was.unforce);
  select stamps || coalesce(jsonb_object_agg(
      format('the kept %s %s', case kind when 'r' then 'table' else 'sequence' end, id::regclass),
      case kind when 'r' then :S.stamp_of(name) else pg_sequence_last_value(id)::text end), '{}') into stamps
    from :S.relations where is_kept and kind in ('r', 'S');
  perform :S.run(was.force);
end $$;
