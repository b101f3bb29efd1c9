/** The functions that the template's builder and the workers call. */
import { ADDITIONS } from './additions.js';
import { rows } from './rows.js';
import { schemaChanges } from './schema-changes.js';
import { EXACT_TEXT, LARGE_OBJECTS, S, STATE } from './state.js';
import { writtenTables } from './written-tables.js';

const SETTINGS = `set row_security = off set lock_timeout = '5s' set jit = off set max_parallel_workers_per_gather = 0
  set plan_cache_mode = force_generic_plan set client_min_messages = error`;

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

const SETTLE = `
create view ${S}.open_transactions as
  select a.pid, l.virtualxid from pg_stat_get_activity(null) a join pg_locks l on l.pid = a.pid
  where l.locktype = 'virtualxid' and l.virtualxid = l.virtualtransaction and a.pid <> pg_backend_pid()
    and a.datid = (select oid from pg_database where datname = current_database())
    -- The type of another user's process is hidden. Autovacuum has no user.
    and a.usesysid is not null and coalesce(a.backend_type, 'client backend') = 'client backend';

-- A transaction that has only read can still write. Each that is open gets two seconds, and is then cut off.
create function ${S}.settle() returns void language plpgsql as $$
declare
  open text[] := array(select virtualxid from ${S}.open_transactions);
begin
  for round in 1..700 loop
    exit when open = '{}';
    if round = 200 then perform pg_terminate_backend(pid) from ${S}.open_transactions where virtualxid = any (open); end if;
    perform pg_sleep(0.01), pg_stat_clear_snapshot();
    open := array(select virtualxid from ${S}.open_transactions where virtualxid = any (open));
  end loop;
  if open <> '{}' then raise exception 'an open transaction does not end'; end if;
  if exists (select from pg_prepared_xacts where database = current_database()) then
    raise exception 'a prepared transaction was left';
  end if;
end $$;

-- What no reset can take back without harm: it belongs to the whole server, or to a session of the application.
create function ${S}.out_of_reach() returns text[] language plpgsql as $$
begin
  return array(
    select format('the role %I, which all databases of the server share', rolname) || E'\\n' || md5(concat(r,
      array(select roleid from pg_auth_members where member = r.oid order by 1))) from pg_roles r where r.oid >= 16384 or rolsuper
    union all select format('the temporary table %I, in a connection that stays open', relname) || E'\\n' || oid
      from pg_class where relkind = 'r' and relpersistence = 't'
        and relnamespace = any (array(select oid from pg_namespace where nspname like 'pg\\_temp\\_%'))
        and exists (select from pg_namespace where nspname like 'pg\\_temp\\_%')
    union all select format('the advisory lock %s, in a connection that stays open', objid) || E'\\n'
      from pg_locks where locktype = 'advisory' and virtualtransaction like '%/0'
        and database = (select oid from pg_database where datname = current_database()));
end $$;`;

const LAYERS = `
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
    where name in (select name from ${S}.layer union select ${S}.changed((select age(mark) from ${S}.state), null))
    union all select name, null from ${S}.counters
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

const AROUND_SCENARIOS = `
-- Takes the application's changes of the schema as lasting ones, and tells them.
create function ${S}.adopt(lazy boolean) returns text[] language plpgsql ${SETTINGS} as $$
declare
  spared text[] := (select blamed from ${S}.state);
  keys text[] := array(select key from ${S}.schema_changes() where key <> all (spared));
  told text[];
  added text[];
begin
  if keys = '{}' then return keys; end if;
  told := ${S}.told(keys);
  added := array(select unnest(${S}.register(true)) intersect select name from ${S}.layer);
  with late as materialized (select * from ${S}.late_objects where key <> all (spared)),
    gone as (delete from ${S}.additions where key not in (select key from late))
  insert into ${S}.additions select *, lazy from late on conflict (key) do update set statement = excluded.statement;
  perform ${S}.apply_layer();
  if added <> '{}' then
    perform ${S}.restore_tables(array(select name from ${S}.seeded where name = any (added) and not is_view), 0, true);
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
  tables text[];
  view ${S}.seeded;
  touched boolean;
  unwritten boolean;
begin
  select * into strict was from ${S}.state;
  if was.layer is distinct from wanted_layer and contents is null then return null; end if;
  perform ${S}.settle();
  written := ${S}.written();
  -- When ours is the next transaction id, nothing on the server has written since that check.
  unwritten := was.checked::text::bigint + 1 = pg_current_xact_id()::text::bigint and was.blamed = '{}';
  if written is null and unwritten is not true and exists (select from ${S}.schema_changes()) then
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
  changed := switched || array(select ${S}.changed(age(was.mark), written));
  tables := array(select name from ${S}.seeded where name = any (changed) and not is_view);
  touched := was.unforce is not null;
  if tables <> '{}' then touched := ${S}.restore_tables(tables, age(was.mark), switched <> '{}') or touched; end if;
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
  this xid8 := pg_current_xact_id();
  alone boolean := pg_snapshot_xmin(pg_current_snapshot()) >= this;
begin
  if ${S}.written() is null then
    select array_agg(key), may_stay and bool_and(change = 'added'
        and coalesce(relation, 0) > (select last_oid from ${S}.state) and relation not in (select id from ${S}.seeded))
      into keys, stays from ${S}.schema_changes() where key <> all (spared);
  end if;
  changes := case when keys is null then '{}' when stays then ${S}.adopt(true) else ${S}.told(keys) end;
  update ${S}.state set scenario = null, checked = case when alone then this end,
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
    SETTLE,
    LAYERS,
    AROUND_SCENARIOS,
  ].join('\n');
}
