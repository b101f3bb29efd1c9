-- Records the seeded state, once, in the template.

-- Adds the relations that the reset does not know yet, as empty ones.
create function :S.register(late boolean) returns text[] language plpgsql as $$
declare
  spared text[] := (select blamed from :S.state);
  names text[];
begin
  delete from :S.seeded where is_late and (name, id) not in (select name, id from :S.relations);
  delete from :S.counters where id > (select last_oid from :S.state) and id not in (select id from :S.relations);
  -- One of the template's that was dropped and made again.
  update :S.seeded s set id = r.id from :S.relations r where r.name = s.name and r.id <> s.id;
  with added as (
    insert into :S.seeded (name, id, is_view, is_late, attributes, size, template_size, digest, template_digest)
    select name, id, kind = 'm', late, attributes, 0, 0, digest, digest
    from :S.relations, lateral (select case when kind = 'm' and populated then '' end as digest) unknown
    where kind in ('r', 'm') and not is_kept and not spared && array['table ' || name, 'materialized view ' || name]
    on conflict do nothing returning name)
  select array(table added) into names;
  insert into :S.counters
    select name, id, seqcache > 1, seqstart, false, seqstart, false from :S.relations join pg_sequence on seqrelid = id
    where not is_kept and 'sequence ' || name <> all (spared)
    on conflict (name) do update set id = excluded.id, caches = excluded.caches;
  -- Forced row security would hide rows even from their table's owner.
  update :S.state set (unforce, force) = (
    select string_agg(format('alter table %s no force row level security', name), ';'),
      string_agg(format('alter table %s force row level security', name), ';')
    from :S.relations where forced and 'table ' || name <> all (spared)
      and not (select rolsuper or rolbypassrls from pg_roles where rolname = current_user));
  return names;
end $$;

-- The template's rows follow a lasting change of their table's columns. A new column is left to its default, unless
-- Postgres has noted the value that it gave to all rows, because the default may be another by now.
create function :S.follow_columns(s :S.seeded) returns void language plpgsql :EXACT_TEXT as $$
declare
  present text[] := :S.names_of(s.id);
  copied text[];
begin
  -- By way of their numbers, since two columns may have swapped names.
  perform :S.run(format(case when present[n] is null then 'alter table %s drop %I' else 'alter table %s rename %I to "stages %s"' end,
    s.copy, s.names[n], n)) from generate_subscripts(s.names, 1) n where s.names[n] is not null;
  perform :S.run(format('alter table %s add "stages %s" %s default %L', s.copy, attnum, format_type(atttypid, atttypmod),
      array_to_string(attmissingval, '')))
    from pg_attribute where attrelid = s.id and atthasmissing and present[attnum] is not null and s.names[attnum] is null;
  copied := array(select case when exists (select from pg_attribute where attrelid = s.copy::regclass and attname = 'stages ' || n)
    then present[n] end from generate_subscripts(present, 1) n order by n);
  perform :S.run(format('alter table %s rename "stages %s" to %I', s.copy, n, copied[n]))
    from generate_subscripts(copied, 1) n where copied[n] is not null;
  update :S.seeded set (names, columns) = (copied, (select string_agg(quote_ident(each), ', ') from unnest(copied) each))
    where name = s.name;
end $$;

create function :S.snapshot(keep regclass[], resets_sequences boolean) returns void language plpgsql :SETTINGS as $$
declare
  relation :S.seeded;
  counter text;
  rows bigint;
begin
  insert into :S.state (mark, resets_sequences) values (pg_current_xact_id()::xid, resets_sequences);
  insert into :S.kept (id)
    with tables as (select unnest(keep)::oid as id union select relid::oid from unnest(keep) k, pg_partition_tree(k))
    select id from tables union
    select objid from pg_depend
    where classid = 'pg_class'::regclass and refobjid in (select id from tables) and deptype in ('a', 'i');
  perform :S.register(false);
  perform :S.run(unforce) from :S.state;
  for relation in select * from :S.seeded where not is_view loop
    execute format('select count(*) from only %s', relation.name) into rows;
    continue when rows = 0;
    if rows > :MOST_ROWS_IN_ORDER then
      perform :S.copy_large_table(relation, ':S.seed_' || relation.id);
    else
      execute format('create unlogged table :S.seed_%s as select %s from only %s',
        relation.id, :S.columns_of(relation.id), relation.name);
    end if;
    update :S.seeded set (copy, columns, names, size) = (':S.seed_' || id, :S.columns_of(id), :S.names_of(id), rows)
      where name = relation.name;
  end loop;
  perform :S.run(force) from :S.state;
  update :S.seeded set (size, digest) = (select * from :S.digest(name)) where is_view;
  update :S.seeded set (template_size, template_digest) = (size, digest);
  for counter in select name from :S.counters loop
    execute format('update :S.counters set (value, called, template_value, template_called) = '
      '(select last_value, is_called, last_value, is_called from %s) where name = $1', counter) using counter;
  end loop;
  insert into :S.large_objects table :S.present_large_objects;
  perform :S.compile();
  update :S.state set large_objects_stamp = :S.large_objects_stamp(), last_oid = ':S.state'::regclass;
  perform :S.remember(false);
end $$;
