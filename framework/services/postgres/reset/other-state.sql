-- Materialized views, sequences and large objects.

-- A view cannot be written to, so it is refreshed, and must then hold what it held.
create function :S.restore_view(view :S.seeded) returns void language plpgsql as $$
declare
  now record;
begin
  execute format('refresh materialized view %s with %s data', view.name, case when view.digest is null then 'no' end);
  now := :S.digest(view.name);
  if now.digest is not distinct from view.digest then return; end if;
  if not view.is_late and view.name not in (select name from :S.layer) then
    raise exception 'a refresh does not give the seeded rows of the materialized view %', view.name;
  end if;
  update :S.seeded set (size, digest) = (now.size, now.digest) where name = view.name;
  perform :S.compile();
end $$;

create function :S.restore_sequences() returns void language plpgsql as $$
begin
  if not (select resets_sequences from :S.state) then
    perform setval(id, value, called) from :S.counters
      where called and value <> template_value and coalesce(pg_sequence_last_value(id) < value, true);
    return;
  end if;
  -- Other sessions hold on to the numbers that they have cached, unless the sequence is restarted.
  perform :S.run((select string_agg(format('alter sequence %s restart', name), ';') from :S.counters
    where caches and pg_sequence_last_value(id) is distinct from case when called then value end));
  perform setval(id, value, called) from :S.counters;
end $$;

create view :S.present_large_objects as
  select oid as id, concat_ws(' ', lomowner, lomacl) as rights, lo_get(oid) as data from pg_largeobject_metadata;

create function :S.large_objects_stamp() returns text language plpgsql as $$
begin
  if not exists (select from pg_largeobject_metadata) then return ''; end if;
  if not has_table_privilege('pg_largeobject', 'select') then
    return (select sum(hashtextextended(id || rights || md5(data), 0)) from :S.present_large_objects);
  end if;
  return concat((select hash_array(array_agg(xmin)) from pg_largeobject_metadata), ' ',
    (select hash_array(array_agg(xmin)) from pg_largeobject));
end $$;

create function :S.restore_large_objects() returns void language plpgsql as $$
declare
  layered :S.large_objects[] := (select content from :S.layer where name = 'large objects');
  object record;
begin
  for object in
    select id, wanted.rights, wanted.data, present.data is not null as is_there
    from (select * from unnest(layered) union all select * from :S.large_objects where layered is null) wanted
      full join :S.present_large_objects present using (id)
    where (wanted.rights, wanted.data) is distinct from (present.rights, present.data)
  loop
    if object.is_there then perform lo_unlink(object.id); end if;
    continue when object.data is null;
    perform lo_from_bytea(object.id, object.data);
    if object.rights <> (select rights from :S.present_large_objects where id = object.id) then
      raise exception 'the large object % had another owner or other rights', object.id;
    end if;
  end loop;
  update :S.state set large_objects_stamp = :S.large_objects_stamp();
end $$;
