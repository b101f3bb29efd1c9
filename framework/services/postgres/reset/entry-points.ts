/** The functions that the template's builder and the workers call. */
import { ADDITIONS } from './additions.js';
import { LAYERS } from './layers.js';
import { ROW_CHANGES } from './row-changes.js';
import { rows } from './rows.js';
import { schemaChanges } from './schema-changes.js';
import { SESSIONS } from './sessions.js';
import { S, SETTINGS, STATE } from './state.js';
import { writtenTables } from './written-tables.js';

const SNAPSHOT = `
-- Adds the relations that the reset does not know yet, as empty ones.
create function ${S}.register(late boolean) returns text[] language plpgsql as $$
declare
  spared text[] := (select blamed from ${S}.state);
  names text[];
begin
  delete from ${S}.seeded where is_late and (name, id) not in (select name, id from ${S}.relations);
  delete from ${S}.counters where id > (select last_oid from ${S}.state) and id not in (select id from ${S}.relations);
  -- One of the template's that was dropped and made again.
  update ${S}.seeded s set id = r.id from ${S}.relations r where r.name = s.name and r.id <> s.id;
  with added as (
    insert into ${S}.seeded (name, id, is_view, is_late, attributes, size, template_size, digest, template_digest)
    select name, id, kind = 'm', late, attributes, 0, 0, digest, digest
    from ${S}.relations, lateral (select case when kind = 'm' and populated then '' end as digest) unknown
    where kind in ('r', 'm') and not is_kept and not spared && array['table ' || name, 'materialized view ' || name]
    on conflict do nothing returning name)
  select array(table added) into names;
  insert into ${S}.counters
    select name, id, seqcache > 1, seqstart, false, seqstart, false from ${S}.relations join pg_sequence on seqrelid = id
    where not is_kept and 'sequence ' || name <> all (spared)
    on conflict (name) do update set id = excluded.id, caches = excluded.caches;
  -- Forced row security would hide rows even from their table's owner.
  update ${S}.state set (unforce, force) = (
    select string_agg(format('alter table %s no force row level security', name), ';'),
      string_agg(format('alter table %s force row level security', name), ';')
    from ${S}.relations where forced and 'table ' || name <> all (spared)
      and not (select rolsuper or rolbypassrls from pg_roles where rolname = current_user));
  return names;
end $$;

create function ${S}.snapshot(keep regclass[], resets_sequences boolean) returns void language plpgsql ${SETTINGS} as $$
declare
  relation record;
  rows bigint;
begin
  insert into ${S}.state (mark, resets_sequences) values (pg_current_xact_id()::xid, resets_sequences);
  insert into ${S}.kept
    with tables as (select unnest(keep)::oid as id union select relid::oid from unnest(keep) k, pg_partition_tree(k))
    select id from tables union
    select objid from pg_depend
    where classid = 'pg_class'::regclass and refobjid in (select id from tables) and deptype in ('a', 'i');
  perform ${S}.register(false);
  perform ${S}.run(unforce) from ${S}.state;
  for relation in select name, id from ${S}.seeded where not is_view loop
    execute format('select count(*) from only %s', relation.name) into rows;
    continue when rows = 0;
    execute format('create unlogged table ${S}.seed_%s as select %s from only %s',
      relation.id, ${S}.columns_of(relation.id), relation.name);
    update ${S}.seeded set (copy, columns, size) = ('${S}.seed_' || id, ${S}.columns_of(id), rows) where name = relation.name;
  end loop;
  perform ${S}.run(force) from ${S}.state;
  update ${S}.seeded set (size, digest) = (select * from ${S}.digest(name)) where is_view;
  update ${S}.seeded set (template_size, template_digest) = (size, digest);
  for relation in select name from ${S}.counters loop
    execute format('update ${S}.counters set (value, called, template_value, template_called) = '
      '(select last_value, is_called, last_value, is_called from %s) where name = $1', relation.name) using relation.name;
  end loop;
  insert into ${S}.large_objects table ${S}.present_large_objects;
  perform ${S}.compile();
  update ${S}.state set large_objects_stamp = ${S}.large_objects_stamp(), last_oid = '${S}.state'::regclass;
  perform ${S}.remember(false);
end $$;`;

const AROUND_SCENARIOS = `
-- Takes the application's changes of the schema as lasting ones, and tells them.
create function ${S}.adopt(lazy boolean) returns text[] language plpgsql ${SETTINGS} as $$
declare
  spared text[] := (select blamed from ${S}.state);
  keys text[] := array(select key from ${S}.schema_changes() where key <> all (spared));
  told text[];
  added text[];
begin
  perform ${S}.note_out_of_reach();
  if keys = '{}' then return keys; end if;
  told := ${S}.told(keys);
  added := array(select unnest(${S}.register(true)) intersect select name from ${S}.layer);
  with late as materialized (select * from ${S}.late_objects where key <> all (spared)),
    gone as (delete from ${S}.additions where key not in (select key from late))
  insert into ${S}.additions select *, lazy from late on conflict (key) do update set statement = excluded.statement;
  perform ${S}.apply_layer();
  if added <> '{}' then
    perform ${S}.restore_tables(array(select name from ${S}.seeded where name = any (added) and not is_view), 0, added);
    perform setval(id, value, called) from ${S}.counters where 'sequence ' || name = any (keys);
  end if;
  perform ${S}.remember(true);
  return told;
end $$;

-- Gives null when it needs the content of the layer, and else what was changed outside a scenario.
create function ${S}.reset(title text, wanted_layer text, contents jsonb) returns text[] language plpgsql ${SETTINGS} as $$
declare
  -- Taken first: every transaction with a lower id has then ended when settle() returns.
  this xid := pg_current_xact_id()::xid;
  log_end pg_lsn := pg_current_wal_insert_lsn();
  was ${S}.state;
  written oid[];
  outside text[] := '{}';
  switched text[] := '{}';
  changed text[];
  whole text[];
  tables text[];
  view ${S}.seeded;
  touched boolean;
  unwritten boolean;
  reads_catalogs boolean;
begin
  select * into strict was from ${S}.state;
  if was.layer is distinct from wanted_layer and contents is null then return null; end if;
  perform ${S}.settle();
  -- When ours is the next transaction id, nothing on the server has written since that check.
  unwritten := was.checked::text::bigint + 1 = pg_current_xact_id()::text::bigint and was.blamed = '{}';
  written := case when unwritten then was.written else ${S}.written() end;
  reads_catalogs := written is null and unwritten is not true;
  if reads_catalogs then perform ${S}.note_out_of_reach(); end if;
  if reads_catalogs and exists (select from ${S}.schema_changes()) then
    if was.scenario is null then outside := ${S}.adopt(false); end if;
    update ${S}.state set blamed = '{}';
    perform ${S}.undo_schema_changes();
    select * into strict was from ${S}.state;
  end if;

  if was.layer is distinct from wanted_layer then
    switched := array(select name from ${S}.layer union select jsonb_object_keys(contents));
    delete from ${S}.layer;
    insert into ${S}.layer select key, value::text[] from jsonb_each_text(contents);
    perform ${S}.apply_layer();
  end if;
  perform ${S}.run(was.unforce);
  select switched || array_agg(stages_name), switched || array_agg(stages_name) filter (where stages_whole)
    into changed, whole from ${S}.changed(age(was.mark), written);
  tables := array(select name from ${S}.seeded where name = any (changed) and not is_view);
  touched := was.unforce is not null;
  if tables <> '{}' then touched := ${S}.restore_tables(tables, age(was.mark), whole) or touched; end if;
  if switched <> '{}' then touched := ${S}.lay_kept() or touched; end if;
  perform ${S}.run(was.force);
  for view in select * from ${S}.seeded where name = any (changed) and is_view order by id loop
    perform ${S}.restore_view(view);
  end loop;
  perform ${S}.restore_sequences();
  if switched <> '{}' or was.large_objects_stamp <> ${S}.large_objects_stamp() then perform ${S}.restore_large_objects(); end if;
  update ${S}.state set (mark, log_position, scenario, blamed, layer) = (this, log_end, title, '{}', wanted_layer);
  if touched then perform ${S}.remember(false); end if;
  return outside;
end $$;

-- Tables that the application makes on first use stay: it would not make them again. The next reset undoes all else.
create function ${S}.end_scenario(may_stay boolean, out changes text[], out stays boolean) language plpgsql ${SETTINGS} as $$
declare
  spared text[] := (select blamed from ${S}.state);
  keys text[];
  logged oid[];
  this xid8 := pg_current_xact_id();
  alone boolean := pg_snapshot_xmin(pg_current_snapshot()) >= this;
begin
  logged := ${S}.written();
  if logged is null then
    perform ${S}.note_out_of_reach();
    select array_agg(key), may_stay and bool_and(change = 'added'
        and coalesce(relation, 0) > (select last_oid from ${S}.state) and relation not in (select id from ${S}.seeded))
      into keys, stays from ${S}.schema_changes() where key <> all (spared);
  end if;
  changes := case when keys is null then '{}' when stays then ${S}.adopt(true) else ${S}.told(keys) end;
  update ${S}.state set scenario = null, written = logged, checked = case when alone then this end,
    blamed = case when stays then blamed else blamed || keys end;
end $$;`;

export function resetSql(majorVersion: number): string {
  return [
    STATE,
    writtenTables(majorVersion),
    schemaChanges(majorVersion),
    ADDITIONS,
    rows(majorVersion),
    SNAPSHOT,
    SESSIONS,
    LAYERS,
    ROW_CHANGES,
    AROUND_SCENARIOS,
  ].join('\n');
}
